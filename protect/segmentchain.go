package protect

import (
	"slices"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// segmentChain is a shortest-path search in which a step is a safe arc, or a segment: a flow of all units
// between two nodes. It is the frame of both Algorithm 1 and section 5.2, which take a shortest
// path in a table of all pairs. Here a row of that table is made only when its node is reached,
// and only as far as it can matter.
type segmentChain struct {
	*flowdesign.Arcs
	meter *work.Meter
	lists *hopLists
	// ahead bounds the cost from each node to the sink.
	ahead  []int64
	labels []step
	heap   graph.Heap[int64]
}

// step is the best way known to a node.
type step struct {
	cost     int64
	from     int
	arc      int  // the safe arc, or None for a segment
	shared   bool // the segment may put all units on a safe arc
	expanded bool
}

func newSegmentChain(a *flowdesign.Arcs, meter *work.Meter) *segmentChain {
	c := &segmentChain{Arcs: a, meter: meter, lists: newHopLists(a), labels: slices.Repeat([]step{{cost: flowdesign.Far}}, a.Nodes)}
	c.ahead = a.Distances(a.Sink, true, func(arc int) int64 { return share(a, arc) })
	c.labels[a.Source] = step{from: graph.None, arc: graph.None}
	return c
}

func (c *segmentChain) offer(v int, s step) {
	if s.cost < c.labels[v].cost && c.ahead[v] < flowdesign.Far {
		c.labels[v] = s
		c.heap.Push(v, s.cost+c.ahead[v])
	}
}

// run is A* from all labels. It calls segments for each node where one may start. That may put work
// off: catchUp is called before each step with its estimate, and reports whether it did any.
// run returns the least estimate that it has not dealt with.
func (c *segmentChain) run(segments func(from int, estimate int64), catchUp func(estimate int64) bool) int64 {
	c.heap.Clear()
	for v := range c.labels {
		if c.labels[v].expanded = false; c.labels[v].cost < flowdesign.Far {
			c.heap.Push(v, c.labels[v].cost+c.ahead[v])
		}
	}
	for {
		estimate := c.labels[c.Sink].cost
		if c.heap.Len() > 0 {
			estimate = min(estimate, c.heap.Least())
		}
		if c.meter.Spend(100) && catchUp(estimate) {
			continue
		}
		if estimate == c.labels[c.Sink].cost || c.meter.Stopped() {
			return estimate
		}
		v, _ := c.heap.Pop()
		if c.labels[v].expanded {
			continue
		}
		c.labels[v].expanded = true
		for _, s := range c.Adjacent.Around(v) {
			if c.Ends[s.Edge].U == v && c.Link(s.Edge).Full == c.Units {
				c.offer(s.To, step{cost: c.labels[v].cost + c.Link(s.Edge).Cost, from: v, arc: s.Edge})
			}
		}
		// Two segments in a row are one, so the node before has tried them.
		if label := c.labels[v]; label.arc != graph.None || label.shared || v == c.Source {
			segments(v, estimate)
		}
	}
}

// segment returns the cheapest flow between two nodes, in which a safe arc has this capacity.
func (c *segmentChain) segment(meter *work.Meter, from, to, safe int) (flows []int, cost int64, ok bool) {
	return c.Cheapest(meter, from, to, func(arc int) (int, int64) { return min(c.Link(arc).Full, safe), c.Link(arc).Cost })
}

// purchase returns the links of the way to the sink, or otherwise if they are no cheaper.
func (c *segmentChain) purchase(otherwise flowdesign.Purchase) flowdesign.Purchase {
	var links []int
	meter := c.meter.WithGrace(300_000_000)
	for v := c.Sink; v != c.Source; v = c.labels[v].from {
		label, safe := c.labels[v], c.Units-1
		if label.cost == flowdesign.Far {
			return otherwise
		}
		if label.arc != graph.None {
			links = append(links, c.LinkOf[label.arc])
			continue
		}
		if label.shared {
			safe++
		}
		flows, _, ok := c.segment(meter, label.from, v, safe)
		if !ok {
			return otherwise
		}
		links = append(links, c.Exceeding(c.Decompose(label.from, v, flows)).Links...)
	}
	return cheaper(c.PurchaseOf(links), otherwise)
}
