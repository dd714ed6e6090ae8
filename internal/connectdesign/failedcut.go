package connectdesign

import (
	"slices"

	"github.com/backhoe/backhoe/internal/risk"
)

// failedCut is a side, and failures that cut it off.
type failedCut struct {
	side   []int
	failed []int // links, nodes or sets
}

// currentCut describes the cut that an onCut is being told of.
func (c *survivalCheck) currentCut() failedCut {
	if c.shape == risk.SingleNodes {
		return c.splitCut(&c.net)
	}
	b := failedCut{slices.Clone(c.net.Side()), slices.Clone(c.failed)}
	for _, l := range c.cutLinks() {
		if c.shape != risk.Sets {
			b.failed = append(b.failed, l)
		} else if sets := c.links[l].sets; !overlap(sets, b.failed) {
			mayFail := slices.IndexFunc(sets, func(set int) bool { return !c.spared[set] })
			b.failed = append(b.failed, sets[mayFail])
		}
	}
	return b
}

// cutLinks returns the links that are up and enter the side of the latest search.
func (c *survivalCheck) cutLinks() (links []int) {
	for _, v := range c.net.Side() {
		for pair, other := range c.net.Pairs(v) {
			if l := c.linkOf[pair]; !c.net.Reached(other) && c.present[l] && c.hits[l] == 0 && c.leads(l, v) {
				links = append(links, l)
			}
		}
	}
	return links
}

// splitsTerminals reports whether the current cut has terminals that are up on both sides.
func (c *survivalCheck) splitsTerminals() bool {
	if c.terminalsFail() {
		return c.leavesBothSides(c.net.Side(), c.net.Reached, c.currentCut().failed)
	}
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
