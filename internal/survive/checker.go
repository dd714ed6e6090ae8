package survive

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// checker decides whether a set of links, with the free ones, survives. If its meter has stopped,
// its answers mean nothing.
//
// It takes the terminals one by one, and asks whether failures can cut each from all earlier ones.
// The first terminal behind any cut is cut from all earlier ones, so that is enough; and once many
// are sources, each question is local.
type checker struct {
	*instance
	meter *work.Meter
	net   flow.Network

	pair    []int // per link, its first pair of arcs, or None
	linkOf  []int // per pair, its link, or None for one through a node
	present []bool
	hits    []int // per link, the failures that take it down
	spares  []int // per link: for matchings, reasons why it may not fail; for groups, its spared groups
	failed  []int // links or groups, in the branch being searched
	spared  []bool
}

// onBreach is told that failures cut sink from the sources. It may read the flow network, whose
// latest search marks the sink's side. It returns whether it has added links and the check should
// be made again.
type onBreach func(sink int) (again bool)

func newChecker(in *instance, meter *work.Meter) *checker {
	count := len(in.links)
	c := &checker{
		instance: in, meter: meter, pair: graph.Filled[int](nil, count, graph.None),
		present: make([]bool, count), hits: make([]int, count), spares: make([]int, count), spared: make([]bool, in.groups),
	}
	c.reset()
	return c
}

// exit returns where flow leaves v. A node that can fail is split, and v is its entry.
func (in *instance) exit(v int) int {
	if in.kind == plan.FailNodes {
		return v + in.graph.Nodes()
	}
	return v
}

// resetFlow empties a flow network but for the arcs through nodes, and returns their number.
func (in *instance) resetFlow(net *flow.Network) (pairs int) {
	n := in.graph.Nodes()
	net.Reset(in.exit(n-1) + 1)
	for ; in.kind == plan.FailNodes && pairs < n; pairs++ {
		net.Connect(pairs, in.exit(pairs), 1, 0)
	}
	return pairs
}

// connect adds a link to a flow network, with these capacities from U to V and back.
func (in *instance) connect(net *flow.Network, l int, forward, backward float64) (pair int) {
	e := in.graph.Edges[l]
	if in.directed {
		backward = 0
	}
	if in.kind != plan.FailNodes {
		return net.Connect(e.U, e.V, forward, backward)
	}
	net.Connect(in.exit(e.U), e.V, forward, 0)
	return net.Connect(in.exit(e.V), e.U, backward, 0) - 1
}

// resize is connect for a link that is there already.
func (in *instance) resize(net *flow.Network, pair int, forward, backward float64) {
	if in.directed {
		backward = 0
	}
	if in.kind != plan.FailNodes {
		net.SetCapacity(pair, forward, backward)
		return
	}
	net.SetCapacity(pair, forward, 0)
	net.SetCapacity(pair+1, backward, 0)
}

// reset leaves only the free links.
func (c *checker) reset() {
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

func (c *checker) add(l int) {
	if c.pair[l] == graph.None {
		c.pair[l], c.linkOf = c.connect(&c.net, l, 0, 0), append(c.linkOf, l)
		if c.kind == plan.FailNodes {
			c.linkOf = append(c.linkOf, l)
		}
	}
	c.present[l] = true
	c.refresh(l)
}

func (c *checker) remove(l int) {
	c.present[l] = false
	c.refresh(l)
}

func (c *checker) mayFail(l int) bool {
	switch c.kind {
	case plan.FailNodes:
		return false
	case plan.FailGroups:
		return c.spares[l] < len(c.links[l].groups)
	}
	return !c.links[l].safe && c.spares[l] == 0
}

// refresh gives a link the capacity 1 if it may fail, and else enough for any flow.
func (c *checker) refresh(l int) {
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
func (c *checker) survives(terminals []int, mend onBreach) bool {
	// Failed nodes may be sources, so the first terminals must be checked pair by pair (Even's method).
	first := 1
	if c.kind == plan.FailNodes {
		first = min(len(terminals), c.failures+1)
	}
	for i, t := range terminals[:first] {
		for _, earlier := range terminals[:i] {
			if !c.holds(earlier, t, mend) {
				return false
			}
		}
	}
	ok := true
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

// holds reports whether u and v stay connected, as long as they are up themselves.
func (c *checker) holds(u, v int, mend onBreach) bool {
	c.net.SetSource(c.exit(u), true)
	defer c.net.SetSource(c.exit(u), false)
	return c.reaches(v, mend)
}

// reaches reports whether sink stays connected to the sources, after any mending.
func (c *checker) reaches(sink int, mend onBreach) bool {
	for {
		again := false
		breached := c.attack(sink, func() { again = mend != nil && mend(sink) })
		if !c.meter.Spend(c.net.Work()) || breached && !again {
			return false
		}
		if !breached {
			return true
		}
	}
}

// attack looks for failures that cut sink off. If it finds some, it calls found while they are in force.
func (c *checker) attack(sink int, found func()) bool {
	need := float64(c.paths())
	breached := c.net.Pull(sink, need) < need
	if breached {
		found()
	}
	c.net.Drain()
	switch {
	case !breached && c.kind == plan.FailMatching:
		return c.failMatching(sink, found)
	case !breached && c.kind == plan.FailGroups:
		return c.failGroups(sink, found)
	}
	return breached
}

// failMatching branches on a link of a cut that is small enough: it fails, which spares the links
// that it touches, or it is spared.
func (c *checker) failMatching(sink int, found func()) (breached bool) {
	var spared []int
	for !breached && c.meter.Spend(c.net.Work()) {
		need := float64(c.failures - len(c.failed) + 1)
		sent := c.net.Pull(sink, need)
		if c.net.Drain(); sent == need {
			break
		}
		if breached = sent == 0; breached {
			found()
			break
		}
		l := c.cutLinks()[0]
		c.failed = append(c.failed, l)
		c.failLink(l, 1)
		breached = c.failMatching(sink, found)
		c.failLink(l, -1)
		c.failed, spared = c.failed[:len(c.failed)-1], append(spared, l)
		c.spares[l]++
		c.refresh(l)
	}
	for _, l := range spared {
		c.spares[l]--
		c.refresh(l)
	}
	return breached
}

func (c *checker) failLink(l, change int) {
	c.hits[l] += change
	for _, end := range [2]int{c.links[l].U, c.links[l].V} {
		for pair := range c.net.Pairs(end) {
			// A link that is added while this one is down must not be counted on the way back.
			if other := c.linkOf[pair]; change > 0 || c.spares[other] > 0 {
				c.spares[other] += change
				c.refresh(other)
			}
		}
	}
}

// failGroups branches on the groups along a path: one of them must fail.
func (c *checker) failGroups(sink int, found func()) (breached bool) {
	if c.net.Pull(sink, 1) == 0 {
		found()
		return true
	}
	var suspects, spared []int
	for _, pair := range c.net.Carrying() {
		suspects = append(suspects, c.links[c.linkOf[pair]].groups...)
	}
	if len(c.failed) == c.failures-1 && c.net.Pull(sink, 1) == 1 {
		// The last failure must take both units, which spares a long path most of its trials.
		carried := map[int]float64{}
		for _, pair := range c.net.Carrying() {
			for _, group := range c.links[c.linkOf[pair]].groups {
				carried[group] += math.Abs(c.net.Flow(pair))
			}
		}
		suspects = slices.DeleteFunc(suspects, func(group int) bool { return carried[group] < 2 })
	}
	c.net.Drain()
	for _, group := range suspects {
		if breached || len(c.failed) == c.failures || !c.meter.Spend(c.net.Work()) {
			break
		}
		if c.spared[group] {
			continue
		}
		c.failed = append(c.failed, group)
		c.changeGroup(group, c.hits, 1)
		breached = c.failGroups(sink, found)
		c.changeGroup(group, c.hits, -1)
		c.failed, spared, c.spared[group] = c.failed[:len(c.failed)-1], append(spared, group), true
		c.changeGroup(group, c.spares, 1)
	}
	for _, group := range spared {
		c.spared[group] = false
		c.changeGroup(group, c.spares, -1)
	}
	return breached
}

func (c *checker) changeGroup(group int, counts []int, change int) {
	for _, l := range c.members[group] {
		counts[l] += change
		c.refresh(l)
	}
}

// cutLinks returns the links that are up and enter the side of the latest search.
func (c *checker) cutLinks() (links []int) {
	for _, v := range c.net.Side() {
		for pair, other := range c.net.Pairs(v) {
			if l := c.linkOf[pair]; !c.net.Reached(other) && c.present[l] && c.hits[l] == 0 && c.leads(l, v) {
				links = append(links, l)
			}
		}
	}
	return links
}

// breach is failures that cut a side off.
type breach struct {
	side   []int
	failed []int // links, nodes or groups
}

// breach describes the breach that an onBreach is being told of.
func (c *checker) breach() breach {
	if c.kind == plan.FailNodes {
		return c.splitCut(&c.net)
	}
	b := breach{slices.Clone(c.net.Side()), slices.Clone(c.failed)}
	for _, l := range c.cutLinks() {
		if c.kind != plan.FailGroups {
			b.failed = append(b.failed, l)
		} else if !slices.ContainsFunc(c.links[l].groups, func(group int) bool { return slices.Contains(b.failed, group) }) {
			b.failed = append(b.failed, c.links[l].groups[0])
		}
	}
	return b
}

// splitCut reads the latest search in a network of split nodes: a node whose exit alone is reached is cut.
func (in *instance) splitCut(net *flow.Network) (b breach) {
	for _, v := range net.Side() {
		if entry := v - in.graph.Nodes(); entry < 0 {
			b.side = append(b.side, v)
		} else if !net.Reached(entry) {
			b.failed = append(b.failed, entry)
		}
	}
	return b
}

// removeIfSpare takes a path from u to v out of a design that survives, if it still does without.
// The path's inner nodes must have no other links.
func (c *checker) removeIfSpare(path []int, u, v int) bool {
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

// splitsTerminals reports whether the current breach has terminals that are up on both sides.
func (c *checker) splitsTerminals() bool {
	inside, touched := 0, 0
	for _, v := range c.net.Side() {
		if entry := v - c.graph.Nodes(); entry < 0 && c.isTerminal[v] {
			inside++
		} else if entry >= 0 && c.isTerminal[entry] && !c.net.Reached(entry) {
			touched++
		}
	}
	return inside > 0 && inside+touched < len(c.terminals)
}
