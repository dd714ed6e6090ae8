package protect

import (
	"slices"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/work"
)

// solveBipath is Algorithm 1, for one failure: a best plan is safe arcs and pairs of disjoint paths
// in series. A first pass with short pairs gives nearly the right labels. The second is exact, and
// looks from each node only as far as a pair could still beat a label.
func (q *question) solveBipath(a *flowdesign.Arcs, start flowdesign.Result, report func(cost, bound int64)) flowdesign.Result {
	c := newSegmentChain(a, q.meter)
	b := &pairSearches{segmentChain: c, finders: make([]*pairFinder, option.Workers(q.Limits))}
	// A pair that may share safe arcs labels every node that can be protected at all.
	b.queries = []pairQuery{{from: a.Source, shareSafe: true, mostExtra: flowdesign.Far}}
	b.flush()
	const short = 40
	c.run(func(from int, _ int64) {
		taken := 0
		b.queries = append(b.queries, pairQuery{from: from, mostExtra: flowdesign.Far, admit: func(int, int64) bool {
			taken++
			return taken < short
		}})
	}, func(int64) bool { return b.flush() })
	var worth []int64
	var stale, oldest int64 // oldest is the estimate of the first query that waits
	bound := c.run(func(from int, estimate int64) {
		if len(b.queries) == 0 {
			if oldest = estimate; q.meter.Used() >= stale {
				worth, stale = c.usefulBelow(), q.meter.Used()+8000*int64(a.Nodes)
			}
			report(min(c.labels[a.Sink].cost, start.Cost), max(estimate, start.Bound))
		}
		// Each path of a useful pair is at least the distance to its end; one passes through w.
		here := c.labels[from].cost
		if slack := worth[from] - here; slack > 0 {
			b.queries = append(b.queries, pairQuery{from: from, mostExtra: slack, admit: func(w int, distance int64) bool {
				return here+2*distance-worth[w] < slack
			}})
		}
	}, func(estimate int64) bool {
		return (len(b.queries) >= 8*len(b.finders) || estimate == c.labels[a.Sink].cost) && b.flush()
	})
	if len(b.queries) > 0 {
		bound = min(bound, oldest)
	}
	return flowdesign.Result{Purchase: c.purchase(start.Purchase), Bound: bound}
}

// pairSearches runs several searches for pairs at once, and applies what they find in a fixed order.
// A node whose label they improve is expanded again, so waiting for them loses nothing.
type pairSearches struct {
	*segmentChain
	finders []*pairFinder
	queries []pairQuery
}

// flush reports whether there were any queries.
func (b *pairSearches) flush() bool {
	type improvement struct {
		node int
		step
	}
	found, spent := make([][]improvement, len(b.queries)), make([]int, len(b.queries))
	answer := func(thread int) {
		if b.finders[thread] == nil {
			b.finders[thread] = newPairFinder(b.lists)
		}
		for f, i := b.finders[thread], thread; i < len(b.queries); i += len(b.finders) {
			query := b.queries[i]
			spent[i] = f.search(query)
			for _, v := range f.order {
				if cost := b.labels[query.from].cost + f.pair(v); cost < b.labels[v].cost {
					found[i] = append(found[i], improvement{v, step{cost: cost, from: query.from, arc: graph.None, shared: query.shareSafe}})
				}
			}
		}
	}
	work.Together(min(len(b.finders), len(b.queries)), answer)
	for i, improvements := range found {
		for _, better := range improvements {
			b.offer(better.node, better.step)
		}
		b.meter.Spend(spent[i])
	}
	b.queries = b.queries[:0]
	return len(found) > 0
}

// usefulBelow returns, for each node, the cost below which a pair that passes there, and goes on by a
// shortest path twice, could improve a label that matters: the sink's, or one behind a safe arc.
func (c *segmentChain) usefulBelow() []int64 {
	best := c.labels[c.Sink].cost
	owed := slices.Repeat([]int64{flowdesign.Far}, c.Nodes) // the negative
	owed[c.Sink] = -best
	for arc, e := range c.Ends {
		if c.Link(arc).Full == c.Units && c.labels[e.U].cost < flowdesign.Far && c.ahead[e.V] < flowdesign.Far {
			owed[e.U] = min(owed[e.U], -min(c.labels[e.U].cost, min(c.labels[e.V].cost, best-c.ahead[e.V])-c.Link(arc).Cost))
		}
	}
	c.Spread(owed, true, func(arc int) int64 { return 2 * c.Link(arc).Cost })
	for v := range owed {
		owed[v] = -owed[v]
	}
	c.meter.Spend(250 * c.Nodes)
	return owed
}
