package connectdesign

import (
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
)

// repairPaths finds the cheapest links that let one more unit of flow through a failed cut. Arcs with
// room cost nothing. It reads a node's links in order of cost and only as far as it must, so a
// complete graph costs little more than a sparse one; graph.ShortestPaths would read them all.
type repairPaths struct {
	repairer *repairer
	// markup, if set, gives a factor of at least 1 for a link's cost.
	markup func(l int) float64
	// offers, if set, lists links at each node with a lower cost than their own.
	offers [][]offer

	labels []label
	stamp  int
	heap   graph.Heap[float64]
}

type offer struct {
	graph.Step
	cost float64
}

type label struct {
	stamp      int
	distance   float64
	next, link int // towards the sink; link is None for an arc with room
	read       int // how many of the node's links
	settled    bool
}

func newRepairPaths(b *repairer) repairPaths {
	return repairPaths{repairer: b, labels: make([]label, b.exit(b.graph.Nodes()-1)+1)}
}

// cheapestTo returns the links to buy, or nil if there are none.
func (f *repairPaths) cheapestTo(sink int) (links []int) {
	f.stamp++
	f.heap.Clear()
	f.reach(sink, 0, graph.None, graph.None)
	for f.heap.Len() > 0 && f.repairer.meter.Spend(45) {
		v, _ := f.heap.Pop()
		if v < 0 {
			f.readLink(^v)
			continue
		}
		if f.labels[v].settled {
			continue
		}
		if !f.repairer.net.IsSource(v) {
			f.settle(v)
			continue
		}
		for ; v != sink; v = f.labels[v].next {
			if l := f.labels[v].link; l != graph.None {
				links = append(links, l)
			}
		}
		return links
	}
	return nil
}

func (f *repairPaths) reach(v int, distance float64, next, link int) {
	if at := &f.labels[v]; at.stamp != f.stamp || distance < at.distance {
		*at = label{stamp: f.stamp, distance: distance, next: next, link: link}
		f.heap.Push(v, distance)
	}
}

func (f *repairPaths) settle(v int) {
	b, distance := f.repairer, f.labels[v].distance
	f.labels[v].settled = true
	for from := range b.net.Feeders(v) {
		f.reach(from, distance, v, graph.None)
	}
	if b.shape == risk.SingleNodes && v >= b.graph.Nodes() {
		return // links lead into entries only
	}
	if f.offers != nil {
		for _, o := range f.offers[v] {
			f.cross(v, o.Step, o.cost)
		}
	}
	f.queueLink(v)
}

// queueLink schedules the reading of v's next link for when the search has come as far as its cost.
func (f *repairPaths) queueLink(v int) {
	b, at := f.repairer, &f.labels[v]
	for around := b.graph.Around(v); at.read < len(around) && around[at.read].Edge < b.paid; at.read++ {
		step := around[at.read]
		if far := &f.labels[b.exit(step.To)]; !b.present[step.Edge] && (far.stamp != f.stamp || far.distance > at.distance+b.costOf(step.Edge)) {
			f.heap.Push(^v, at.distance+b.costOf(step.Edge))
			return
		}
	}
}

func (f *repairPaths) readLink(v int) {
	step := f.repairer.graph.Around(v)[f.labels[v].read]
	cost := f.repairer.costOf(step.Edge)
	if f.markup != nil {
		cost *= f.markup(step.Edge)
	}
	f.cross(v, step, cost)
	f.labels[v].read++
	f.queueLink(v)
}

func (f *repairPaths) cross(v int, step graph.Step, cost float64) {
	if b := f.repairer; !b.present[step.Edge] && b.hits[step.Edge] == 0 && b.leads(step.Edge, v) {
		f.reach(b.exit(step.To), f.labels[v].distance+cost, v, step.Edge)
	}
}
