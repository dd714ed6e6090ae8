package verify

import (
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// checkStretches checks that they divide the plan's links and lead from one end to the other.
func checkStretches(net *network.Network, p *plan.Plan, ends []int) error {
	index, at, listed := network.NewIndex(net), ends[0], []string{}
	for i, stretch := range p.Protection.Stretches {
		to, err := index.Node(stretch.To)
		if err != nil || stretch.From != net.Nodes[at].ID {
			return refute("stretch %d does not continue the route", i+1)
		}
		var cost network.Amount
		own := map[string]bool{}
		for _, id := range stretch.Links {
			if link, err := index.Link(id); err == nil {
				cost, own[id] = cost.Add(net.Links[link].Cost), true
			}
		}
		if cost != stretch.Cost {
			return refute("stretch %d is said to cost %s, but it costs %s", i+1, stretch.Cost, cost)
		}
		for _, way := range stretch.Ways {
			if nodes, err := follow(net, index, at, way); err != nil || nodes[len(nodes)-1] != to || slices.ContainsFunc(way, func(id string) bool { return !own[id] }) {
				return refute("a way does not lead through stretch %d", i+1)
			}
		}
		at, listed = to, append(listed, stretch.Links...)
	}
	if slices.Sort(listed); at != ends[1] || !slices.Equal(listed, slices.Sorted(slices.Values(p.Links))) {
		return refute("the stretches do not add up to the plan")
	}
	return nil
}

// follow returns the nodes that a list of links leads through, the first included.
func follow(net *network.Network, index *network.Index, from int, links []string) ([]int, error) {
	nodes := []int{from}
	for _, id := range links {
		i, err := index.Link(id)
		if err != nil {
			return nil, err
		}
		switch link, at := &net.Links[i], nodes[len(nodes)-1]; {
		case link.Source == at:
			nodes = append(nodes, link.Target)
		case link.Target == at && !net.Directed:
			nodes = append(nodes, link.Source)
		default:
			return nil, refute("link %q does not go on from %q", id, net.Nodes[at].ID)
		}
	}
	return nodes, nil
}
