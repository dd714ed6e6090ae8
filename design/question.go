package design

import (
	"errors"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// question is the options applied to the network.
type question struct {
	Options
	net       *network.Network // undirected, with any candidates
	terminals []int
	places    int
	asked     plan.Parameters
}

func newQuestion(net *network.Network, options Options) (*question, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if err := net.Validate(); err != nil {
		return nil, err
	}
	q := &question{Options: options.withDefaults()}
	q.asked = plan.Parameters{Failures: &options.Failures, Fail: q.Fail, Candidates: q.Candidates, Directed: net.Directed, OnlyExisting: q.OnlyExisting}
	var err error
	if q.net, err = q.asked.Undirected(net); err != nil {
		return nil, err
	}
	if err := q.findTerminals(); err != nil {
		return nil, err
	}
	q.places = q.net.CostPlaces()
	return q, q.checkScope()
}

func (q *question) findTerminals() error {
	chosen := make([]bool, len(q.net.Nodes))
	if len(q.Terminals) > 0 {
		index := network.NewIndex(q.net)
		for _, name := range q.Terminals {
			node, err := index.Node(name)
			if err != nil {
				return err
			}
			chosen[node] = true
		}
	}
	for v, node := range q.net.Nodes {
		chosen[v] = chosen[v] || node.Terminal && len(q.Terminals) == 0
	}
	all := !slices.Contains(chosen, true)
	for v, node := range q.net.Nodes {
		if all || chosen[v] {
			q.terminals, q.asked.Terminals = append(q.terminals, v), append(q.asked.Terminals, node.ID)
		}
	}
	return nil
}

func (q *question) checkScope() error {
	if q.Fail == plan.FailGroups && !slices.ContainsFunc(q.net.Links, func(link network.Link) bool { return len(link.Groups) > 0 }) {
		return errors.New(`no link is in a shared-risk group; add a "groups" field to the links, or fail links or nodes`)
	}
	if q.Method == BranchAndCut {
		return nil
	}
	if safe := slices.IndexFunc(q.net.Links, func(link network.Link) bool { return link.Safe }); safe >= 0 {
		return fmt.Errorf("method %s needs every link to be vulnerable, but %q is not; use method auto", q.Method, q.net.Links[safe].ID)
	}
	const mostPaths = 25_000_000
	if len(q.terminals)*len(q.net.Nodes) > mostPaths {
		return fmt.Errorf("method %s keeps a path from each terminal to each node, and takes %d at most; use method auto", q.Method, mostPaths)
	}
	return nil
}

func (q *question) cost(link int) int64 {
	if q.net.Links[link].Existing {
		return 0
	}
	return q.net.Links[link].Cost.Units(q.places)
}

func (q *question) amount(units int64) network.Amount { return network.NewAmount(units, q.places) }

// instance returns the question on the whole network: each link of it is one of the network's.
func (q *question) instance() *instance {
	// More failures than there are things to fail change nothing, and a cap keeps the numbers small.
	names, members := q.net.Groups()
	r := rules{kind: q.Fail, failures: min(q.Failures, max(len(q.net.Links), len(q.net.Nodes))), groups: len(names)}
	if r.failures == 0 || r.failures == 1 && r.kind == plan.FailMatching {
		r.kind = plan.FailLinks
	}
	links, positions := make([]link, len(q.net.Links)), make([]int, len(q.net.Links))
	for group := 0; r.kind == plan.FailGroups && group < len(members); group++ {
		for _, i := range members[group] {
			links[i].groups = append(links[i].groups, group)
		}
	}
	for i := range links {
		given, l := &q.net.Links[i], &links[i]
		positions[i] = i
		l.Edge, l.cost, l.origin = graph.Edge{U: given.Source, V: given.Target}, q.cost(i), positions[i:i+1:i+1]
		switch r.kind {
		case plan.FailGroups:
			l.safe = len(l.groups) == 0
		case plan.FailLinks, plan.FailMatching:
			l.safe = given.Safe || r.failures == 0
		}
	}
	return newInstance(r, len(q.net.Nodes), links, q.terminals)
}
