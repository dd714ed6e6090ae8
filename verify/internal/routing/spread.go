package routing

import (
	"slices"

	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// checkSpread checks the most paths on a link and, if the plan claims anything, that no flow does
// with fewer. From then on, other paths are held to that number too.
func (r *routing) checkSpread(used *tally, claimed bool) error {
	most := slices.Max(used.onLink)
	given := 0
	if r.Plan.Routing != nil {
		given = r.Plan.Routing.MostOnALink
	}
	switch spread := r.Plan.Parameters.Spread; {
	case !spread && given != 0:
		return inquiry.Refute(`"most_on_a_link" has no place in a plan without "spread"`)
	case !spread:
		return nil
	case given != 0 && given != most:
		return inquiry.Refute("the most paths on a link are given as %d, but they are %d", given, most)
	}
	defer func() { r.mostOnALink = most }()
	if most == 1 || r.PlanOnly || !claimed && given == 0 {
		return nil
	}
	r.mostOnALink = most - 1
	flows := r.flowWithin(r.mayShareAll(), nil)
	if flows == nil && r.Ctx.Err() == nil {
		return nil
	}
	if flows != nil {
		// Where strict, a flow's paths may share a set, and then show nothing.
		if routes := r.decompose(flows); r.tallyOf(routes).withinLimits() && (!r.strict || r.knowsRisksOf(routes)) {
			refuted := inquiry.Refute("there are %d paths on one link, but other paths have at most %d on any", most, most-1)
			refuted.Better = r.linksOf(routes)
			return refuted
		}
	}
	r.LeaveOpen("that no paths spread better")
	return nil
}
