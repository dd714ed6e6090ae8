package branch

import (
	"context"
	"math"

	"github.com/backhoe/backhoe/assess/internal/outage"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// Solve fills the curve, until it is proved or ctx ends. It climbs from one failure, since each point
// costs a fraction of the next and starts it off well. If the climb takes a third of the time, the
// point that was asked for gets its turn first.
func Solve(ctx context.Context, c *outage.Curve, rule Rule, limits plan.Limits) {
	s := newSearch(ctx, c, rule, limits)
	if s.MostFailures() == 0 {
		s.Listed = true
		return
	}
	s.prepare(ctx)
	defer outage.Every(turnLength, s.turns.schedule)()
	climb, cancel := work.PartOfTime(ctx, 3)
	defer cancel()
	failures := 1
	for failures < s.MostFailures() && s.solvePoint(climb, failures) {
		failures++
	}
	s.Listed = s.solvePoint(ctx, s.MostFailures()) && s.Points[s.MostFailures()].Floor == 1
	for failures < s.MostFailures() && s.solvePoint(ctx, failures) {
		failures++
	}
	// The heuristics' bounds come by the clock. A finished search states its own, which repeat.
	for i, lost := 1, int64(0); i <= s.MostFailures() && ctx.Err() == nil; i++ {
		l := &s.Points[i]
		lost = max(lost, l.Worst().Lost)
		l.Proved.Store(min(l.Limit, max(lost, l.Floor-1)))
	}
}

// prepare sets the limits, first sets and floors that do not depend on timing.
func (s *search) prepare(ctx context.Context) {
	o := outage.NewState(s.Instance)
	if o.Measure(); s.Traffic.Uniform && s.Risks.Shape == risk.SingleLinks {
		for failures := 1; failures <= s.MostFailures() && ctx.Err() == nil; failures++ {
			if failures <= plan.LongestCurve || failures == s.MostFailures() {
				s.Points[failures].Limit = min(s.Ceiling, o.PiecesBound(failures))
				s.Prove(failures, s.Points[failures].Limit)
			}
		}
	}
	// With failures to spare, losing everything may be possible, and searching for it is slow.
	const affordable = 1 << 26
	if failable := s.Failable(); 4*s.MostFailures() >= len(failable) && len(failable)*len(s.Graph.Edges) <= affordable {
		o.Become(failable)
		if o.Trim(); len(o.Failed) <= s.MostFailures() {
			o.Submit(&s.Points[len(o.Failed)].Ranking, outage.FirstRank)
		}
	}
	if s.gap > 0 {
		s.setFloors(ctx)
	}
}

// setFloors spends the allowed gap. The floors come from a fixed amount of local search, not from
// the moving best, so the same plan comes out of every run.
func (s *search) setFloors(ctx context.Context) {
	const steps = 200
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		s.turns.localSearch.Step(outage.FirstRank)
	}
	for failures := 1; failures <= s.MostFailures() && ctx.Err() == nil; failures++ {
		l, known := &s.Points[failures], s.Worst(failures).Lost
		if l.Size > 1 {
			known = l.Entry(outage.LastRank) - 1
		}
		allowed := int64(math.Floor(float64(s.Traffic.Given+known) * s.gap * (1 - 1e-12)))
		l.Floor = known + allowed + 1
	}
}

// solvePoint reports whether it finished the search for so many failures.
func (s *search) solvePoint(ctx context.Context, failures int) bool {
	if ctx.Err() != nil {
		return false
	}
	s.Working.Store(int64(failures))
	l, below := &s.Points[failures], s.Worst(failures-1)
	l.Add(outage.Record{Failed: below.Failed, Lost: below.Lost, Rank: outage.FirstRank})
	// Extending the answers for fewer failures is cheap, and raises the bar for the full search.
	for added := 1; added <= 2 && added+1 < failures; added++ {
		if start := s.Worst(failures - added).Failed; len(start) > 0 {
			s.run(ctx, l, start, added, outage.Rank{added}, nil)
		}
	}
	open := &openBound{pending: l.Limit, publish: func(bound int64) {
		s.Prove(failures, max(bound, l.Worst().Lost, l.Floor-1))
	}}
	return s.run(ctx, l, nil, failures, outage.Rank{3}, open)
}
