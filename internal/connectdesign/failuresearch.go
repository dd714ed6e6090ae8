package connectdesign

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/risk"
)

// findFailures looks for failures that cut sink off. If it finds some, it calls found while they are in force.
func (c *survivalCheck) findFailures(sink int, found func()) bool {
	need := float64(c.paths())
	cut := c.net.Pull(sink, need) < need
	if cut {
		found()
	}
	c.net.Drain()
	switch {
	case !cut && c.shape == risk.Matching:
		return c.failMatching(sink, found)
	case !cut && c.shape == risk.Sets && c.failures < len(c.links): // or the flow shows a safe link in every cut
		return c.failSets(sink, found)
	}
	return cut
}

// failMatching branches on a link of a cut that is small enough: it fails, which spares the links
// that it touches, or it is spared.
func (c *survivalCheck) failMatching(sink int, found func()) (cut bool) {
	var spared []int
	for !cut && c.meter.Spend(c.net.Work()) {
		need := float64(c.failures - len(c.failed) + 1)
		sent := c.net.Pull(sink, need)
		if c.net.Drain(); sent == need {
			break
		}
		if cut = sent == 0; cut {
			found()
			break
		}
		l := c.cutLinks()[0]
		c.failed = append(c.failed, l)
		c.failLink(l, 1)
		cut = c.failMatching(sink, found)
		c.failLink(l, -1)
		c.failed, spared = c.failed[:len(c.failed)-1], append(spared, l)
		c.spares[l]++
		c.refresh(l)
	}
	for _, l := range spared {
		c.spares[l]--
		c.refresh(l)
	}
	return cut
}

func (c *survivalCheck) failLink(l, change int) {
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

// failSets branches on the sets along a path: one of them must fail.
func (c *survivalCheck) failSets(sink int, found func()) (cut bool) {
	if c.net.Pull(sink, 1) == 0 {
		found()
		return true
	}
	var suspects, spared []int
	for _, pair := range c.net.Carrying() {
		suspects = append(suspects, c.links[c.linkOf[pair]].sets...)
	}
	if len(c.failed) == c.failures-1 && c.net.Pull(sink, 1) == 1 {
		// The last failure must take both units, which spares a long path most of its trials.
		carried := map[int]float64{}
		for _, pair := range c.net.Carrying() {
			for _, set := range c.links[c.linkOf[pair]].sets {
				carried[set] += math.Abs(c.net.Flow(pair))
			}
		}
		suspects = slices.DeleteFunc(suspects, func(set int) bool { return carried[set] < 2 })
	}
	c.net.Drain()
	for _, set := range suspects {
		if cut || len(c.failed) == c.failures || !c.meter.Spend(c.net.Work()) {
			break
		}
		if c.spared[set] {
			continue
		}
		c.failed = append(c.failed, set)
		c.changeSet(set, c.hits, 1)
		cut = c.failSets(sink, found)
		c.changeSet(set, c.hits, -1)
		c.failed, spared, c.spared[set] = c.failed[:len(c.failed)-1], append(spared, set), true
		c.changeSet(set, c.spares, 1)
	}
	c.release(spared)
	return cut
}

func (c *survivalCheck) changeSet(set int, counts []int, change int) {
	for _, l := range c.members[set] {
		counts[l] += change
		c.refresh(l)
	}
}
