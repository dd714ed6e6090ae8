package flowdesign

import (
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/work"
)

// margin is the share by which a point must fall short for a row to be worth making.
const margin = 0.01

// separator finds violated covers. Doing that exactly is hard, so it sweeps a few kinds of narrow
// cuts from one end to the other, and gives each the cover that suits it best.
type separator struct {
	*formulation
	meter  *work.Meter
	random *rand.Rand
	point  branchcut.Point
	used   []int // the arcs with any value or free capacity
	value  []float64
	cuts   []*branchcut.Cut

	net      flow.Network
	granted  []int // per arc: the units that the cover in hand takes for granted
	crossing []int
}

func newSeparator(f *formulation, meter *work.Meter, seed uint64) *separator {
	return &separator{
		formulation: f, meter: meter, random: rand.New(rand.NewPCG(seed, 1)),
		value: make([]float64, len(f.Ends)), granted: make([]int, len(f.Ends)),
	}
}

func (s *separator) load(p branchcut.Point) {
	s.point, s.cuts, s.used = p, nil, s.used[:0]
	clear(s.value)
	for _, j := range p.Support {
		if j < len(s.arcOf) {
			s.value[s.arcOf[j]] += p.Value[j]
		}
	}
	for arc, value := range s.value {
		if value > 0 || s.Link(arc).Free > 0 {
			s.used = append(s.used, arc)
		}
	}
	s.meter.Spend(4 * len(s.value))
}

// share returns what an arc adds to a cover that lacks so many units, beyond those granted to it.
func (s *separator) share(arc, granted, lacking int) (units float64) {
	for j := s.first[arc]; j < s.first[arc+1] && s.value[arc] > 0; j++ {
		units += s.point.Value[j] * float64(min(max(s.gain(j)-granted, 0), lacking))
	}
	return units
}

func (s *separator) separateCovers() {
	const mostSweeps = 4
	for sweep := 0; sweep < mostSweeps && s.meter.Spend(0); sweep++ {
		lacking := 1 + s.random.IntN(s.Units)
		switch sweep {
		case 0:
			lacking = 1
		case 1:
			lacking = max(1, s.Units-1)
		}
		// Arcs of high value are likely to be granted, and then add nothing of their own.
		ceiling := 0.2 + 0.8*s.random.Float64()
		s.sweep(s.random.IntN(2) == 0, func(arc int) float64 {
			link := s.Link(arc)
			if link.Full-link.Free == 1 && lacking < s.Units {
				return float64(link.Free) + min(s.value[arc], ceiling)
			}
			return float64(link.Free) + s.share(arc, 0, lacking)
		})
	}
}

// sweep moves a minimum cut from one end to the other, a node at a time, and weighs each on the way.
func (s *separator) sweep(fromSource bool, capacity func(arc int) float64) {
	start, goal := s.Sink, s.Source
	if fromSource {
		start, goal = goal, start
	}
	s.net.Reset(s.Nodes)
	s.net.Reserve(len(s.used))
	for _, arc := range s.used {
		if e := s.Ends[arc]; fromSource {
			s.net.Connect(e.V, e.U, capacity(arc), 0)
		} else {
			s.net.Connect(e.U, e.V, capacity(arc), 0)
		}
	}
	s.net.Sweep(start, goal, float64(s.Units)+1, s.random, func(side []int, inSide func(int) bool, crossing []int) bool {
		s.crossing = s.crossing[:0]
		for _, pair := range crossing {
			s.crossing = append(s.crossing, s.used[pair])
		}
		if lacking, violated := s.weigh(s.crossing, s.Units, 1); violated {
			s.cuts = append(s.cuts, s.cover(side, inSide, fromSource, lacking))
		}
		for _, arc := range s.crossing {
			s.granted[arc] = 0
		}
		return s.meter.Spend(s.net.Work() + 200*len(crossing))
	})
}

// weigh grants units to arcs of a cut, greedily, and stops where the point falls shortest of the rest.
// The cut must carry so many units, with this probability. It leaves the grants in granted.
func (s *separator) weigh(arcs []int, units int, probability float64) (lacking int, violated bool) {
	for _, arc := range arcs {
		units -= s.Link(arc).Free
	}
	worst, kept := margin, 0
	var grants [][2]int
	for units > 0 {
		supplied, next, step, most := 0.0, -1, 0, 0.0
		for _, arc := range arcs {
			own := s.share(arc, s.granted[arc], units)
			supplied += own
			size := 1
			if !s.byAmount {
				size = s.Link(arc).Full - s.Link(arc).Free - s.granted[arc]
			}
			if size == 0 || size >= units {
				continue
			}
			if saved := (s.share(arc, s.granted[arc], units-size) - s.share(arc, s.granted[arc]+size, units-size)) / float64(size); saved > most {
				next, step, most = arc, size, saved
			}
		}
		if shortfall := probability - supplied/float64(units); shortfall > worst {
			worst, kept, lacking = shortfall, len(grants), units
		}
		if next < 0 {
			break
		}
		s.granted[next] += step
		grants, units = append(grants, [2]int{next, step}), units-step
	}
	for _, grant := range grants[kept:] {
		s.granted[grant[0]] -= grant[1]
	}
	return lacking, lacking > 0
}

// cover is the row for the arcs that leave a side with the source, or enter one with the sink.
func (s *separator) cover(side []int, inSide func(int) bool, leaving bool, lacking int) *branchcut.Cut {
	var entries []lp.Entry
	for _, v := range side {
		for _, step := range s.Adjacent.Around(v) {
			if (s.Ends[step.Edge].U == v) == leaving && !inSide(step.To) {
				entries = s.supply(entries, step.Edge, lacking)
			}
		}
	}
	s.meter.Spend(15 * len(side))
	return reduced(entries, lacking)
}

func (s *separator) supply(entries []lp.Entry, arc, lacking int) []lp.Entry {
	for j := s.first[arc]; j < s.first[arc+1]; j++ {
		if units := min(s.gain(j)-s.granted[arc], lacking); units > 0 && !s.point.Dead[j] {
			entries = append(entries, branchcut.Entry(j, units))
		}
	}
	return entries
}

// reduced divides a cover by the common factor of its coefficients, rounding up.
func reduced(entries []lp.Entry, least int) *branchcut.Cut {
	var factor int32
	for _, e := range entries {
		for rest := e.Coefficient; rest != 0; {
			factor, rest = rest, factor%rest
		}
	}
	factor = max(factor, 1)
	for i := range entries {
		entries[i].Coefficient /= factor
	}
	return branchcut.AtLeast(entries, int64((least+int(factor)-1)/int(factor)))
}

// separateAtNodes makes covers for single nodes: if so many units leave on one arc, they came in,
// and the other way round. Amounts of over half the flow exclude one another, and count together.
func (s *separator) separateAtNodes() {
	var own, other []int
	for v := range s.Nodes {
		if v == s.Source || v == s.Sink || !slices.ContainsFunc(s.Adjacent.Around(v), func(step graph.Step) bool { return s.value[step.Edge] > 0 }) {
			continue
		}
		for _, leaving := range []bool{true, false} {
			own, other = own[:0], other[:0]
			for _, step := range s.Adjacent.Around(v) {
				if (s.Ends[step.Edge].U == v) == leaving {
					own = append(own, step.Edge)
				} else {
					other = append(other, step.Edge)
				}
			}
			for units := 1; units <= s.Units; units++ {
				if 2*units > s.Units {
					s.require(own, units, other)
				}
				for i, arc := range own {
					if s.share(arc, units-1, 1) > margin {
						s.require(own[i:i+1], units, slices.DeleteFunc(slices.Clone(other), func(back int) bool { return s.Ends[back].Other(v) == s.Ends[arc].Other(v) }))
					}
				}
			}
		}
		s.meter.Spend(300 * s.Units)
	}
}

// require makes the cover which says that feeders carry so many units if one of arcs does.
func (s *separator) require(arcs []int, units int, feeders []int) {
	probability := 0.0
	for _, arc := range arcs {
		probability += s.share(arc, units-1, 1)
	}
	if probability <= margin {
		return
	}
	if lacking, violated := s.weigh(feeders, units, probability); violated {
		var entries []lp.Entry
		for _, arc := range feeders {
			entries = s.supply(entries, arc, lacking)
		}
		for _, arc := range arcs {
			for j := s.first[arc] + units - 1; j < s.first[arc+1]; j++ {
				entries = append(entries, branchcut.Entry(j, -lacking))
			}
		}
		s.cuts = append(s.cuts, branchcut.AtLeast(entries, 0))
	}
	for _, arc := range feeders {
		s.granted[arc] = 0
	}
}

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
