package lp

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// Status is how a solve ended.
type Status int

// The statuses.
const (
	Optimal    Status = iota
	AboveLimit        // the objective passed the limit; the duals say so
	Paused            // a long solve has done a stint; call Solve again
	Infeasible        // see Ray
	Unfinished        // stopped by the meter, or by numerical trouble; the duals still give a bound

	pivoted // one iteration is done
	drifted // the factors disagree with themselves
)

const (
	feasible       = 1e-7 // the most that a value may pass its bound
	smallestPivot  = 1e-8
	smallestWeight = 1e-6
	stint          = 300_000_000
	mostPauses     = 10_000 // so that a program that cycles does come to the limit on iterations
)

// Solve runs the dual simplex method, with steepest-edge pricing, until it is optimal or the
// objective passes limit.
func (p *Problem) Solve(limit float64) Status {
	if p.changed {
		p.refactor()
	}
	p.placeVariables()
	defer p.publish()
	cleanings, pause := 0, p.meter.Used()+stint
	// Cycling is unlikely with perturbed costs, but it must not become a hang.
	for iteration := range 1000 + 50*len(p.variables) {
		if iteration%8 == 7 && p.Objective() > limit {
			return AboveLimit
		}
		if p.meter.Used() > pause && iteration > 100 && p.pauses < mostPauses {
			p.pauses++
			return Paused
		}
		status := p.iterate()
		fresh := len(p.factor.updatePivots) == 0
		switch {
		case p.meter.Stopped():
			return Unfinished
		case status == drifted || status == Infeasible && !fresh || status == pivoted && p.factor.stale():
			p.publish()
			p.refactor()
			p.placeVariables()
		case status == Optimal && cleanings < 3 && p.strayed():
			cleanings++
			p.publish()
			p.changed = true // drops the shifts
			p.refactor()
			p.placeVariables()
		case status != pivoted:
			return status
		}
	}
	return Unfinished
}

// strayed reports whether tolerances have let the duals drift so far that their bound would suffer.
func (p *Problem) strayed() bool {
	loss := 0.0
	for j := range p.variables {
		v := &p.variables[j]
		if wrong := math.Abs(v.shift) + max(0, -float64(p.free[j])*p.reduced[j]); wrong > 0 {
			loss += wrong * (v.upper - v.lower)
		}
	}
	return loss > 1000*p.noise(0)
}

// snapshot is what a few iterations change.
type snapshot struct {
	variables      []variable
	value, reduced []float64
	free           []int8
	basis          []basic
}

// Probe estimates the objective with other bounds on a basic column, from a few iterations after
// an optimal Solve. It leaves the problem as it was. An infeasible program gives +Inf.
func (p *Problem) Probe(column int, lower, upper float64, iterations int, limit float64) float64 {
	s, updates, updateWork := &p.saved, len(p.factor.updatePivots), p.factor.updateWork
	s.variables, s.basis = append(s.variables[:0], p.variables...), append(s.basis[:0], p.basis...)
	s.value, s.reduced, s.free = append(s.value[:0], p.value...), append(s.reduced[:0], p.reduced...), append(s.free[:0], p.free...)
	p.SetBounds(column, lower, upper)
	if position := slices.IndexFunc(p.basis, func(b basic) bool { return b.variable == column }); position >= 0 {
		p.basis[position].lower, p.basis[position].upper = lower, upper
	}
	status := pivoted
	for i := 0; i < iterations && status == pivoted && !p.meter.Stopped() && (i%4 != 3 || p.Objective() <= limit); i++ {
		status = p.iterate()
	}
	objective := p.Objective()
	if status == Infeasible {
		objective = math.Inf(1)
	}
	p.variables, s.variables, p.basis, s.basis = s.variables, p.variables, s.basis, p.basis
	p.value, s.value, p.reduced, s.reduced, p.free, s.free = s.value, p.value, s.reduced, p.reduced, s.free, p.free
	p.factor.undo(updates)
	p.factor.updateWork = updateWork
	p.meter.Spend(4 * len(p.variables))
	return objective
}

func (p *Problem) iterate() Status {
	position, excess := p.chooseLeaving()
	if position < 0 {
		return Optimal
	}
	p.basis[position].weight = p.inverseRow(position)
	p.combineRows()
	direction := math.Copysign(1, excess)
	entering, flips := p.chooseEntering(direction, math.Abs(excess))
	if entering < 0 {
		p.ray = p.ray[:0]
		for _, value := range p.rho {
			p.ray = append(p.ray, direction*value)
		}
		return Infeasible
	}
	clear(p.column)
	p.subtractColumn(p.column, entering, -1)
	work := p.factor.solveRight(p.column)
	byColumn, byRow := p.column[position], p.alpha[entering]
	if disagree := math.Abs(byColumn-byRow) > 1e-7*math.Abs(byRow); disagree && len(p.factor.updatePivots) > 0 {
		return drifted
	} else if byColumn*byRow <= 0 || math.IsNaN(byColumn) {
		return Unfinished
	}
	p.moveDuals(entering, p.basis[position].variable)
	work += p.flip(flips) + p.factor.solveRight(p.rho)
	p.exchange(position, entering, direction > 0)
	p.meter.Spend(work + 3*len(p.variables) + 6*len(p.basis))
	return pivoted
}

// chooseLeaving returns the position of the most infeasible basic variable for its weight, and
// how far it is above its upper bound, or below its lower one as a negative number.
func (p *Problem) chooseLeaving() (position int, excess float64) {
	position, best := -1, 0.0
	for i := range p.basis {
		b := &p.basis[i]
		over := b.value - b.upper
		if over <= feasible {
			if over = b.value - b.lower; over >= -feasible {
				continue
			}
		}
		if over*over > best*b.weight {
			position, excess, best = i, over, over*over/b.weight
		}
	}
	return position, excess
}

// breakpoint is a nonbasic variable whose reduced cost reaches zero as the duals move.
type breakpoint struct {
	variable   int
	rate, room float64 // how fast it falls, and how far it is from zero
}

// chooseEntering is the bound-flipping ratio test, with Harris's tolerance. It passes breakpoints,
// whose variables flip to their other bound, while the leaving variable stays infeasible.
func (p *Problem) chooseEntering(direction, slope float64) (entering int, flips []breakpoint) {
	points, tolerance, reach := p.breakpoints[:0], p.noise(0)/1000, math.Inf(1)
	// The signs are unpredictable, so each variable is written, and kept by counting it.
	points, count, free := graph.Sized(points, len(p.alpha)), 0, p.free[:len(p.alpha)]
	for j, alpha := range p.alpha {
		rate, keep := direction*alpha*float64(free[j]), 0
		if rate > smallestPivot {
			keep = 1
		}
		points[count].variable, points[count].rate = j, rate
		count += keep
	}
	points = points[:count]
	for i := range points {
		point := &points[i]
		point.room = max(float64(free[point.variable])*p.reduced[point.variable], 0)
		if own := (point.room + tolerance) / point.rate; own < reach {
			reach = own
		}
	}
	p.breakpoints = points
	best := breakpoint{variable: -1}
	for passed := 0; passed < len(points); {
		start, largest, next := passed, breakpoint{}, math.Inf(1)
		for i := passed; i < len(points); i++ {
			point := points[i]
			if point.room/point.rate > reach {
				next = min(next, (point.room+tolerance)/point.rate)
				continue
			}
			points[i], points[passed] = points[passed], point
			passed++
			slope -= point.rate * (p.variables[point.variable].upper - p.variables[point.variable].lower)
			if point.rate > largest.rate {
				largest = point
			}
		}
		p.meter.Spend(3 * (len(points) - start))
		// A longer step is not worth a much smaller pivot.
		if largest.rate >= min(0.01*best.rate, 0.01) {
			best, flips = largest, points[:start]
		}
		if reach = next; slope <= feasible || passed == start {
			return best.variable, flips
		}
	}
	return -1, nil
}

func (p *Problem) moveDuals(entering, leaving int) {
	if float64(p.free[entering])*p.reduced[entering] < 0 {
		p.variables[entering].shift -= p.reduced[entering]
		p.reduced[entering] = 0
	}
	step, reduced := p.reduced[entering]/p.alpha[entering], p.reduced[:len(p.alpha)]
	for j, alpha := range p.alpha {
		reduced[j] -= step * alpha
	}
	reduced[entering], reduced[leaving] = 0, -step
}

// flip moves these variables to their other bounds, and returns the work.
func (p *Problem) flip(points []breakpoint) (work int) {
	if len(points) == 0 {
		return 0
	}
	clear(p.flipped)
	for _, point := range points {
		j := point.variable
		before := p.value[j]
		p.variables[j].atUpper = !p.variables[j].atUpper
		p.rest(j)
		p.subtractColumn(p.flipped, j, p.value[j]-before)
	}
	work = p.factor.solveRight(p.flipped)
	for i, change := range p.flipped {
		p.basis[i].value += change
	}
	return work + 2*len(p.basis)
}

// exchange pivots. It needs column solved, and rho solved once more for the weights.
func (p *Problem) exchange(position, entering int, toUpper bool) {
	leaving, pivot := p.basis[position], p.column[position]
	p.variables[leaving.variable].weight, p.variables[leaving.variable].atUpper = 0, toUpper
	p.rest(leaving.variable)
	step := (leaving.value - p.value[leaving.variable]) / pivot
	for i, a := range p.column {
		if a != 0 {
			b, ratio := &p.basis[i], a/pivot
			b.value -= step * a
			b.weight = max(b.weight+ratio*(ratio*leaving.weight-2*p.rho[i]), smallestWeight)
		}
	}
	v := &p.variables[entering]
	p.basis[position] = basic{entering, p.value[entering] + step, v.lower, v.upper, max(leaving.weight/(pivot*pivot), smallestWeight)}
	v.weight, p.free[entering] = 1, 0
	p.factor.update(position, p.column)
}
