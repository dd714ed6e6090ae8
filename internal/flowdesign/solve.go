package flowdesign

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// Result is a purchase and a true lower bound on any.
type Result struct {
	Purchase
	Bound int64
}

// Solve improves on a purchase that is enough, and proves it, block by block. Small blocks go
// first, and no block but the last may take more than half of the time that is left.
func (p *Problem) Solve(ctx context.Context, start Purchase, limits plan.Limits, report option.Report) Result {
	parts := p.Split()
	slices.SortStableFunc(parts, func(a, b *Part) int { return len(a.Links) - len(b.Links) })
	owned := make([]bool, len(p.Links))
	for _, l := range start.Links {
		owned[l] = true
	}
	var cost, bound int64
	results := make([]Result, len(parts))
	for i, part := range parts {
		results[i] = part.restrict(owned)
		cost += results[i].Cost
	}
	var links []int
	for i, part := range parts {
		share, cancel := ctx, func() {}
		if i < len(parts)-1 {
			share, cancel = work.PartOfTime(ctx, 2)
		}
		cost -= results[i].Cost
		result := part.solveBlock(share, results[i], limits, func(stage string, ownCost, ownBound int64) {
			report(fmt.Sprintf("block %d of %d, %s", i+1, len(parts), stage), cost+ownCost, bound+ownBound)
		})
		cancel()
		cost, bound, links = cost+result.Cost, bound+result.Bound, append(links, part.Lift(result.Links)...)
	}
	return Result{p.PurchaseOf(links), bound}
}

// restrict returns the part's links that a purchase for the whole has bought entirely.
func (p *Part) restrict(owned []bool) (r Result) {
	for l, origin := range p.origin {
		if !slices.ContainsFunc(origin, func(whole int) bool { return !owned[whole] }) {
			r.Links, r.Cost = append(r.Links, l), r.Cost+p.Links[l].Cost
		}
	}
	return r
}

func (p *Part) solveBlock(ctx context.Context, start Result, limits plan.Limits, report option.Report) Result {
	if start.Cost == 0 || len(p.Links) == 1 && p.Links[0].Free < p.Units {
		return Result{start.Purchase, start.Cost}
	}
	arcs := p.Arcs()
	first := newImprover(arcs, work.Until(ctx), limits.Seed)
	first.Reset(arcs.Of(start.Links))
	best, ok := first.finish(first.costOf, 0, math.MaxInt)
	if !ok {
		return start
	}
	f := newFormulation(arcs, arcs.suitsAmounts())
	model := branchcut.Model{Columns: f.columns(), Start: f.toColumns(best), NewOracle: func(meter *work.Meter, seed uint64) branchcut.Oracle {
		return newCutsAndHeuristics(f, meter, seed)
	}}
	if f.byAmount {
		model.Cuts = f.conservation()
	}
	search := option.Search(limits, report)
	search.Major = p.Major
	result := branchcut.Solve(ctx, model, search)
	purchase := arcs.Buy(f.fromColumns(result.Best).arcs)
	return Result{purchase, min(result.Bound, purchase.Cost)}
}

// Of returns the arcs of these links.
func (a *Arcs) Of(links []int) (arcs []int) {
	for _, l := range links {
		first, _ := slices.BinarySearch(a.LinkOf, l)
		for arc := first; arc < len(a.LinkOf) && a.LinkOf[arc] == l; arc++ {
			arcs = append(arcs, arc)
		}
	}
	return arcs
}
