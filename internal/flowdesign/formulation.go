package flowdesign

import (
	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/lp"
)

// formulation is the integer program. Its main rows are covers: if a cut is too narrow even with
// some of its arcs, the others must make up the rest.
//
// Where links carry something for free, narrow cuts have few arcs, and there is a column for each
// arc and nothing else. Where nothing is free, every cut is narrow and covers alone converge too
// slowly. Then there is a column for each arc and exact amount of flow, and flow is conserved.
type formulation struct {
	*Arcs
	byAmount bool
	first    []int // per arc, its first column; and the number of columns
	arcOf    []int
}

func newFormulation(a *Arcs, byAmount bool) *formulation {
	f := &formulation{Arcs: a, byAmount: byAmount, first: make([]int, 0, len(a.Ends)+1), arcOf: make([]int, 0, len(a.Ends))}
	for arc := range a.Ends {
		count := min(1, a.Link(arc).Full-a.Link(arc).Free)
		if byAmount {
			count = a.Link(arc).Full
		}
		f.first = append(f.first, len(f.arcOf))
		for range count {
			f.arcOf = append(f.arcOf, arc)
		}
	}
	f.first = append(f.first, len(f.arcOf))
	return f
}

// suitsAmounts reports whether nothing is free, and a column for each amount is affordable.
func (a *Arcs) suitsAmounts() bool {
	const mostColumns = 1_000_000
	columns := 0
	for arc := range a.Ends {
		if columns += a.Link(arc).Full; a.Link(arc).Free > 0 {
			return false
		}
	}
	return columns <= mostColumns
}

// gain returns the units that a column lets through beyond the free ones.
func (f *formulation) gain(column int) int {
	arc := f.arcOf[column]
	if f.byAmount {
		return column - f.first[arc] + 1
	}
	return f.Link(arc).Full - f.Link(arc).Free
}

func (f *formulation) columns() []branchcut.Column {
	// Pricing costs more than it saves, unless there are very many amounts.
	const mostActive = 50_000
	columns := make([]branchcut.Column, len(f.arcOf))
	for j, arc := range f.arcOf {
		columns[j] = branchcut.Column{Cost: f.Link(arc).Cost, Core: j+1 == f.first[arc+1] || len(columns) <= mostActive}
	}
	return columns
}

// conservation returns the equations for flow at every node but the source.
func (f *formulation) conservation() (rows []*branchcut.Cut) {
	for v := range f.Nodes {
		var entries []lp.Entry
		for _, step := range f.Adjacent.Around(v) {
			for j := f.first[step.Edge]; j < f.first[step.Edge+1]; j++ {
				if entries = append(entries, branchcut.Entry(j, f.gain(j))); f.Ends[step.Edge].U == v {
					entries[len(entries)-1].Coefficient *= -1
				}
			}
		}
		switch {
		case v == f.Sink:
			rows = append(rows, branchcut.Exactly(entries, int64(f.Units)))
		case v != f.Source && len(entries) > 0:
			rows = append(rows, branchcut.Exactly(entries, 0))
		}
	}
	return rows
}

func (f *formulation) toColumns(d design) branchcut.Solution {
	s := branchcut.Solution{Cost: d.cost}
	for i, arc := range d.arcs {
		switch {
		case f.first[arc] == f.first[arc+1]:
		case f.byAmount:
			s.Columns = append(s.Columns, f.first[arc]+max(d.flows[i], 1)-1)
		default:
			s.Columns = append(s.Columns, f.first[arc])
		}
	}
	return s
}

func (f *formulation) fromColumns(s branchcut.Solution) design {
	d := design{cost: s.Cost}
	for _, j := range s.Columns {
		d.arcs, d.flows = append(d.arcs, f.arcOf[j]), append(d.flows, f.gain(j))
	}
	return d
}
