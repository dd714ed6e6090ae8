package routes

import (
	"slices"

	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
)

// coreAtNodes looks for a core with a flow that knows one thing about sets: a simple path leaves
// a node once, so the links of a set that leave one node carry no more together than the set
// may; likewise those that enter one. Ducts mostly leave a site together, and this settles at once
// what branching on paths would take long to. It returns nil if the flow fits.
func (r *pathSearch) coreAtNodes() (core []int) {
	type bundle struct {
		node, set int
		leaving   bool
	}
	var net flow.Network
	var resourceOf []int // per pair
	connect := func(from, to, resource int) {
		net.Connect(from, to, float64(r.limits[resource]), 0)
		resourceOf = append(resourceOf, resource)
	}
	net.Reset(r.Nodes + 2*len(r.Ends))
	points := map[bundle]int{}
	pointFor := func(arc, node int, leaving bool) int {
		b := bundle{node, r.widestSet(arc, node), leaving}
		if b.set == graph.None {
			return node
		}
		if _, known := points[b]; !known {
			if points[b] = r.Nodes + len(points); leaving {
				connect(node, points[b], b.set)
			} else {
				connect(points[b], node, b.set)
			}
		}
		return points[b]
	}
	var ends []graph.Edge
	for arc, e := range r.Ends {
		ends = append(ends, graph.Edge{U: pointFor(arc, e.U, true), V: pointFor(arc, e.V, false)})
	}
	for arc, e := range ends {
		connect(e.U, e.V, r.tightest(r.LinkOf[arc]))
	}
	net.SetSource(r.Source, true)
	fits := net.Pull(r.Sink, float64(r.Units)) == float64(r.Units)
	if r.meter.Spend(net.Work() + 100*len(r.Ends)); fits {
		return nil
	}
	for _, v := range net.Side() {
		for pair, other := range net.Pairs(v) {
			if resource := resourceOf[pair]; !net.Reached(other) && net.Enters(pair, v) && r.limits[resource] < r.limit(resource, true) {
				core = append(core, resource)
			}
		}
	}
	slices.Sort(core)
	return slices.Compact(core)
}

// widestSet returns the limited set of an arc that has the most other links at a node, or None.
func (r *pathSearch) widestSet(arc, node int) int {
	best, most := graph.None, 0
	for _, set := range r.needs[r.LinkOf[arc]][1:] {
		others := 0
		for _, step := range r.Adjacent.Around(node) {
			if l := r.LinkOf[step.Edge]; l != r.LinkOf[arc] && slices.Contains(r.needs[l], set) {
				others++
			}
		}
		if others > most && r.limits[set] < r.Units {
			best, most = set, others
		}
	}
	return best
}
