package flow

import (
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// Sweep visits a nested series of cuts that flow from source must cross to reach sink. Each is a
// minimum cut, given that the sink's side holds the one before and one more node. Cuts that carry
// limit or more are passed over. visit gets the side, a test for it and the pairs whose forward arc
// enters it; it keeps none of them, and returns whether to go on.
// The network must have no flow and no sources.
func (n *Network) Sweep(sink, source int, limit float64, random *rand.Rand, visit func(side []int, inSide func(int) bool, entering []int) bool) {
	// The side acts as one sink. Its nodes are never searched again, and its flow stays.
	var border, entering []int
	n.swept = slices.Grow(n.swept[:0], len(n.nodes))
	side := n.swept
	inSide := func(v int) bool { return n.nodes[v].absorbed }
	absorb := func(v int) {
		n.nodes[v].absorbed, side = true, append(side, v)
		for a := n.nodes[v].first; a != graph.None; a = n.arcs[a].next {
			if a&1 == 1 && !inSide(int(n.arcs[a].to)) {
				border = append(border, int(a/2))
			}
		}
	}
	n.nodes[source].source = true
	for next := sink; ; {
		more := n.Pull(next, limit)
		if more == limit {
			absorb(next)
		} else {
			for _, v := range n.Side() {
				absorb(v)
			}
		}
		border = slices.DeleteFunc(border, func(pair int) bool { return inSide(int(n.arcs[2*pair+1].to)) })
		if entering = append(entering[:0], border...); more < limit && !visit(side, inSide, entering) {
			return
		}
		n.work += 10 * len(border)
		candidates := slices.DeleteFunc(entering, func(pair int) bool { return int(n.arcs[2*pair+1].to) == source })
		if len(candidates) == 0 {
			return
		}
		next = int(n.arcs[2*candidates[random.IntN(1+random.IntN(len(candidates)))]+1].to)
	}
}
