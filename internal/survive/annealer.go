package survive

import (
	"math"
	"slices"
)

// annealer is a local search by ruin and recreate, with simulated annealing in cycles that start
// from the best design.
type annealer struct {
	*builder
	current, best solution
	steps, length int // in this cycle
	heat          float64

	ruined []int
	recent []bool // per link: ruined in this step
	salt   uint64
}

func newAnnealer(b *builder) *annealer {
	return &annealer{builder: b, recent: make([]bool, b.paid), best: solution{cost: math.MaxInt64}}
}

// improve searches for so much work, and returns the best design that it knows.
func (a *annealer) improve(known solution, effort int64) solution {
	if known.cost < a.best.cost {
		a.best, a.current = known, known
	}
	for end := a.meter.Used() + effort; a.meter.Used() < end && a.meter.Spend(500) && len(a.best.links) > 0; a.steps++ {
		if a.steps >= a.length {
			a.current, a.steps = a.best, 0
			a.length = min(a.length+a.length/4+20*len(a.best.links), 400*len(a.best.links))
			a.heat = float64(a.best.cost) / float64(len(a.best.links)) * 0.6 * math.Pow(0.1, a.random.Float64())
		}
		next, ok := a.neighbour()
		temperature := a.heat * (1 - float64(a.steps)/float64(a.length))
		if ok && float64(next.cost-a.current.cost) <= temperature*a.random.ExpFloat64() {
			if a.current = next; next.cost < a.best.cost {
				a.best = next
			}
		}
	}
	return a.best
}

func (a *annealer) neighbour() (solution, bool) {
	a.start(a.current.links)
	a.ruin()
	noise, penalty := 0.5*a.random.Float64()*a.random.Float64(), []float64{1, 1.5, 3, 50}[a.random.IntN(4)]
	a.salt = a.random.Uint64()
	a.paths.markup = func(l int) float64 {
		if a.recent[l] {
			return penalty
		}
		return 1 + noise*a.draw(l)
	}
	ok := a.complete()
	a.paths.markup = nil
	for _, l := range a.ruined {
		a.recent[l] = false
	}
	if ok {
		// What was there before goes first, or the step would just be undone.
		old := len(a.current.links)
		a.prune(func(l int) float64 {
			if slices.Contains(a.bought[old:], l) {
				return a.costOf(l) * 0.3
			}
			return a.costOf(l) * (1 + noise*a.draw(l))
		})
	}
	return a.solution(), ok && !a.meter.Stopped()
}

// draw returns a number from 0 to 1 that is fixed for a link during one step.
func (a *annealer) draw(l int) float64 {
	x := (uint64(l) + a.salt) * 0x9e3779b97f4a7c15
	return float64((x^x>>32)*0xbf58476d1ce4e5b9>>11) / (1 << 53)
}

// ruin drops key paths along a short random walk over cheap links, and may buy a link of the walk.
func (a *annealer) ruin() {
	a.ruined = a.ruined[:0]
	first := a.links[a.current.links[a.random.IntN(len(a.current.links))]]
	at := []int{first.U, first.V}[a.random.IntN(2)]
	wanted, buying := 1+a.random.IntN(1+a.random.IntN(8)), a.random.IntN(3) == 0
	for step := 0; step < 4*wanted && len(a.ruined) < 3*wanted; step++ {
		around := a.graph.Around(at)
		next := around[min(int(a.random.ExpFloat64()*3), a.random.IntN(len(around))+len(around)/2, len(around)-1)]
		if step < wanted || len(a.ruined) == 0 {
			a.dropAt(at, a.random.IntN(3) == 0)
		}
		if buying && next.Edge < a.paid && !a.recent[next.Edge] && !a.present[next.Edge] {
			a.buy(next.Edge)
			buying = !a.isTerminal[next.To] && a.degree[next.To] == 1
		}
		at = next.To
	}
	if a.random.IntN(2) == 0 {
		a.strip()
	}
}

// dropAt drops one key path at v, or all.
func (a *annealer) dropAt(v int, all bool) {
	var here []int
	for pair := range a.net.Pairs(v) {
		if l := a.linkOf[pair]; l >= 0 && l < a.paid && a.present[l] {
			here = append(here, l)
		}
	}
	if !all && len(here) > 0 {
		here = here[a.random.IntN(len(here)):][:1]
	}
	for _, l := range here {
		if !a.present[l] {
			continue
		}
		for _, part := range a.keyPathOf(l).links {
			a.sell(part)
			a.ruined, a.recent[part] = append(a.ruined, part), true
		}
	}
}
