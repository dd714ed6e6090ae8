package connectdesign

import (
	"context"
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// solveByCuts reduces the instance, finds a first design, and hands over to branch and cut.
func solveByCuts(ctx context.Context, whole *instance, limits plan.Limits, report option.Report) Outcome {
	meter := work.Until(ctx)
	in := whole.reduce(meter)
	if len(in.terminals) < 2 {
		return Outcome{}
	}
	best, bound := newRepairer(in, meter, limits.Seed).construct(), int64(0)
	if in.isTree() {
		in, best, bound = shrinkTree(in, best, limits, meter, report)
	}
	if bound >= branchcut.Cutoff(best.cost, limits.Gap) || meter.Stopped() {
		return in.outcome(best, bound)
	}
	f := newFormulation(in)
	model := f.model(best, meter)
	model.Bound = bound
	result := branchcut.Solve(ctx, model, option.Search(limits, report))
	return in.outcome(f.fromColumns(result.Best), result.Bound)
}

// shrinkTree alternates dual ascent from different roots, a tree on the arcs that it leaves free,
// and the removal of links that it proves too dear. That alone solves many instances.
func shrinkTree(in *instance, best solution, limits plan.Limits, meter *work.Meter, report option.Report) (*instance, solution, int64) {
	const mostRounds, patience = 40, 4
	var bound int64
	for round, fruitless := 0, 0; round < mostRounds && fruitless < patience && bound < branchcut.Cutoff(best.cost, limits.Gap); round++ {
		before := meter.Used()
		ascent := in.ascend(in.terminals[round*7919%len(in.terminals)], false, meter)
		bound = max(bound, ascent.bound)
		b := newRepairer(in, meter, limits.Seed+uint64(round))
		if guided, ok := b.guidedBy(ascent.saturated()); ok && guided.cost < best.cost {
			best = guided
		}
		if bound < best.cost {
			best = newAnnealer(b).Improve(best, meter.Used()-before)
		}
		if report("reducing", best.cost, min(bound, best.cost)); meter.Stopped() {
			break
		}
		gone := ascent.tooDear(best.cost)
		for _, l := range best.links {
			gone[l] = false
		}
		smaller := in.without(gone, nil)
		if fruitless++; len(smaller.links) < len(in.links)-len(in.links)/20 {
			fruitless = 0
		}
		in, best = smaller, smaller.translate(in, best)
	}
	return in, best, bound
}

// saturated gives a value near 1 to the links that have an arc of no reduced cost.
func (a *treeAscent) saturated() (links []linkValue) {
	for l := range a.paid {
		if min(a.reduced[2*l], a.reduced[2*l+1]) == 0 {
			links = append(links, linkValue{l, 0.9})
		}
	}
	return links
}

// translate renumbers a solution of an instance from which in differs only by links that it lacks.
func (in *instance) translate(from *instance, s solution) solution {
	var origins, links []int
	for _, l := range s.links {
		origins = append(origins, from.links[l].origin[0])
	}
	slices.Sort(origins)
	for l := range in.paid {
		if _, found := slices.BinarySearch(origins, in.links[l].origin[0]); found {
			links = append(links, l)
		}
	}
	return in.solutionOf(links)
}
