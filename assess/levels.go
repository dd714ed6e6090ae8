package assess

import (
	"context"
	"math"

	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// solve fills the curve by branch and bound. It climbs from one failure, since each level
// costs a fraction of the next and starts it off well. If the climb takes a third of the time, the
// level that was asked for gets its turn first.
func (s *search) solve(ctx context.Context) {
	if s.top() == 0 {
		s.listed = true
		return
	}
	s.prepare(ctx)
	defer every(assistPeriod, s.assistant.schedule)()
	climb, cancel := work.PartOfTime(ctx, 3)
	defer cancel()
	failures := 1
	for failures < s.top() && s.solveLevel(climb, failures) {
		failures++
	}
	s.listed = s.solveLevel(ctx, s.top()) && s.levels[s.top()].floor == 1
	for failures < s.top() && s.solveLevel(ctx, failures) {
		failures++
	}
	// The assistant's bounds come by the clock. A finished search states its own, which repeat.
	for i, lost := 1, int64(0); i <= s.top() && ctx.Err() == nil; i++ {
		l := &s.levels[i]
		lost = max(lost, l.worst().lost)
		l.proved.Store(min(l.limit, max(lost, l.floor-1)))
	}
}

// prepare sets the limits, first sets and floors that do not depend on timing.
func (s *search) prepare(ctx context.Context) {
	o := newOutage(s.instance)
	if o.measure(); s.traffic.uniform && s.options.Fail == plan.FailLinks {
		for failures := 1; failures <= s.top() && ctx.Err() == nil; failures++ {
			if failures <= plan.LongestCurve || failures == s.top() {
				s.levels[failures].limit = min(s.ceiling, o.piecesBound(failures))
				s.prove(failures, s.levels[failures].limit)
			}
		}
	}
	// With failures to spare, losing everything may be possible, and searching for it is slow.
	const affordable = 1 << 26
	if failable := s.failable(); 4*s.top() >= len(failable) && len(failable)*len(s.graph.Edges) <= affordable {
		o.become(failable)
		if o.trim(); len(o.failed) <= s.top() {
			o.submit(&s.levels[len(o.failed)].ranking, firstRank)
		}
	}
	if s.options.Gap > 0 {
		s.setFloors(ctx)
	}
}

// setFloors spends the allowed gap. The floors come from a fixed amount of local search, not from
// the moving best, so the same plan comes out of every run.
func (s *search) setFloors(ctx context.Context) {
	const steps = 200
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		s.assistant.improver.step(firstRank)
	}
	for failures := 1; failures <= s.top() && ctx.Err() == nil; failures++ {
		l, known := &s.levels[failures], s.worst(failures).lost
		if l.size > 1 {
			known = l.entry(lastRank) - 1
		}
		allowed := int64(math.Floor(float64(s.traffic.given+known) * s.options.Gap * (1 - 1e-12)))
		l.floor = known + allowed + 1
	}
}

// solveLevel reports whether it finished the search for so many failures.
func (s *search) solveLevel(ctx context.Context, failures int) bool {
	if ctx.Err() != nil {
		return false
	}
	s.working.Store(int64(failures))
	l, below := &s.levels[failures], s.worst(failures-1)
	l.add(record{below.failed, below.lost, firstRank})
	// Extending the answers for fewer failures is cheap, and raises the bar for the full search.
	for added := 1; added <= 2 && added+1 < failures; added++ {
		if start := s.worst(failures - added).failed; len(start) > 0 {
			s.run(ctx, l, start, added, rank{added}, nil)
		}
	}
	open := &frontier{pending: l.limit, publish: func(bound int64) {
		s.prove(failures, max(bound, l.worst().lost, l.floor-1))
	}}
	return s.run(ctx, l, nil, failures, rank{3}, open)
}
