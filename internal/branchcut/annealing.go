package branchcut

import (
	"math"
	"math/rand/v2"

	"github.com/backhoe/backhoe/internal/work"
)

// Design is a problem's own form of a solution, as annealing sees it.
type Design interface {
	Cost() int64
	Size() int // how many things it buys
}

// Schedule says how an Annealer cools. Its lengths are in steps for each thing that the best design buys.
type Schedule struct {
	Growth, Longest int     // of a cycle
	LeastHeat       float64 // of a cycle, as a share of the most
}

// Annealer is simulated annealing in cycles of falling heat, each of which starts from the best design.
type Annealer[D Design] struct {
	Schedule
	Meter  *work.Meter
	Random *rand.Rand
	// Neighbour returns a design near this one, or false if it found none.
	Neighbour func(D) (D, bool)

	started       bool
	current, best D
	steps, length int // in this cycle
	heat          float64
}

// Improve goes on searching for so much work, and returns the best design that it knows.
func (a *Annealer[D]) Improve(known D, effort int64) D {
	if !a.started || known.Cost() < a.best.Cost() {
		a.started, a.best, a.current = true, known, known
	}
	for end := a.Meter.Used() + effort; a.Meter.Used() < end && a.Meter.Spend(500) && a.best.Cost() > 0; a.steps++ {
		if a.steps >= a.length {
			a.reheat()
		}
		next, ok := a.Neighbour(a.current)
		temperature := a.heat * (1 - float64(a.steps)/float64(a.length))
		if ok && float64(next.Cost()-a.current.Cost()) <= temperature*a.Random.ExpFloat64() {
			if a.current = next; next.Cost() < a.best.Cost() {
				a.best = next
			}
		}
	}
	return a.best
}

func (a *Annealer[D]) reheat() {
	size := a.best.Size()
	a.current, a.steps, a.length = a.best, 0, min(a.length+a.length/4+a.Growth*size, a.Longest*size)
	a.heat = float64(a.best.Cost()) / float64(size) * 0.6 * math.Pow(a.LeastHeat, a.Random.Float64())
}

// Turn is Oracle.Improve, given the conversions between designs and columns.
func (a *Annealer[D]) Turn(best Solution, fromColumns func(Solution) D, toColumns func(D) Solution) Solution {
	const effort = 500_000
	if found := a.Improve(fromColumns(best), effort); found.Cost() < best.Cost {
		return toColumns(found)
	}
	return best
}

// Noise returns a number from 0 to 1 that looks random, but is fixed for an item and a salt.
func Noise(item int, salt uint64) float64 {
	x := (uint64(item) + salt) * 0x9e3779b97f4a7c15
	return float64((x^x>>32)*0xbf58476d1ce4e5b9>>11) / (1 << 53)
}
