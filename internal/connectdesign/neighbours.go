package connectdesign

import (
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
)

// neighbourMaker makes the neighbours for annealing, by ruin and recreate.
type neighbourMaker struct {
	*repairer
	ruined []int
	recent []bool // per link: ruined in this step
}

func newAnnealer(b *repairer) *branchcut.Annealer[solution] {
	r := &neighbourMaker{repairer: b, recent: make([]bool, b.paid)}
	return &branchcut.Annealer[solution]{
		Schedule: branchcut.Schedule{Growth: 20, Longest: 400, LeastHeat: 0.1}, Meter: b.meter, Random: b.random, Neighbour: r.neighbour,
	}
}

func (r *neighbourMaker) neighbour(current solution) (solution, bool) {
	r.start(current.links)
	r.ruin(current)
	noise, penalty := 0.5*r.random.Float64()*r.random.Float64(), []float64{1, 1.5, 3, 50}[r.random.IntN(4)]
	salt := r.random.Uint64()
	r.paths.markup = func(l int) float64 {
		if r.recent[l] {
			return penalty
		}
		return 1 + noise*branchcut.Noise(l, salt)
	}
	ok := r.complete()
	r.paths.markup = nil
	for _, l := range r.ruined {
		r.recent[l] = false
	}
	if ok {
		// What was there before goes first, or the step would just be undone.
		old := len(current.links)
		r.prune(func(l int) float64 {
			if slices.Contains(r.bought[old:], l) {
				return r.costOf(l) * 0.3
			}
			return r.costOf(l) * (1 + noise*branchcut.Noise(l, salt))
		})
	}
	return r.solution(), ok && !r.meter.Stopped()
}

// ruin drops key paths along a short random walk over cheap links, and may buy a link of the walk.
func (r *neighbourMaker) ruin(current solution) {
	r.ruined = r.ruined[:0]
	first := r.links[current.links[r.random.IntN(len(current.links))]]
	at := []int{first.U, first.V}[r.random.IntN(2)]
	wanted, buying := 1+r.random.IntN(1+r.random.IntN(8)), r.random.IntN(3) == 0
	for step := 0; step < 4*wanted && len(r.ruined) < 3*wanted; step++ {
		around := r.graph.Around(at)
		next := around[min(int(r.random.ExpFloat64()*3), r.random.IntN(len(around))+len(around)/2, len(around)-1)]
		if step < wanted || len(r.ruined) == 0 {
			r.dropAt(at, r.random.IntN(3) == 0)
		}
		if buying && next.Edge < r.paid && !r.recent[next.Edge] && !r.present[next.Edge] {
			r.buy(next.Edge)
			buying = !r.isTerminal[next.To] && r.degree[next.To] == 1
		}
		at = next.To
	}
	if r.random.IntN(2) == 0 {
		r.strip()
	}
}

// dropAt drops one key path at v, or all.
func (r *neighbourMaker) dropAt(v int, all bool) {
	var here []int
	for pair := range r.net.Pairs(v) {
		if l := r.linkOf[pair]; l >= 0 && l < r.paid && r.present[l] {
			here = append(here, l)
		}
	}
	if !all && len(here) > 0 {
		here = here[r.random.IntN(len(here)):][:1]
	}
	for _, l := range here {
		if !r.present[l] {
			continue
		}
		for _, part := range r.keyPathOf(l).links {
			r.sell(part)
			r.ruined, r.recent[part] = append(r.ruined, part), true
		}
	}
}
