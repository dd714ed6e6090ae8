package rings

import (
	"math"
	"math/bits"

	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/work"
)

// master is the linear program with a column for each ring. Its rows say that each demand is
// carried, that each node is on as many rings as counting demands, and how many rings there are.
// It only steers: bounds come from its duals, rounded, and a complete search for rings.
type master struct {
	*instance
	program    *lp.Problem
	nodeBounds []int
	terms      [][]lp.Term // per row
	columns    int
	most       float64 // of any column; never reached
}

// lpScale makes the program's units small enough for its perturbation not to matter.
const lpScale = 1000

func newMaster(in *instance, adms int, meter *work.Meter) *master {
	m := &master{instance: in, program: lp.New(meter, []int64{4 * lpScale}), nodeBounds: in.nodeBounds(in.pairTotals()), most: float64(adms)}
	m.terms = make([][]lp.Term, len(in.demands)+in.nodes+1)
	for range in.demands {
		m.program.AddRow(nil, 1, 100*m.most)
	}
	for _, least := range m.nodeBounds {
		m.program.AddRow(nil, float64(least), 100*m.most)
	}
	m.program.AddRow(nil, float64(in.fewestRings()), min(float64(in.maxRings), 100*m.most))
	// A dear way to meet each row, so that the program is always feasible. For a node it is an idle
	// ADM, which keeps its price from going below 0.
	for row := range m.terms {
		cost := m.most
		if row >= len(in.demands) && row < len(m.terms)-1 {
			cost = 1
		}
		m.terms[row] = []lp.Term{{Column: m.addColumn(cost), Coefficient: 1}}
	}
	return m
}

func (m *master) addColumn(adms float64) int32 {
	m.program.AddColumns([]lp.Column{{Cost: lpScale * adms, Upper: m.most, Key: uint64(m.columns)}})
	m.columns++
	return int32(m.columns - 1)
}

func (m *master) add(nodes uint64, parts []part) {
	column := m.addColumn(float64(bits.OnesCount64(nodes)))
	enter := func(row int, coefficient float64) {
		m.terms[row] = append(m.terms[row], lp.Term{Column: column, Coefficient: float32(coefficient)})
	}
	for _, p := range parts {
		enter(p.demand, float64(p.amount)/float64(m.demands[p.demand].amount))
	}
	for ; nodes != 0; nodes &= nodes - 1 {
		enter(len(m.demands)+bits.TrailingZeros64(nodes), 1)
	}
	enter(len(m.terms)-1, 1)
}

// solve returns the duals as prices, and the objective in ADMs.
func (m *master) solve() (p prices, objective float64, ok bool) {
	for row, terms := range m.terms {
		m.program.SetRow(row, terms)
	}
	status := lp.Paused
	for status == lp.Paused {
		status = m.program.Solve(math.Inf(1))
	}
	objective = m.program.Objective() / lpScale
	duals := m.program.Duals()
	whole := func(row int, low, high float64) int64 {
		if y := duals[row] / lpScale; y > low {
			return int64(min(y, high) * one)
		}
		return int64(low * one)
	}
	for demand := range m.demands {
		p.worth = append(p.worth, whole(demand, 0, m.most))
		p.base += p.worth[demand]
	}
	for v, least := range m.nodeBounds {
		discount := whole(len(m.demands)+v, 0, 1)
		p.node, p.base = append(p.node, one-discount), p.base+discount*int64(least)
	}
	lowest, rings := 0.0, m.fewestRings()
	if m.maxRings < unlimited {
		lowest = -m.most * float64(len(m.terms))
	}
	if p.rebate = whole(len(m.terms)-1, lowest, m.most); p.rebate < 0 {
		rings = m.maxRings
	}
	p.base += p.rebate * int64(rings)
	return p, objective, status == lp.Optimal
}

// shed removes most of the columns that are not in use, once there are many.
func (m *master) shed() {
	rows := len(m.terms)
	if m.columns < 6*rows+500 {
		return
	}
	place, kept := make([]int32, m.columns), int32(0)
	for column := range place {
		if place[column] = -1; column < rows || column >= m.columns-2*rows || m.program.ColumnWeight(column) != 0 {
			place[column] = kept
			kept++
		}
	}
	m.program.RemoveColumns(func(column int) bool { return place[column] < 0 })
	for row, terms := range m.terms {
		m.terms[row] = nil
		for _, t := range terms {
			if t.Column = place[t.Column]; t.Column >= 0 {
				m.terms[row] = append(m.terms[row], t)
			}
		}
	}
	m.columns = int(kept)
}
