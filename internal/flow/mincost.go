package flow

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// Priced is a directed network with whole capacities and costs that are not negative.
// It finds flows of least cost by successive shortest paths.
type Priced struct {
	first     []int
	arcs      []pricedArc // in pairs: a^1 undoes a
	potential []int64
	distance  []int64
	via       []int
	heap      graph.Heap[int64]
	work      int
}

type pricedArc struct {
	to, next int
	room     int
	cost     int64
}

// Reset empties the network and gives it this many nodes.
func (p *Priced) Reset(nodes int) {
	p.first, p.arcs = graph.Filled(p.first, nodes, graph.None), p.arcs[:0]
	p.potential, p.via = graph.Filled(p.potential, nodes, 0), graph.Sized(p.via, nodes)
}

// Reserve makes room for so many more arcs. Growing by steps would touch several times the memory.
func (p *Priced) Reserve(arcs int) { p.arcs = slices.Grow(p.arcs, 2*arcs) }

// Connect adds an arc, before any flow is sent. Arcs are numbered from 0.
func (p *Priced) Connect(from, to, capacity int, cost int64) (arc int) {
	p.arcs = append(p.arcs, pricedArc{to, p.first[from], capacity, cost})
	p.first[from] = len(p.arcs) - 1
	p.arcs = append(p.arcs, pricedArc{from, p.first[to], 0, -cost})
	p.first[to] = len(p.arcs) - 1
	p.work += 8
	return len(p.arcs)/2 - 1
}

// Send sends up to so many more units along the cheapest path that has room. It returns how many,
// 0 if there is no path, and the cost of each. O(m log n).
func (p *Priced) Send(source, sink, units int) (sent int, each int64) {
	if !p.search(source, sink) {
		return 0, 0
	}
	for v, distance := range p.distance {
		p.potential[v] += min(distance, p.distance[sink])
	}
	sent = units
	for v := sink; v != source; v = p.arcs[p.via[v]^1].to {
		sent = min(sent, p.arcs[p.via[v]].room)
	}
	for v := sink; v != source; v = p.arcs[p.via[v]^1].to {
		p.arcs[p.via[v]].room -= sent
		p.arcs[p.via[v]^1].room += sent
	}
	return sent, p.potential[sink] - p.potential[source]
}

// search is not graph.ShortestPaths, since it runs on residual arcs, which are no graph.Graph.
func (p *Priced) search(source, sink int) bool {
	p.distance = graph.Filled(p.distance, len(p.first), math.MaxInt64)
	p.distance[source], p.work = 0, p.work+2*len(p.first)
	p.heap.Clear()
	for p.heap.Push(source, 0); p.heap.Len() > 0; {
		v, distance := p.heap.Pop()
		if v == sink {
			return true
		}
		for a := p.first[v]; a != graph.None && distance == p.distance[v]; a = p.arcs[a].next {
			step := &p.arcs[a]
			if further := distance + step.cost + p.potential[v] - p.potential[step.to]; step.room > 0 && further < p.distance[step.to] {
				p.distance[step.to], p.via[step.to] = further, a
				p.heap.Push(step.to, further)
				p.work += 40
			}
			p.work += 4
		}
	}
	return false
}

// Flow returns the flow on an arc.
func (p *Priced) Flow(arc int) int { return p.arcs[2*arc+1].room }

// Potential returns a node's value in an optimal dual solution. It is 0 at the source, and
// nowhere above its value at the sink.
func (p *Priced) Potential(v int) int64 { return p.potential[v] }

// Work returns the work done since the last call, in the units of a work.Meter.
func (p *Priced) Work() (units int) {
	units, p.work = p.work, 0
	return units
}
