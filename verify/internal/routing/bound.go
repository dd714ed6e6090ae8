package routing

import (
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
	"github.com/backhoe/backhoe/verify/internal/paths"
)

// sharingBound is the claim that all paths share count nodes or risks or more, and that those
// which share at most upToCount share links for cost or more.
type sharingBound struct {
	count, upToCount int64
	cost             network.Amount
}

func (b sharingBound) excludes(s sharing) bool {
	return s.count < b.count || s.count <= b.upToCount && s.cost.Cmp(b.cost) < 0
}

// routeRivals keeps the best of the other paths that were found, or the first to refute the claim.
type routeRivals struct {
	*routing
	claim  sharingBound
	best   []route
	worth  sharing
	beaten bool
}

func (v *routeRivals) done() bool { return v.beaten || v.Stopped() }

// offer takes paths that fit their links. Where strict, they may still share risks.
func (v *routeRivals) offer(routes []route, used *tally) {
	wins := used.withinLimits() && v.claim.excludes(used.sharing) && v.knowsRisksOf(routes)
	if !v.beaten && (wins || v.best == nil || used.less(v.worth)) {
		v.best = slices.Clone(routes)
		v.worth = used.sharing
		v.beaten = wins
	}
}

// offerFlow returns the tally of a flow's paths, or nil if there is no flow.
func (v *routeRivals) offerFlow(flows []int64) *tally {
	if flows == nil {
		return nil
	}
	routes := v.decompose(flows)
	used := v.tallyOf(routes)
	v.offer(routes, used)
	return used
}

// challenge looks for paths that the claim excludes. own is the plan's paths, if it has any.
func (r *routing) challenge(claim sharingBound, own []route) error {
	const mostPaths = 1_000_000 // a plan without paths may ask for any number
	if !claim.excludes(sharing{}) {
		r.BoundConfirmed = true
		return nil
	}
	if own == nil && r.paths > mostPaths {
		return nil
	}
	rivals := &routeRivals{routing: r, claim: claim}
	r.Allow(inquiry.AffordableSteps)
	rivals.offerFlow(r.flowWithin(r.tallyOf(nil).shared(), nil))
	r.rivalsByFlow(rivals)
	// The cheapest flow says nothing of the cost of paths with a greater count than its own.
	coversCost := claim.cost.Sign() <= 0 || rivals.worth.count == claim.upToCount
	if !rivals.beaten && r.flowIsExact() && coversCost && r.Ctx.Err() == nil {
		r.BoundConfirmed = true
		return nil
	}
	for _, start := range [][]route{own, rivals.best} {
		if start == nil {
			continue
		}
		r.Allow(inquiry.PolynomialSteps / 2)
		r.rivalsByUnsharing(rivals, start)
		if r.countsSets() {
			r.Allow(inquiry.AffordableSteps)
			r.rivalsByRerouting(rivals, start)
		}
	}
	if !rivals.beaten {
		r.AllowSearch()
		r.BoundConfirmed = r.rivalsByEnumeration(rivals) && r.knowsAllRisks()
	}
	if rivals.beaten {
		return rivals.refutation()
	}
	return nil
}

// flowIsExact reports whether the cheapest flow shares least: so it does where at most one path pays for a thing.
func (r *routing) flowIsExact() bool {
	_, _, exact := r.sharingPrices()
	return exact && !r.countsSets() && r.paths-1 <= r.free
}

func (v *routeRivals) refutation() error {
	var refuted *inquiry.RefutationError
	switch {
	case v.Plan.Obstacle != nil:
		refuted = inquiry.Refute("there are paths that share none of the obstacle's %s", v.diverse)
	case v.diverse == plan.FailLinks:
		refuted = inquiry.Refute("other paths share links that cost only %s", v.worth.cost)
	default:
		refuted = inquiry.Refute("other paths share only %d %s, and links that cost %s", v.worth.count, v.diverse, v.worth.cost)
	}
	refuted.Better = v.linksOf(v.best)
	return refuted
}

func (r *routing) linksOf(routes []route) *plan.Elements {
	named := new(plan.Elements)
	for _, path := range routes {
		for _, link := range path.links {
			named.Links = append(named.Links, r.net.Links[link].ID)
		}
	}
	return named
}

// rivalsByEnumeration tries the sets of simple paths, and reports whether it tried all in vain.
func (r *routing) rivalsByEnumeration(rivals *routeRivals) bool {
	byEnd, complete := r.simplePaths()
	used := r.tallyOf(nil)
	var chosen []route
	var choose func(first int)
	choose = func(first int) {
		r.Tried++
		if !used.withinLimits() || !rivals.claim.excludes(used.sharing) {
			return
		}
		if len(chosen) == r.paths {
			rivals.offer(chosen, used)
			return
		}
		end := r.endOf(len(chosen))
		if len(chosen) > 0 && chosen[len(chosen)-1].end() != end {
			first = 0
		}
		all := byEnd[end]
		for i := first; i < len(all) && !rivals.done(); i++ {
			chosen = append(chosen, all[i])
			used.add(all[i], 1)
			choose(i)
			used.add(all[i], -1)
			chosen = chosen[:len(chosen)-1]
		}
	}
	choose(0)
	return complete && !rivals.done()
}

// simplePaths returns the paths to each end, and whether those are all.
func (r *routing) simplePaths() (byEnd map[int][]route, complete bool) {
	byEnd = map[int][]route{}
	const mostLinks = 30_000_000 // in memory
	stored := 0
	mayGoOn := func() bool { return stored < mostLinks && !r.Stopped() }
	leaving, onPath := r.leaving(), make([]bool, len(r.net.Nodes))
	var walk func(links []int, at int)
	walk = func(links []int, at int) {
		r.Steps += 20
		if r.ending[at] > 0 {
			byEnd[at] = append(byEnd[at], r.routeOf(links))
			stored += len(links)
		}
		if r.ending[at] == r.paths {
			return
		}
		onPath[at] = true
		for _, link := range leaving[at] {
			next := paths.OtherEnd(&r.net.Links[link], at)
			if !onPath[next] && mayGoOn() {
				walk(append(links, link), next)
			}
		}
		onPath[at] = false
	}
	walk(nil, r.from)
	return byEnd, mayGoOn()
}
