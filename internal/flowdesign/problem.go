// Package flowdesign buys links, at least cost, so that a flow of a given size fits between two nodes.
// Both protect and routes are this problem.
package flowdesign

import (
	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
)

// Link carries Free units, or Full units once it is bought. In a directed problem it leads from U to V.
type Link struct {
	graph.Edge
	Free, Full int
	Cost       int64
}

// Problem asks for Units of flow from Source to Sink, which differ. No capacity is above Units.
type Problem struct {
	Nodes        int
	Links        []Link
	Directed     bool
	Source, Sink int
	Units        int
	Major        int64 // as in branchcut.Limits, where the costs stand for two criteria
}

// Purchase is some links and what they cost.
type Purchase struct {
	Links []int
	Cost  int64
}

// PurchaseOf adds up links, of which some may be listed more than once.
func (p *Problem) PurchaseOf(links []int) (purchase Purchase) {
	listed := make(map[int]bool, len(links))
	for _, l := range links {
		if !listed[l] {
			listed[l], purchase.Links, purchase.Cost = true, append(purchase.Links, l), purchase.Cost+p.Links[l].Cost
		}
	}
	return purchase
}

// Graph returns the links as undirected edges.
func (p *Problem) Graph() *graph.Graph {
	edges := make([]graph.Edge, len(p.Links))
	for l := range edges {
		edges[l] = p.Links[l].Edge
	}
	return graph.New(p.Nodes, edges)
}

// Arcs is a problem's links as arcs. A least flow has no cycle, so it uses a link in one direction,
// and an undirected link can be two arcs that are bought apart.
type Arcs struct {
	*Problem
	Ends     []graph.Edge
	LinkOf   []int
	Adjacent *graph.Graph // edge a is arc a, and is listed at both its ends
	priced   flow.Priced
}

// Arcs leaves out those that no simple path can use for certain.
func (p *Problem) Arcs() *Arcs {
	most := len(p.Links)
	if !p.Directed {
		most *= 2
	}
	a := &Arcs{Problem: p, Ends: make([]graph.Edge, 0, most), LinkOf: make([]int, 0, most)}
	for l, link := range p.Links {
		for _, e := range []graph.Edge{link.Edge, {U: link.V, V: link.U}} {
			if (e == link.Edge || !p.Directed) && e.U != e.V && e.V != p.Source && e.U != p.Sink && link.Full > 0 {
				a.Ends, a.LinkOf = append(a.Ends, e), append(a.LinkOf, l)
			}
		}
	}
	a.Adjacent = graph.New(p.Nodes, a.Ends)
	return a
}

// Link returns an arc's link.
func (a *Arcs) Link(arc int) *Link { return &a.Links[a.LinkOf[arc]] }

// Buy returns the purchase of these arcs' links.
func (a *Arcs) Buy(arcs []int) Purchase {
	links := make([]int, len(arcs))
	for i, arc := range arcs {
		links[i] = a.LinkOf[arc]
	}
	return a.PurchaseOf(links)
}

// Distances returns each node's least weight from origin or, backward, to it; Far if there is no path.
func (a *Arcs) Distances(origin int, backward bool, weight func(arc int) int64) []int64 {
	distance := graph.Filled[int64](nil, a.Nodes, Far)
	distance[origin] = 0
	a.Spread(distance, backward, weight)
	return distance
}

// Spread lowers each node's distance to the least that it has from, or backward to, any other's.
func (a *Arcs) Spread(distance []int64, backward bool, weight func(arc int) int64) {
	paths := graph.ShortestPaths[int64]{Distance: distance}
	paths.Search(a.Adjacent, Far, func(from int, step graph.Step) int64 {
		if (a.Ends[step.Edge].V == from) != backward {
			return graph.Barred
		}
		return weight(step.Edge)
	})
}

// Far is more than any distance, and a few can be added without overflow.
const Far = 1 << 61
