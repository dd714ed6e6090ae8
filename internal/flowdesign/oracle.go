package flowdesign

import (
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/work"
)

// oracle is one thread's separation and heuristics.
type oracle struct {
	*separator
	improver *improver
	annealer *branchcut.Annealer[design]
}

func newOracle(f *formulation, meter *work.Meter, seed uint64) *oracle {
	m := newImprover(f.Arcs, meter, seed)
	return &oracle{newSeparator(f, meter, seed), m, &branchcut.Annealer[design]{
		Schedule: branchcut.Schedule{Growth: 10, Longest: 200, LeastHeat: 0.05}, Meter: meter, Random: m.random, Neighbour: m.neighbour,
	}}
}

func (o *oracle) Separate(p branchcut.Point) []*branchcut.Cut { return o.separate(p, o.improver.Flow) }

func (s *separator) separate(p branchcut.Point, scratch *Flow) []*branchcut.Cut {
	if s.load(p); s.byAmount {
		s.separateAtNodes()
	}
	s.separateCovers()
	if p.Integral && len(s.cuts) == 0 {
		s.separateWhole(scratch)
	}
	return s.cuts
}

// separateWhole is exact for whole points: one more arc of a cut that is too narrow must be bought.
func (s *separator) separateWhole(f *Flow) {
	f.Reset(slices.DeleteFunc(slices.Clone(s.used), func(arc int) bool { return s.value[arc] == 0 }))
	if f.Fill() || s.meter.Stopped() {
		return
	}
	for _, arc := range f.Bought() {
		s.granted[arc] = s.Link(arc).Full - s.Link(arc).Free
	}
	s.cuts = append(s.cuts, s.cover(f.Side(), f.Reached, true, s.Units-f.Sent))
	clear(s.granted)
}

func (o *oracle) Round(p branchcut.Point) (branchcut.Solution, bool) {
	o.load(p)
	m, threshold := o.improver, []float64{1, 0.7, 0.45, 0.1}[o.random.IntN(4)]
	m.Reset(slices.DeleteFunc(slices.Clone(o.used), func(arc int) bool { return o.value[arc] < threshold }))
	d, ok := m.finish(func(arc int) float64 { return m.costOf(arc) * max(0.02, 1-1.5*o.value[arc]) }, o.random.Float64(), 300)
	return o.toColumns(d), ok
}

func (o *oracle) Improve(best branchcut.Solution) branchcut.Solution {
	return o.annealer.Turn(best, o.fromColumns, o.toColumns)
}
