package protect

import (
	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
)

// solveSegments is section 5.2. Between bridges a best plan puts at most k units on a link, so the
// cheapest flow within that limit costs at most k times as much; the cheapest chain of safe arcs
// and such flows is a k-approximation.
//
// A flow is computed only when its segment's turn comes, by a bound from the cheapest two paths:
// each further unit costs at least as much as the second.
func (q *question) solveSegments(a *flowdesign.Arcs, start flowdesign.Result, report func(cost, bound int64)) flowdesign.Result {
	meter := q.meter
	c, k := newSegmentChain(a, meter), int64(a.Units-1)
	type pending struct {
		from, to int32
		least    int64
	}
	var waiting []pending
	var turns graph.Heap[int64]
	ends, pairs := c.segmentEnds(), newPairFinder(c.lists)
	catchUp := func(estimate int64) bool {
		if turns.Len() == 0 || turns.Least() > estimate {
			return false
		}
		i, _ := turns.Pop()
		if from, to := int(waiting[i].from), int(waiting[i].to); waiting[i].least < c.labels[to].cost {
			if _, cost, ok := c.segment(meter, from, to, a.Units-1); ok {
				c.offer(to, step{cost: c.labels[from].cost + cost, from: from, arc: graph.None})
			}
		}
		return true
	}
	const mostWaiting = 20_000_000
	complete := true
	c.run(func(from int, _ int64) {
		report(min(c.labels[a.Sink].cost, start.Cost), start.Bound)
		meter.Spend(pairs.search(pairQuery{from: from, shareSafe: k > 1, mostExtra: flowdesign.Far}))
		for _, v := range pairs.order[1:] {
			pair := pairs.pair(v)
			if pair == flowdesign.Far || !ends[v] || c.ahead[v] == flowdesign.Far {
				continue
			}
			least := c.labels[from].cost + pair + (k-1)*(pair-pairs.nodes[v].distance)
			if complete = complete && len(waiting) < mostWaiting; complete && least < c.labels[v].cost {
				turns.Push(len(waiting), least+c.ahead[v])
				waiting = append(waiting, pending{int32(from), int32(v), least})
			}
		}
	}, catchUp)
	found := flowdesign.Result{Purchase: c.purchase(start.Purchase)}
	if complete && !meter.Stopped() {
		found.Bound = (c.labels[a.Sink].cost + k - 1) / k
	}
	return found
}

// segmentEnds marks the sink, and the nodes where a safe arc starts and a segment can arrive.
func (c *segmentChain) segmentEnds() []bool {
	ends, arriving := make([]bool, c.Nodes), make([]int, c.Nodes)
	for arc, e := range c.Ends {
		arriving[e.V] += min(c.Link(arc).Full, c.Units-1)
	}
	for arc, e := range c.Ends {
		ends[e.U] = ends[e.U] || c.Link(arc).Full == c.Units && arriving[e.U] >= c.Units
	}
	ends[c.Sink] = true
	return ends
}
