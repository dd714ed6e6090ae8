package connectdesign

import (
	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/lp"
)

// separateDeadEnds finds rows that hold for designs with no needless link, and so for a cheapest one.
func (s *separator) separateDeadEnds() {
	if len(s.terminals) == s.graph.Nodes() || s.directed {
		return
	}
	if s.isTree() {
		s.separateBalance()
		return
	}
	// A paid link at a set of nodes without terminals is of use only if two links leave the set.
	heaviest := graph.Filled[linkValue](nil, s.graph.Nodes(), linkValue{})
	s.net.Reset(s.graph.Nodes())
	for _, v := range s.support {
		e := s.graph.Edges[v.link]
		s.net.Connect(e.U, e.V, v.value, v.value)
		for _, end := range [2]int{e.U, e.V} {
			if v.link < s.paid && v.value > heaviest[end].value {
				heaviest[end] = v
			}
		}
	}
	for _, t := range s.terminals {
		s.net.SetSource(t, true)
	}
	for v, used := range heaviest {
		if used.value == 0 || s.isTerminal[v] {
			continue
		}
		if s.net.Pull(v, 2*used.value) < 2*used.value-2*margin {
			s.cuts = append(s.cuts, s.twoWaysOut(s.net.Side(), used.link))
		}
		s.net.Drain()
	}
}

func (m *rowMaker) twoWaysOut(side []int, used int) *branchcut.Cut {
	entries, least := []lp.Entry{branchcut.Entry(used, -2)}, 0
	m.eachCrossing(side, nil, func(l, _ int) {
		switch {
		case l == used:
			entries[0].Coefficient++
		case l >= m.paid:
			least--
		case !m.dead[l]:
			entries = append(entries, branchcut.Entry(l, 1))
		}
	})
	return branchcut.AtLeast(entries, int64(least))
}

// separateBalance is for trees: what enters a node that is no terminal goes on, and what leaves
// it over one link came in over another.
func (s *separator) separateBalance() {
	entered := func(v int) float64 {
		if s.isTerminal[v] {
			return 1
		}
		return s.point.Value[s.nodeColumn(v)]
	}
	leaving := make([]float64, s.graph.Nodes())
	for _, arc := range s.point.Support {
		if arc >= 2*s.paid {
			continue
		}
		v := s.arcEnds(arc).U
		if leaving[v] += s.point.Value[arc]; s.point.Value[arc]+s.point.Value[arc^1] <= entered(v)+margin {
			continue
		}
		if both := []lp.Entry{branchcut.Entry(arc, -1), branchcut.Entry(arc^1, -1)}; s.isTerminal[v] {
			s.cuts = append(s.cuts, branchcut.AtLeast(both, -1))
		} else {
			s.cuts = append(s.cuts, branchcut.AtLeast(append(both, branchcut.Entry(s.nodeColumn(v), 1)), 0))
		}
	}
	for v := range leaving {
		if s.isTerminal[v] || entered(v) <= leaving[v]+margin {
			continue
		}
		entries := []lp.Entry{branchcut.Entry(s.nodeColumn(v), -1)}
		for _, step := range s.graph.Around(v) {
			if arc := s.arcInto(step.Edge, step.To); !s.dead[arc] {
				entries = append(entries, branchcut.Entry(arc, 1))
			}
		}
		s.cuts = append(s.cuts, branchcut.AtLeast(entries, 0))
	}
}
