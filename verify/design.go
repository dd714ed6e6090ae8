package verify

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// purchase is a plan that buys links so that terminals stay connected.
type purchase struct {
	*survival
	terminals []int
	given     func(*network.Link) bool // there without being bought
}

func checkDesign(ctx context.Context, net *network.Network, p *plan.Plan, effort Effort, verdict *Verdict) error {
	kind, err := failureRule(p)
	if err != nil {
		return err
	}
	if net, err = p.Parameters.Apply(p.Problem, net); err != nil {
		return err
	}
	given := func(link *network.Link) bool { return link.Existing && p.Problem == plan.Design }
	if effort == PlanOnly && p.Status != plan.Infeasible {
		net = onlyInUse(net, p.Links, given)
	}
	d, err := newDamage(net, kind)
	if err != nil {
		return err
	}
	b := &purchase{survival: newSurvival(ctx, d, *p.Parameters.Failures), given: given}
	if p.Problem == plan.Protect {
		b.terminals, err = findEnds(net, p.Parameters)
	} else {
		b.terminals, err = findTerminals(net, p.Parameters.Terminals)
	}
	if err != nil {
		return err
	}
	return b.check(p, effort, verdict)
}

// onlyInUse leaves out the links that a plan has nothing to do with, which may be millions.
func onlyInUse(net *network.Network, bought []string, given func(*network.Link) bool) *network.Network {
	listed, smaller := make(map[string]bool, len(bought)), *net
	for _, id := range bought {
		listed[id] = true
	}
	smaller.Links = nil
	for i := range net.Links {
		if link := &net.Links[i]; listed[link.ID] || given(link) {
			smaller.Links = append(smaller.Links, *link)
		}
	}
	return &smaller
}

func findTerminals(net *network.Network, named []string) (terminals []int, err error) {
	index := network.NewIndex(net)
	for _, name := range named {
		node, err := index.Node(name)
		if err != nil {
			return nil, refute("terminals: %v", err)
		}
		terminals = append(terminals, node)
	}
	marked := slices.ContainsFunc(net.Nodes, func(node network.Node) bool { return node.Terminal })
	for v, node := range net.Nodes {
		if len(named) == 0 && (node.Terminal || !marked) {
			terminals = append(terminals, v)
		}
	}
	slices.Sort(terminals)
	terminals = slices.Compact(terminals)
	// In a random order each is soon near an earlier one, which keeps the searches short.
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(terminals), func(i, j int) { terminals[i], terminals[j] = terminals[j], terminals[i] })
	return terminals, nil
}

func findEnds(net *network.Network, parameters plan.Parameters) ([]int, error) {
	if parameters.From == "" || parameters.To == "" {
		return nil, errors.New(`the plan's "parameters" need "from" and "to"`)
	}
	index := network.NewIndex(net)
	from, fromErr := index.Node(parameters.From)
	to, toErr := index.Node(parameters.To)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return nil, refute("%v", err)
	}
	if from == to {
		return nil, refute("both ends are the same node")
	}
	return []int{from, to}, nil
}

func (b *purchase) check(p *plan.Plan, effort Effort, verdict *Verdict) error {
	if p.Status == plan.Infeasible {
		err := b.checkInfeasible(p.Obstacle)
		verdict.BoundConfirmed = err == nil
		return err
	}
	bought, err := resolveLinks(b.net, p.Links)
	if err != nil {
		return err
	}
	for i := range b.net.Links {
		if !b.given(&b.net.Links[i]) {
			b.down[i] = 1
		}
	}
	bought = slices.DeleteFunc(bought, func(link int) bool { return b.down[link] == 0 })
	var cost network.Amount
	for _, link := range bought {
		b.down[link], cost = 0, cost.Add(b.net.Links[link].Cost)
	}
	verdict.Objective = &cost
	if terminal, failed, found := b.weakness(b.terminals); found {
		refuted := refute("%q can be cut off", b.net.Nodes[terminal].Label())
		if refuted.by = b.name(failed); len(failed) == 0 {
			refuted = refute("%q is not connected even with no failure", b.net.Nodes[terminal].Label())
		}
		return refuted
	}
	if err := b.ctx.Err(); err != nil {
		return err
	}
	if p.Protection != nil {
		if err := checkStretches(b.net, p, b.terminals); err != nil {
			return err
		}
	}
	bound, err := claimedBound(p, cost, -1)
	if err != nil || bound == nil || effort == PlanOnly {
		return err
	}
	return b.challenge(bought, cost, *bound, effort, verdict)
}

func resolveLinks(net *network.Network, ids []string) ([]int, error) {
	number, links := make(map[string]int, len(ids)), make([]int, len(ids))
	for _, id := range ids {
		if _, repeated := number[id]; repeated {
			return nil, refute("link %q is listed twice", id)
		}
		number[id] = -1
	}
	for i := range net.Links {
		if _, listed := number[net.Links[i].ID]; listed {
			number[net.Links[i].ID] = i
		}
	}
	for i, id := range ids {
		if links[i] = number[id]; links[i] < 0 {
			return nil, refute("the network has no link with the id %q", id)
		}
	}
	return links, nil
}

// checkInfeasible checks the obstacle if there is one, and else looks for one.
func (b *purchase) checkInfeasible(obstacle *plan.Obstacle) error {
	if obstacle == nil {
		if _, _, found := b.weakness(b.terminals); !found && b.ctx.Err() == nil {
			return refute("the plan says that nothing will do, but using every link does")
		}
		return b.ctx.Err()
	}
	failed, err := b.resolve(obstacle.Elements, b.failures)
	if err != nil {
		return err
	}
	index, nodes := network.NewIndex(b.net), []int{}
	for _, id := range append([]string{obstacle.Anchor}, obstacle.Terminals...) {
		node, err := index.Node(id)
		if err != nil || !slices.Contains(b.terminals, node) || len(nodes) > 0 && node == nodes[0] {
			return refute("the obstacle names %q, which is not another terminal", id)
		}
		nodes = append(nodes, node)
	}
	if len(nodes) < 2 || b.kind == plan.FailNodes && (slices.Contains(failed, nodes[0]) || slices.Contains(failed, nodes[1])) {
		return refute("the obstacle does not name two terminals that stay up")
	}
	if b.net.Directed && nodes[0] != b.terminals[0] {
		return refute("the obstacle's anchor is not where the connection starts")
	}
	b.count(failed, 1)
	b.lay()
	b.isSource[b.exit(nodes[0])] = true
	if arcs, _ := b.path(nodes[1]); arcs != nil {
		return refute("the obstacle's failures leave %q connected to %q", obstacle.Terminals[0], obstacle.Anchor)
	}
	b.count(failed, -1)
	b.lay()
	for i, node := range nodes[2:] {
		if _, found := b.separates(nodes[0], node); !found && b.ctx.Err() == nil {
			return refute("the obstacle blames %q, which can be protected", obstacle.Terminals[i+1])
		}
	}
	if most := obstacle.MostFailures; most != nil {
		if b.failures = *most; *most != len(failed)-1 {
			return refute("%d failures are said to be the most that can be survived, but the obstacle has %d", *most, len(failed))
		}
		if _, found := b.separates(nodes[0], nodes[1]); found || *most < 0 {
			return refute("%d failures are said to be survivable, but are not", *most)
		}
	}
	return b.ctx.Err()
}
