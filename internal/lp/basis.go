package lp

import (
	"math"

	"github.com/backhoe/backhoe/internal/graph"
)

// scratch is the solver's work space.
type scratch struct {
	rho, ray, column, flipped []float64 // by row
	alpha                     []float64 // by variable
	breakpoints               []breakpoint
	basicColumns              []int32
	tight                     []bool
}

// refactor factorises the basis that the variables' weights describe, and repairs it if it is none.
func (p *Problem) refactor() {
	if p.changed {
		p.resize()
	}
	p.basicColumns, p.tight = p.basicColumns[:0], p.tight[:0]
	for j := range p.variables {
		if isBasic := p.variables[j].weight != 0; j >= p.columns {
			p.tight = append(p.tight, !isBasic)
		} else if isBasic {
			p.basicColumns = append(p.basicColumns, int32(j))
		}
	}
	p.meter.Spend(p.factor.build(&p.byColumn, p.basicColumns, p.tight))
	for row := range p.basis {
		p.basis[row].variable = p.columns + row
	}
	for c, column := range p.basicColumns {
		if position := p.factor.position[c]; position != graph.None {
			p.basis[position].variable = int(column)
		} else {
			p.variables[column].weight = 0
		}
	}
	for position := range p.basis {
		v := &p.variables[p.basis[position].variable]
		if v.weight <= 0 {
			// With no basic column, 1 is exact; and after a stop, nothing matters.
			if v.weight = 1; len(p.basicColumns) > 0 && !p.meter.Stopped() {
				v.weight = Weight(p.inverseRow(position))
			}
		}
		p.basis[position].weight = float64(v.weight)
	}
	p.computeReducedCosts()
}

func (p *Problem) resize() {
	rows, all := len(p.rows), len(p.variables)
	p.changed, p.basis = false, graph.Sized(p.basis, rows)
	p.rho, p.column, p.flipped = graph.Sized(p.rho, rows), graph.Sized(p.column, rows), graph.Sized(p.flipped, rows)
	p.value, p.reduced, p.alpha = graph.Sized(p.value, all), graph.Sized(p.reduced, all), graph.Sized(p.alpha, all)
	p.free = graph.Sized(p.free, all)
	for j := range p.variables {
		p.variables[j].shift = 0
	}
	p.byColumn.expect(p.columns)
	for _, terms := range p.rows {
		for _, t := range terms {
			p.byColumn.count(t.Column)
		}
	}
	p.byColumn.allot()
	for row, terms := range p.rows {
		for _, t := range terms {
			p.byColumn.put(t.Column, int32(row), float64(t.Coefficient))
		}
	}
	p.meter.Spend(4*len(p.byColumn.entries) + 2*all)
}

// inverseRow sets rho to a row of the inverse basis, and returns its squared norm.
func (p *Problem) inverseRow(position int) (norm float64) {
	clear(p.rho)
	p.rho[position] = 1
	p.meter.Spend(p.factor.solveLeft(p.rho))
	for _, value := range p.rho {
		norm += value * value
	}
	return max(norm, smallestWeight)
}

// combineRows sets alpha to the rows, with their slacks, times rho.
func (p *Problem) combineRows() {
	alpha, work := p.alpha, len(p.alpha)
	clear(alpha)
	for row, multiple := range p.rho {
		if math.Abs(multiple) <= tiny {
			continue
		}
		alpha[p.columns+row] = multiple
		for _, t := range p.rows[row] {
			alpha[t.Column] += multiple * float64(t.Coefficient)
		}
		work += len(p.rows[row])
	}
	p.meter.Spend(work)
}

func (p *Problem) computeReducedCosts() {
	p.Duals()
	p.combineRows()
	for j := range p.variables {
		p.reduced[j] = p.variables[j].cost + p.variables[j].shift - p.alpha[j]
	}
}

// placeVariables puts each nonbasic variable at the bound that its reduced cost asks for, which
// makes the basis dual feasible, and computes the basic values. An error too small to be worth a
// move is absorbed in the cost.
func (p *Problem) placeVariables() {
	clear(p.column)
	slight := p.noise(0) / 10
	for j := range p.variables {
		v := &p.variables[j]
		if p.free[j] = 0; v.weight != 0 {
			p.reduced[j] = 0
			continue
		}
		if math.Abs(p.reduced[j]) > slight {
			v.atUpper = p.reduced[j] < 0
		} else if j >= p.columns {
			v.atUpper = true // the row's lower bound
		}
		if p.rest(j); float64(p.free[j])*p.reduced[j] < 0 {
			v.shift -= p.reduced[j]
			p.reduced[j] = 0
		}
		if p.value[j] != 0 {
			p.subtractColumn(p.column, j, p.value[j])
		}
	}
	p.meter.Spend(p.factor.solveRight(p.column) + 6*len(p.variables))
	for position := range p.basis {
		b := &p.basis[position]
		b.value, b.lower, b.upper = p.column[position], p.variables[b.variable].lower, p.variables[b.variable].upper
	}
}

// rest sets a nonbasic variable's value and freedom from the bound that it is at.
func (p *Problem) rest(j int) {
	v := &p.variables[j]
	if p.value[j], p.free[j] = v.lower, 1; v.atUpper {
		p.value[j], p.free[j] = v.upper, -1
	}
	if v.lower == v.upper {
		p.free[j] = 0
	}
}

func (p *Problem) subtractColumn(from []float64, j int, times float64) {
	if j >= p.columns {
		from[j-p.columns] -= times
		return
	}
	subtract(from, times, p.byColumn.vector(j))
}

// publish copies the basic variables' values and weights to where the caller reads them.
func (p *Problem) publish() {
	for _, b := range p.basis {
		p.value[b.variable], p.variables[b.variable].weight = b.value, Weight(min(b.weight, math.MaxFloat32))
	}
}
