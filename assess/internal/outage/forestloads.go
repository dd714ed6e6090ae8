package outage

import (
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
)

// ForestLoads bounds losses by routing all traffic on one spanning forest: failures cannot lose more
// than passes through them. The forest is shallow and prefers what cannot fail, so that few
// elements carry much.
type ForestLoads struct {
	Load []int64 // per element, at least the traffic routed through it

	order, parent, parentEdge []int
	below                     []int64
	free                      []bool // per edge: nothing that may still fail removes it
	splits                    []split
}

// Route sets Load for a measured state. O(n + m).
func (r *ForestLoads) Route(o *State, spared []bool) {
	o.Spend(2 * o.PassCost())
	r.span(o, spared)
	r.Load, r.below = graph.Filled(r.Load, len(spared), 0), append(r.below[:0], o.Weight...)
	byNode, atStake := o.Risks.Shape == risk.SingleNodes, o.Traffic.AtStake-o.Lost
	if byNode {
		r.splits = graph.Filled(r.splits, o.Graph.Nodes(), split{})
	}
	for _, v := range slices.Backward(r.order) {
		parent := r.parent[v]
		if byNode {
			r.Load[v] = r.splits[v].most(o.Traffic, o.Weight[v], o.Whole(v))
		}
		if parent == v {
			continue
		}
		if r.below[parent] += r.below[v]; byNode {
			r.splits[parent].add(o.Traffic, r.below[v])
			continue
		}
		carried := o.Traffic.Across(r.below[v], o.Whole(v))
		for _, element := range o.Causes[r.parentEdge[v]] {
			r.Load[element] = min(r.Load[element]+carried, atStake)
		}
	}
}

// span grows a breadth-first forest in which steps that cannot fail take no time.
func (r *ForestLoads) span(o *State, spared []bool) {
	n, byNode := o.Graph.Nodes(), o.Risks.Shape == risk.SingleNodes
	r.order, r.parent, r.parentEdge = r.order[:0], graph.Filled(r.parent, n, graph.None), graph.Sized(r.parentEdge, n)
	r.free = graph.Filled(r.free, len(o.Gone), !byNode)
	for element, edges := range o.edges {
		if !byNode && !spared[element] {
			for _, edge := range edges {
				r.free[edge] = false
			}
		}
	}
	for _, root := range o.central {
		if r.parent[root] != graph.None {
			continue
		}
		next := len(r.order)
		r.flood(o, spared, root, graph.Step{To: root, Edge: graph.None})
		for ; next < len(r.order); next++ {
			for _, step := range o.Graph.Around(r.order[next]) {
				if r.parent[step.To] == graph.None && !o.Gone[step.Edge] {
					r.flood(o, spared, r.order[next], step)
				}
			}
		}
	}
}

// flood adds a step to the forest, and all that can be reached from it at no risk.
func (r *ForestLoads) flood(o *State, spared []bool, from int, first graph.Step) {
	next, byNode := len(r.order), o.Risks.Shape == risk.SingleNodes
	r.order, r.parent[first.To], r.parentEdge[first.To] = append(r.order, first.To), from, first.Edge
	for ; next < len(r.order); next++ {
		v := r.order[next]
		if byNode && !spared[v] {
			continue
		}
		for _, step := range o.Graph.Around(v) {
			if r.parent[step.To] == graph.None && !o.Gone[step.Edge] && (byNode || r.free[step.Edge]) {
				r.order, r.parent[step.To], r.parentEdge[step.To] = append(r.order, step.To), v, step.Edge
			}
		}
	}
}
