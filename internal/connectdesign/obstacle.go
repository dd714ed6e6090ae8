package connectdesign

import (
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/plan"
)

// exposure is terminals that can be cut from an anchor, and failures that do it to the first.
type exposure struct {
	anchor  int
	exposed []int
	failed  []int
}

// Obstacle returns nil if buying every link is a design. The error is the context's, if it ends
// before that is known. If it ends later, the obstacle may list only some of the terminals.
func (p *Problem) Obstacle() (*plan.Obstacle, error) {
	in, check := p.whole, newSurvivalCheck(p.whole, p.meter)
	order := slices.Clone(in.terminals)
	in.shuffle(order, rand.New(rand.NewPCG(0, 0)))
	var found exposure
	// Cheap links nearly always do, and checking is faster with fewer.
	for count := 0; count < in.paid || found.exposed == nil; {
		for end := min(in.paid, max(4*count, 4*in.graph.Nodes())); count < end; count++ {
			check.add(count)
		}
		if check.survives(order, found.record(check)) {
			return nil, nil
		}
		if p.meter.Stopped() {
			return nil, p.ctx.Err()
		}
	}
	if !in.directed {
		found = check.fewestExposed(found, order)
	}
	return p.describe(found), nil
}

// record returns an onCut that makes w the cut's sink, and a source that it is cut from.
func (w *exposure) record(c *survivalCheck) onCut {
	return func(sink int) bool {
		failed := c.currentCut().failed
		anchor := slices.IndexFunc(c.terminals, func(t int) bool {
			if c.terminalsFail() {
				return c.net.IsSource(t) && c.isUp(t, failed)
			}
			return c.net.IsSource(c.exit(t)) || c.net.IsSource(t) && !slices.Contains(failed, t)
		})
		*w = exposure{c.terminals[anchor], []int{sink}, failed}
		return false
	}
}

// fewestExposed looks for an anchor in the largest set of terminals that hold together, and lists all
// that can be cut from it.
func (c *survivalCheck) fewestExposed(first exposure, order []int) exposure {
	const mostAnchors = 6
	best := exposure{}
	try := func(anchor int) []int {
		exposed := c.exposedFrom(anchor, order)
		if len(exposed) > 0 && !c.meter.Stopped() && (best.exposed == nil || len(exposed) < len(best.exposed)) {
			best = exposure{anchor: anchor, exposed: exposed}
		}
		return exposed
	}
	for rest, tries := c.terminals, 0; len(rest) > 0 && tries < mostAnchors && (tries == 0 || 2*len(best.exposed) > len(order)); tries++ {
		exposed := try(c.bestConnected(rest))
		rest = slices.DeleteFunc(slices.Clone(rest), func(t int) bool {
			_, found := slices.BinarySearch(exposed, t)
			return !found
		})
	}
	if best.exposed == nil { // where nodes fail, an anchor may hold to all while others do not hold together
		try(first.anchor)
	}
	var cut exposure
	if best.exposed == nil || c.holds(best.anchor, best.exposed[0], cut.record(c)) || c.meter.Stopped() {
		return first
	}
	best.failed = cut.failed
	return best
}

// exposedFrom returns, in ascending order, the terminals that some failures cut from anchor.
func (c *survivalCheck) exposedFrom(anchor int, order []int) (exposed []int) {
	if c.terminalsFail() {
		return c.exposedPairwise(anchor)
	}
	behindCut := make([]bool, c.exit(c.graph.Nodes()-1)+1)
	c.net.SetSource(c.exit(anchor), true)
	for _, t := range order {
		before := c.meter.Used()
		if t != anchor && !behindCut[t] && !c.meter.Stopped() && c.reaches(t, func(int) bool {
			for _, v := range c.net.Side() {
				behindCut[v] = true
			}
			// After a long search, it is worth marking all behind the cut nearest the anchor too.
			if c.meter.Spend(c.net.Work()); c.meter.Used()-before > int64(len(behindCut)) {
				c.net.SpreadFromSources()
				for v := range behindCut {
					behindCut[v] = behindCut[v] || !c.net.Reached(v)
				}
			}
			return false
		}) {
			c.net.SetSource(t, true)
		}
	}
	for _, t := range c.terminals {
		if c.net.SetSource(t, false); behindCut[t] && t != anchor {
			exposed = append(exposed, t)
		}
	}
	c.net.SetSource(c.exit(anchor), false)
	slices.Sort(exposed)
	return exposed
}

func (p *Problem) describe(w exposure) *plan.Obstacle {
	obstacle := &plan.Obstacle{Anchor: p.Net.Nodes[w.anchor].ID}
	for _, t := range w.exposed {
		obstacle.Terminals = append(obstacle.Terminals, p.Net.Nodes[t].ID)
	}
	failed := slices.Clone(w.failed)
	if p.whole.shape.OfLinks() {
		for i, l := range failed {
			failed[i] = p.whole.links[l].origin[0]
		}
	}
	if p.riskOf != nil {
		for i, element := range failed {
			failed[i] = p.riskOf[element]
		}
	}
	obstacle.Elements = p.Risks.Elements(failed)
	return obstacle
}
