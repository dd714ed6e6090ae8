// Package flow computes maximum flows and minimum cuts in a reusable work space.
package flow

import (
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// Network is a flow network with whole capacities. Arcs come in pairs: a^1 is the reverse of a.
// Flow stays in it between calls of Augment, so arcs may be added and the flow extended.
type Network struct {
	first   []int // per node, its latest arc
	arcs    []arc
	reached []bool
	via     []int
	queue   []int
}

type arc struct {
	to, next int
	room     int64
}

// Reset empties the network and gives it this many nodes.
func (n *Network) Reset(nodes int) {
	n.first, n.arcs = graph.Filled(n.first, nodes, graph.None), n.arcs[:0]
	n.reached, n.via = graph.Sized(n.reached, nodes), graph.Sized(n.via, nodes)
}

// Connect adds capacity forward from u to v and backward from v to u.
func (n *Network) Connect(u, v int, forward, backward int64) {
	n.arcs = append(n.arcs, arc{v, n.first[u], forward}, arc{u, n.first[v], backward})
	n.first[u], n.first[v] = len(n.arcs)-2, len(n.arcs)-1
}

// Augment sends up to limit more units from source to sink and returns how many it sent.
// It takes O(m) for each augmenting path, which suits small limits.
func (n *Network) Augment(source, sink int, limit int64) (sent int64) {
	for sent < limit && n.search(source, sink, 0) {
		push := limit - sent
		for v := sink; v != source; v = n.arcs[n.via[v]^1].to {
			push = min(push, n.arcs[n.via[v]].room)
		}
		for v := sink; v != source; v = n.arcs[n.via[v]^1].to {
			n.arcs[n.via[v]].room -= push
			n.arcs[n.via[v]^1].room += push
		}
		sent += push
	}
	return sent
}

// SourceSide marks the nodes that could still get flow from source. After a maximum flow they
// are the side of the minimum cut nearest to it. The slice is valid until the next call on n.
func (n *Network) SourceSide(source int) []bool {
	n.search(source, graph.None, 0)
	return n.reached
}

// SinkSide is SourceSide for the nodes that could still send flow to sink.
func (n *Network) SinkSide(sink int) []bool {
	n.search(sink, graph.None, 1)
	return n.reached
}

// search is breadth-first over arcs with room, or over their reverses when reverse is 1.
func (n *Network) search(from, goal, reverse int) bool {
	clear(n.reached)
	n.reached[from], n.queue = true, append(slices.Grow(n.queue[:0], len(n.first)), from)
	for i := 0; i < len(n.queue); i++ {
		for a := n.first[n.queue[i]]; a != graph.None; a = n.arcs[a].next {
			if to := n.arcs[a].to; !n.reached[to] && n.arcs[a^reverse].room > 0 {
				n.reached[to], n.via[to], n.queue = true, a, append(n.queue, to)
				if to == goal {
					return true
				}
			}
		}
	}
	return false
}
