package connectdesign

import "slices"

// This file is for sets that take terminals down. Only the terminals that are still up must then
// stay connected, so failures count against a cut only if they leave one up on each side.

// terminalsFail reports whether some set takes a terminal down.
func (r rules) terminalsFail() bool { return r.takenBy != nil }

// isUp reports whether none of these sets takes node v down.
func (r rules) isUp(v int, failed []int) bool {
	return !r.terminalsFail() || !overlap(r.takenBy[v], failed)
}

func overlap(a, b []int) bool {
	return slices.ContainsFunc(a, func(set int) bool { return slices.Contains(b, set) })
}

// leavesBothSides reports whether these failures leave a terminal up in a side, and one outside it.
func (in *instance) leavesBothSides(side []int, inSide func(v int) bool, failed []int) bool {
	return slices.ContainsFunc(side, func(v int) bool { return in.isTerminal[v] && in.isUp(v, failed) }) &&
		slices.ContainsFunc(in.terminals, func(t int) bool { return !inSide(t) && in.isUp(t, failed) })
}

// furtherFailures returns how many links of a cut, if none is safe, can surely be taken after these failures.
func (in *instance) furtherFailures(failed []int) int {
	more := in.failures - len(failed)
	if !in.failsByEnds {
		return more
	}
	up := 0
	for _, t := range in.terminals {
		if in.isUp(t, failed) {
			up++
		}
		if up > more+1 {
			return more
		}
	}
	return max(up-2, 0)
}

// keepUp spares the sets that take v down, and returns those that were not spared before.
func (c *survivalCheck) keepUp(v int) (spared []int) {
	if !c.terminalsFail() {
		return nil
	}
	for _, set := range c.takenBy[v] {
		if !c.spared[set] {
			c.spared[set] = true
			c.changeSet(set, c.spares, 1)
			spared = append(spared, set)
		}
	}
	return spared
}

// release lets spared sets fail again.
func (c *survivalCheck) release(spared []int) {
	for _, set := range spared {
		c.spared[set] = false
		c.changeSet(set, c.spares, -1)
	}
}

// anchorsHold checks the first terminals pair by pair, until they are too many to be down together.
// It returns how many those are. Whenever one of them is up, so is an anchor.
func (c *survivalCheck) anchorsHold(terminals []int, mend onCut) (count int, ok bool) {
	var anchors, claimed []int
	apart := 0 // anchors of which no set takes two; claimed has their sets
	for i, t := range terminals {
		for _, anchor := range anchors {
			if !c.holds(anchor, t, mend) {
				return i, false
			}
		}
		own := c.takenBy[t]
		if !overlap(own, claimed) {
			claimed = append(claimed, own...)
			apart++
		}
		if len(own) == 0 || apart > c.failures {
			return i + 1, true
		}
		if !slices.ContainsFunc(anchors, func(anchor int) bool { return isSubset(c.takenBy[anchor], own) }) {
			anchors = append(anchors, t)
		}
	}
	return len(terminals), true
}

func isSubset(part, whole []int) bool {
	return !slices.ContainsFunc(part, func(set int) bool { return !slices.Contains(whole, set) })
}

// exposedPairwise is exposedFrom where a terminal that holds cannot stand in for the anchor, since it may be down.
func (c *survivalCheck) exposedPairwise(anchor int) (exposed []int) {
	for _, t := range c.terminals {
		if t != anchor && !c.meter.Stopped() && !c.holds(anchor, t, nil) {
			exposed = append(exposed, t)
		}
	}
	slices.Sort(exposed)
	return exposed
}
