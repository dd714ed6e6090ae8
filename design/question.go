package design

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// question is the options applied to the network.
type question struct {
	Options
	net       *network.Network // undirected, with any candidates
	risks     *risk.Model
	terminals []int
	asked     plan.Parameters
}

func newQuestion(ctx context.Context, net *network.Network, options Options) (*question, error) {
	if err := option.Check(options, net); err != nil {
		return nil, err
	}
	q := &question{Options: options.withDefaults()}
	q.asked = plan.Parameters{
		Failures: &options.Failures, Fail: q.Fail, Candidates: q.Candidates, Safe: q.Safe, VulnerableIf: q.VulnerableIf,
		Directed: net.Directed, OnlyExisting: q.OnlyExisting, DownLinks: q.DownLinks, DownNodes: q.DownNodes,
	}
	var err error
	if q.net, err = q.asked.Apply(plan.Design, net); err != nil {
		return nil, err
	}
	if err := q.findTerminals(); err != nil {
		return nil, err
	}
	q.risks, err = risk.New(ctx, q.net, q.Fail, q.Reach)
	if err != nil {
		return nil, err
	}
	q.asked.Reach = q.risks.Reach
	return q, q.checkScope()
}

func (q *question) findTerminals() error {
	down, err := option.NodeIDs(q.net, q.DownNodes)
	if err != nil {
		return err
	}
	q.asked.DownNodes = down
	chosen := make([]bool, len(q.net.Nodes))
	index := network.NewIndex(q.net)
	for _, name := range q.Terminals {
		node, err := index.Node(name)
		if err != nil {
			return err
		}
		if slices.Contains(down, q.net.Nodes[node].ID) {
			return fmt.Errorf("the terminal %q is down; leave it out of --terminals or of --down-nodes", name)
		}
		chosen[node] = true
	}
	for v, node := range q.net.Nodes {
		chosen[v] = chosen[v] || node.Terminal && len(q.Terminals) == 0
	}
	all := !slices.Contains(chosen, true)
	for v, node := range q.net.Nodes {
		if (all || chosen[v]) && !slices.Contains(down, node.ID) {
			q.terminals = append(q.terminals, v)
			q.asked.Terminals = append(q.asked.Terminals, node.ID)
		}
	}
	if len(q.terminals) == 0 && len(down) > 0 {
		return errors.New("every terminal is down; name others with --terminals, or fewer with --down-nodes")
	}
	return nil
}

func (q *question) checkScope() error {
	if q.Method == BranchAndCut {
		return nil
	}
	if safe := slices.IndexFunc(q.net.Links, func(link network.Link) bool { return link.Safe }); safe >= 0 {
		return fmt.Errorf("method %s needs every link to be vulnerable, but %q is not; use method auto", q.Method, q.net.Links[safe].ID)
	}
	const mostPaths = 25_000_000
	if len(q.terminals)*len(q.net.Nodes) > mostPaths {
		return fmt.Errorf("method %s keeps a path from each terminal to each node, and takes 25 million at most; use method auto", q.Method)
	}
	return nil
}
