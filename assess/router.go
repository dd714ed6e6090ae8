package assess

import (
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/plan"
)

// router bounds losses by routing all traffic on one spanning forest: failures cannot lose more
// than passes through them. The forest is shallow and prefers what cannot fail, so that few
// elements carry much.
type router struct {
	load []int64 // per element, at least the traffic routed through it

	order, parent, parentEdge []int
	below                     []int64
	free                      []bool // per edge: nothing that may still fail removes it
	splits                    []split
}

// route sets load for a measured outage. O(n + m).
func (r *router) route(o *outage, spared []bool) {
	r.span(o, spared)
	r.load, r.below = graph.Filled(r.load, len(spared), 0), append(r.below[:0], o.weight...)
	byNode, atStake := o.options.Fail == plan.FailNodes, o.traffic.atStake-o.lost
	if byNode {
		r.splits = graph.Filled(r.splits, o.graph.Nodes(), split{})
	}
	for _, v := range slices.Backward(r.order) {
		parent := r.parent[v]
		if byNode {
			r.load[v] = r.splits[v].most(o.traffic, o.weight[v], o.whole(v))
		}
		if parent == v {
			continue
		}
		if r.below[parent] += r.below[v]; byNode {
			r.splits[parent].add(o.traffic, r.below[v])
			continue
		}
		carried := o.traffic.across(r.below[v], o.whole(v))
		for _, element := range o.causes[r.parentEdge[v]] {
			r.load[element] = min(r.load[element]+carried, atStake)
		}
	}
}

// span grows a breadth-first forest in which steps that cannot fail take no time.
func (r *router) span(o *outage, spared []bool) {
	n, byNode := o.graph.Nodes(), o.options.Fail == plan.FailNodes
	r.order, r.parent, r.parentEdge = r.order[:0], graph.Filled(r.parent, n, graph.None), graph.Sized(r.parentEdge, n)
	r.free = graph.Filled(r.free, len(o.gone), !byNode)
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
			for _, step := range o.graph.Around(r.order[next]) {
				if r.parent[step.To] == graph.None && !o.gone[step.Edge] {
					r.flood(o, spared, r.order[next], step)
				}
			}
		}
	}
}

// flood adds a step to the forest, and all that can be reached from it at no risk.
func (r *router) flood(o *outage, spared []bool, from int, first graph.Step) {
	next, byNode := len(r.order), o.options.Fail == plan.FailNodes
	r.order, r.parent[first.To], r.parentEdge[first.To] = append(r.order, first.To), from, first.Edge
	for ; next < len(r.order); next++ {
		v := r.order[next]
		if byNode && !spared[v] {
			continue
		}
		for _, step := range o.graph.Around(v) {
			if r.parent[step.To] == graph.None && !o.gone[step.Edge] && (byNode || r.free[step.Edge]) {
				r.order, r.parent[step.To], r.parentEdge[step.To] = append(r.order, step.To), v, step.Edge
			}
		}
	}
}
