package flowdesign

import (
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/work"
)

// cutsAndHeuristics is what one thread of branch and cut asks for rows and for designs.
type cutsAndHeuristics struct {
	*separator
	improver *improver
	annealer *branchcut.Annealer[design]
}

func newCutsAndHeuristics(f *formulation, meter *work.Meter, seed uint64) *cutsAndHeuristics {
	m := newImprover(f.Arcs, meter, seed)
	return &cutsAndHeuristics{newSeparator(f, meter, seed), m, &branchcut.Annealer[design]{
		Schedule: branchcut.Schedule{Growth: 10, Longest: 200, LeastHeat: 0.05}, Meter: meter, Random: m.random, Neighbour: m.neighbour,
	}}
}

func (o *cutsAndHeuristics) Separate(p branchcut.Point) []*branchcut.Cut {
	return o.separate(p, o.improver.Flow)
}

func (o *cutsAndHeuristics) Round(p branchcut.Point) (branchcut.Solution, bool) {
	o.load(p)
	m, threshold := o.improver, []float64{1, 0.7, 0.45, 0.1}[o.random.IntN(4)]
	m.Reset(slices.DeleteFunc(slices.Clone(o.used), func(arc int) bool { return o.value[arc] < threshold }))
	d, ok := m.finish(func(arc int) float64 { return m.costOf(arc) * max(0.02, 1-1.5*o.value[arc]) }, o.random.Float64(), 300)
	return o.toColumns(d), ok
}

func (o *cutsAndHeuristics) Improve(best branchcut.Solution) branchcut.Solution {
	return o.annealer.Turn(best, o.fromColumns, o.toColumns)
}
