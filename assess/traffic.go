package assess

import (
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/network"
)

// traffic is the demand in whole units, split into what is lost before any failure and what is at
// stake. Uniform traffic, one unit for each pair of nodes, is never listed.
type traffic struct {
	uniform bool
	places  int   // a unit is 10^-places
	total   int64 // given + atStake + demands from a node to itself, which cannot be lost
	given   int64
	atStake int64
	// partners lists the traffic at stake at both its ends, with repeated pairs added up.
	partners [][]partner
	// weight is 1 for uniform traffic, else the traffic at stake at each node.
	// Either way a set's total weight limits what cutting it off can lose: see across.
	weight    []int64
	component []int // per node, before any failure
}

type partner struct {
	node   int
	amount int64
}

func newTraffic(net *network.Network, g *graph.Graph) *traffic {
	var forest graph.Forest
	forest.Search(g, nil)
	t := &traffic{uniform: len(net.Demands) == 0, places: net.DemandPlaces(), component: forest.Root}
	if t.uniform {
		t.weight = graph.Filled(t.weight, g.Nodes(), 1)
		t.total, t.atStake = pairs(int64(g.Nodes())), connectedPairs(&forest)
		t.given = t.total - t.atStake
		return t
	}
	t.weight, t.partners = make([]int64, g.Nodes()), make([][]partner, g.Nodes())
	for _, demand := range net.Demands {
		u, v, amount := demand.Source, demand.Target, demand.Amount.Units(t.places)
		t.total += amount
		if forest.Root[u] != forest.Root[v] {
			t.given += amount
		} else if u != v && amount > 0 {
			t.atStake += amount
			t.partners[u], t.partners[v] = append(t.partners[u], partner{v, amount}), append(t.partners[v], partner{u, amount})
		}
	}
	t.mergePartners()
	return t
}

func (t *traffic) mergePartners() {
	sum := make([]int64, len(t.partners))
	for v, all := range t.partners {
		for _, p := range all {
			sum[p.node] += p.amount
			t.weight[v] += p.amount
		}
		merged := all[:0]
		for _, p := range all {
			if sum[p.node] > 0 {
				merged, sum[p.node] = append(merged, partner{p.node, sum[p.node]}), 0
			}
		}
		t.partners[v] = merged
	}
}

// across bounds the traffic between a set of nodes and the rest of their component, from the
// weights of the set and of the component. It is exact for uniform traffic, and peaks at half.
func (t *traffic) across(side, whole int64) int64 {
	side = min(max(side, 0), whole)
	if t.uniform {
		return side * (whole - side)
	}
	return min(side, whole-side)
}

// eachLater calls visit for the traffic at stake between source and each later node.
func (t *traffic) eachLater(source int, visit func(target int, amount int64)) {
	if !t.uniform {
		for _, p := range t.partners[source] {
			if p.node > source {
				visit(p.node, p.amount)
			}
		}
		return
	}
	for target := source + 1; target < len(t.component); target++ {
		if t.component[target] == t.component[source] {
			visit(target, 1)
		}
	}
}

func (t *traffic) amount(units int64) network.Amount { return network.NewAmount(units, t.places) }

func pairs(nodes int64) int64 { return nodes * (nodes - 1) / 2 }

func connectedPairs(forest *graph.Forest) (count int64) {
	for at := 0; at < len(forest.Order); at = forest.End[forest.Order[at]] {
		count += pairs(int64(forest.End[forest.Order[at]] - at))
	}
	return count
}
