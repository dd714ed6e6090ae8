package connectdesign

import (
	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/work"
)

// survivalCheck decides whether a set of links, with the free ones, survives. If its meter has stopped,
// its answers mean nothing.
//
// It takes the terminals one by one, and asks whether failures can cut each from all earlier ones.
// The first terminal behind any cut is cut from all earlier ones, so that is enough; and once many
// are sources, each question is local.
type survivalCheck struct {
	*instance
	meter *work.Meter
	net   flow.Network

	pair    []int // per link, its first pair of arcs, or None
	linkOf  []int // per pair, its link, or None for one through a node
	present []bool
	hits    []int // per link, the failures that take it down
	spares  []int // per link: for matchings, reasons why it may not fail; for sets, its spared sets
	failed  []int // links or sets, in the branch being searched
	spared  []bool
}

// onCut is told that failures cut sink from the sources. It may read the flow network, whose
// latest search marks the sink's side. It returns whether it has added links and the check should
// be made again.
type onCut func(sink int) (again bool)

func newSurvivalCheck(in *instance, meter *work.Meter) *survivalCheck {
	count := len(in.links)
	c := &survivalCheck{
		instance: in, meter: meter, pair: graph.Filled[int](nil, count, graph.None),
		present: make([]bool, count), hits: make([]int, count), spares: make([]int, count), spared: make([]bool, in.sets),
	}
	c.reset()
	return c
}

// reset leaves only the free links.
func (c *survivalCheck) reset() {
	for _, l := range c.linkOf {
		if l != graph.None {
			c.pair[l], c.present[l] = graph.None, false
		}
	}
	c.linkOf = graph.Filled(c.linkOf, c.resetFlow(&c.net), graph.None)
	for l := c.paid; l < len(c.links); l++ {
		c.add(l)
	}
}

func (c *survivalCheck) add(l int) {
	if c.pair[l] == graph.None {
		c.pair[l], c.linkOf = c.connect(&c.net, l, 0, 0), append(c.linkOf, l)
		if c.shape == risk.SingleNodes {
			c.linkOf = append(c.linkOf, l)
		}
	}
	c.present[l] = true
	c.refresh(l)
}

func (c *survivalCheck) remove(l int) {
	c.present[l] = false
	c.refresh(l)
}

func (c *survivalCheck) mayFail(l int) bool {
	switch c.shape {
	case risk.SingleNodes:
		return false
	case risk.Sets:
		return c.spares[l] < len(c.links[l].sets)
	}
	return !c.links[l].safe && c.spares[l] == 0
}

// refresh gives a link the capacity 1 if it may fail, and else enough for any flow.
func (c *survivalCheck) refresh(l int) {
	if c.pair[l] == graph.None {
		return
	}
	capacity := float64(c.failures + 1)
	if !c.present[l] || c.hits[l] > 0 {
		capacity = 0
	} else if c.mayFail(l) {
		capacity = 1
	}
	c.resize(&c.net, c.pair[l], capacity, capacity)
}

// survives checks the terminals, in this order.
func (c *survivalCheck) survives(terminals []int, mend onCut) bool {
	first, ok := c.startHolds(terminals, mend)
	if !ok {
		return false
	}
	for i, t := range terminals {
		if ok = i < first || c.reaches(t, mend); !ok {
			break
		}
		c.net.SetSource(t, true)
	}
	for _, t := range terminals {
		c.net.SetSource(t, false)
	}
	return ok
}

// startHolds checks so many of the first terminals that one is always up, and returns their number.
// Failed nodes may be sources, so those must be checked pair by pair (Even's method).
func (c *survivalCheck) startHolds(terminals []int, mend onCut) (count int, ok bool) {
	if c.terminalsFail() {
		return c.anchorsHold(terminals, mend)
	}
	count = 1
	if c.shape == risk.SingleNodes {
		count = min(len(terminals), c.failures+1)
	}
	for i, t := range terminals[:count] {
		for _, earlier := range terminals[:i] {
			if !c.holds(earlier, t, mend) {
				return i, false
			}
		}
	}
	return count, true
}

// holds reports whether u and v stay connected, as long as they are up themselves.
func (c *survivalCheck) holds(u, v int, mend onCut) bool {
	c.net.SetSource(c.exit(u), true)
	defer c.net.SetSource(c.exit(u), false)
	spared := c.keepUp(u)
	defer c.release(spared)
	return c.reaches(v, mend)
}

// reaches reports whether sink stays connected to the sources while it is up, after any mending.
func (c *survivalCheck) reaches(sink int, mend onCut) bool {
	spared := c.keepUp(sink)
	defer c.release(spared)
	for {
		again := false
		cut := c.findFailures(sink, func() { again = mend != nil && mend(sink) })
		if !c.meter.Spend(c.net.Work()) || cut && !again {
			return false
		}
		if !cut {
			return true
		}
	}
}

// removeIfSpare takes a path from u to v out of a design that survives, if it still does without.
// The path's inner nodes must have no other links.
func (c *survivalCheck) removeIfSpare(path []int, u, v int) bool {
	for _, l := range path {
		c.remove(l)
	}
	// Failures that matter only now must separate u from v.
	needed := false
	spare := u == v || !c.directed && c.holds(u, v, func(int) bool {
		needed = c.splitsTerminals()
		return false
	})
	if spare = spare || !needed && c.survives(c.terminals, nil); !spare {
		for _, l := range path {
			c.add(l)
		}
	}
	return spare
}
