package testnet

import (
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Scenario is the links and nodes that are down, as bit masks. It is for networks of up to 64 of each.
type Scenario struct{ Links, Nodes uint64 }

// Scenarios lists every way in which at most k things of a kind can fail.
func Scenarios(net *network.Network, kind plan.FailureKind, k int) (all []Scenario) {
	type element struct {
		Scenario
		touches uint64 // nodes that no other failure may touch
	}
	var elements []element
	switch _, groups := net.Groups(); kind {
	case plan.FailNodes:
		elements = make([]element, len(net.Nodes))
		for v := range elements {
			elements[v].Nodes = 1 << v
		}
		for i, link := range net.Links {
			elements[link.Source].Links |= 1 << i
			elements[link.Target].Links |= 1 << i
		}
	case plan.FailGroups:
		elements = make([]element, len(groups))
		for group, links := range groups {
			for _, i := range links {
				elements[group].Links |= 1 << i
			}
		}
	default:
		for i, link := range net.Links {
			if e := (element{Scenario: Scenario{Links: 1 << i}}); !link.Safe {
				if kind == plan.FailMatching {
					e.touches = 1<<link.Source | 1<<link.Target
				}
				elements = append(elements, e)
			}
		}
	}
	var grow func(so element, next, left int)
	grow = func(so element, next, left int) {
		for all = append(all, so.Scenario); next < len(elements) && left > 0; next++ {
			if e := elements[next]; e.touches&so.touches == 0 {
				grow(element{Scenario{so.Links | e.Links, so.Nodes | e.Nodes}, so.touches | e.touches}, next+1, left-1)
			}
		}
	}
	grow(element{}, 0, k)
	return all
}

// Reach returns the nodes that can be reached from one over these links, as bit masks.
func Reach(net *network.Network, links uint64, from int) uint64 {
	for reached := uint64(1) << from; ; {
		before := reached
		for i := range net.Links {
			if source, target := uint64(1)<<net.Links[i].Source, uint64(1)<<net.Links[i].Target; links>>i&1 == 1 &&
				(reached&source != 0 || reached&target != 0 && !net.Directed) {
				reached |= source | target
			}
		}
		if reached == before {
			return reached
		}
	}
}

// CheapestLinks returns the least cost of links that, with the given ones, are enough; nil if no set
// is. More links must never hurt.
func CheapestLinks(net *network.Network, given uint64, enough func(links uint64) bool) (best *network.Amount) {
	var order []int
	for i := range net.Links {
		if given>>i&1 == 0 {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return net.Links[j].Cost.Cmp(net.Links[i].Cost) })
	var decide func(links uint64, open []int, spent network.Amount)
	decide = func(links uint64, open []int, spent network.Amount) {
		switch {
		case best != nil && spent.Cmp(*best) >= 0:
		case len(open) == 0:
			best = &spent
		default:
			if fewer := links &^ (1 << open[0]); enough(fewer) {
				decide(fewer, open[1:], spent)
			}
			decide(links, open[1:], spent.Add(net.Links[open[0]].Cost))
		}
	}
	if all := uint64(1)<<len(net.Links) - 1; enough(all) {
		decide(all, order, network.Amount{})
	}
	return best
}
