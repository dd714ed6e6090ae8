package survive

import (
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// formulation is the integer program: each cut with terminals on both sides must be wide enough.
//
// A safe link is wide enough alone, but only needs to be so away from the root. So it has two arcs
// that share it, which is much stronger than counting it in full both ways. (Uncrossing shows that
// what the two directions need adds up to no more than the link.) For a tree the arcs are the
// columns, and one more for each node says whether an arc enters it, which is the better thing to
// branch on. Otherwise column l is link l, and the arcs are continuous columns after those.
type formulation struct {
	*instance
	root    int
	arcs    []int // per paid link, its first arc's column, or None
	columns int
}

func newFormulation(in *instance) *formulation {
	f := &formulation{instance: in, root: in.bestConnected(in.terminals), arcs: graph.Filled[int](nil, in.paid, graph.None)}
	if in.directed {
		f.root = in.terminals[0]
	}
	if !in.isTree() {
		f.columns = in.paid
	}
	for l := range in.paid {
		if in.links[l].safe && !in.directed {
			f.arcs[l] = f.columns
			f.columns += 2
		}
	}
	if in.isTree() {
		f.columns += in.graph.Nodes()
	}
	return f
}

// arcColumn returns the column of a safe, paid link's arc into v.
func (f *formulation) arcColumn(l, v int) int { return f.arcs[l] + f.arcInto(l, v)&1 }

// nodeColumn is for trees.
func (f *formulation) nodeColumn(v int) int { return 2*f.paid + v }

// linkOfColumn returns None for a column that has no cost.
func (f *formulation) linkOfColumn(column int) int {
	switch {
	case f.isTree() && column < 2*f.paid:
		return column / 2
	case !f.isTree() && column < f.paid:
		return column
	}
	return graph.None
}

func (f *formulation) model(start solution, meter *work.Meter) branchcut.Model {
	m := branchcut.Model{
		Columns: make([]branchcut.Column, f.columns), Start: f.toColumns(start),
		NewOracle: func(meter *work.Meter, seed uint64) branchcut.Oracle { return newOracle(f, meter, seed) },
	}
	for j := range m.Columns {
		if l := f.linkOfColumn(j); l != graph.None {
			m.Columns[j].Cost = f.links[l].cost
		} else {
			m.Columns[j].Continuous, m.Columns[j].Decisive = !f.isTree(), f.isTree()
		}
	}
	rows := newRowMaker(f, meter)
	if f.isTree() {
		ascent := f.ascend(f.root, true, meter)
		for arc, reduced := range ascent.reduced {
			m.Columns[arc].Core = reduced == 0
		}
		for v := range f.graph.Nodes() {
			if len(f.graph.Around(v)) > 0 {
				m.Cuts, m.Columns[f.nodeColumn(v)].Core = append(m.Cuts, f.entering(v)), !f.isTerminal[v]
			}
		}
		for _, side := range ascent.sides {
			if len(side) > 1 {
				m.Cuts = append(m.Cuts, rows.wide(side))
			}
		}
		return m
	}
	f.markCore(m.Columns, start)
	for l, first := range f.arcs {
		if first != graph.None && m.Columns[l].Core {
			m.Cuts = append(m.Cuts, f.sharing(l))
		}
	}
	for _, t := range f.terminals {
		if t != f.root || !f.directed {
			m.Cuts = append(m.Cuts, rows.aroundTerminal(t))
		}
	}
	return m
}

// markCore picks the first columns: the cheapest few at each node, and those of a design.
func (f *formulation) markCore(columns []branchcut.Column, start solution) {
	core := slices.Clone(start.links)
	for v := range f.graph.Nodes() {
		count := f.paths() + 1
		if f.isTerminal[v] {
			count += 2
		}
		for _, step := range f.graph.Around(v)[:min(count, len(f.graph.Around(v)))] {
			core = append(core, step.Edge)
		}
	}
	for _, l := range core {
		if l >= f.paid {
			continue
		}
		if columns[l].Core = true; f.arcs[l] != graph.None {
			columns[f.arcs[l]].Core, columns[f.arcs[l]+1].Core = true, true
		}
	}
}

// entering is the equation for the arcs into a node of a tree.
func (f *formulation) entering(v int) *branchcut.Cut {
	var entries []lp.Entry
	for _, step := range f.graph.Around(v) {
		entries = append(entries, branchcut.Entry(f.arcInto(step.Edge, v), 1))
	}
	switch {
	case v == f.root:
		return branchcut.Exactly(entries, 0)
	case f.isTerminal[v]:
		return branchcut.Exactly(entries, 1)
	}
	return branchcut.Exactly(append(entries, branchcut.Entry(f.nodeColumn(v), -1)), 0)
}

// sharing is the row that lets a safe link's arcs use no more than is bought of it.
func (f *formulation) sharing(l int) *branchcut.Cut {
	return branchcut.AtLeast([]lp.Entry{branchcut.Entry(l, 1), branchcut.Entry(f.arcs[l], -1), branchcut.Entry(f.arcs[l]+1, -1)}, 0)
}

func (f *formulation) toColumns(s solution) branchcut.Solution {
	if !f.isTree() {
		return branchcut.Solution{Cost: s.cost, Columns: s.links}
	}
	edges := make([]graph.Edge, len(s.links))
	for i, l := range s.links {
		edges[i] = f.graph.Edges[l]
	}
	var hops graph.Hops
	hops.From(graph.New(f.graph.Nodes(), edges), nil, f.root)
	columns := make([]int, len(s.links))
	for i, l := range s.links {
		if columns[i] = 2 * l; hops.Distance[edges[i].U] > hops.Distance[edges[i].V] {
			columns[i]++
		}
		if v := f.arcEnds(columns[i]).V; !f.isTerminal[v] {
			columns = append(columns, f.nodeColumn(v))
		}
	}
	return branchcut.Solution{Cost: s.cost, Columns: columns}
}

func (f *formulation) fromColumns(s branchcut.Solution) solution {
	var links []int
	for _, column := range s.Columns {
		if l := f.linkOfColumn(column); l != graph.None {
			links = append(links, l)
		}
	}
	return solution{links, s.Cost}
}

// rowMaker writes the rows for cuts.
type rowMaker struct {
	*formulation
	meter *work.Meter
	dead  []bool
	place []int8 // per node; zero between rows
	down  []bool // per link; false between rows
}

const (
	outside int8 = iota
	inside
	removed
)

func newRowMaker(f *formulation, meter *work.Meter) *rowMaker {
	return &rowMaker{f, meter, make([]bool, f.columns), make([]int8, f.graph.Nodes()), make([]bool, len(f.links))}
}

// eachCrossing visits the links from side to the nodes that are neither in it nor removed, with
// their end in side. It reads whichever part is smaller.
func (m *rowMaker) eachCrossing(side, removedNodes []int, visit func(l, inner int)) {
	for _, v := range side {
		m.place[v] = inside
	}
	for _, v := range removedNodes {
		m.place[v] = removed
	}
	read := func(v int, other int8) {
		for _, step := range m.graph.Around(v) {
			inner := v
			if other == inside {
				inner = step.To
			}
			if m.place[step.To] == other && m.leads(step.Edge, inner) {
				visit(step.Edge, inner)
			}
		}
		m.meter.Spend(5 * len(m.graph.Around(v)))
	}
	if 2*len(side) <= len(m.place) {
		for _, v := range side {
			read(v, outside)
		}
	} else {
		for v, place := range m.place {
			if place == outside {
				read(v, inside)
			}
		}
	}
	for _, v := range slices.Concat(side, removedNodes) {
		m.place[v] = outside
	}
}

// wide is the row for paths(), around a side that holds a terminal and not the root.
func (m *rowMaker) wide(side []int) *branchcut.Cut {
	var entries []lp.Entry
	least := m.paths()
	m.eachCrossing(side, nil, func(l, inner int) {
		switch {
		case l >= m.paid && m.links[l].safe:
			least -= m.paths()
		case l >= m.paid:
			least--
		case !m.isTree() && m.dead[l]:
		case m.directed && m.links[l].safe:
			entries = append(entries, branchcut.Entry(l, m.paths()))
		case m.arcs[l] == graph.None:
			entries = append(entries, branchcut.Entry(l, 1))
		case !m.dead[m.arcColumn(l, inner)]:
			entries = append(entries, branchcut.Entry(m.arcColumn(l, inner), m.paths()))
		}
	})
	if m.isTree() && len(side) > 1 {
		if shorter := m.acyclic(side, len(entries)); shorter != nil {
			return shorter
		}
	}
	return branchcut.AtLeast(entries, int64(least))
}

// acyclic is the row of wide for a tree, rewritten with the equations of side's nodes: fewer arcs
// lie within side than enter its nodes. It returns nil if that takes more entries than limit.
func (m *rowMaker) acyclic(side []int, limit int) *branchcut.Cut {
	var entries []lp.Entry
	least := 1
	for _, v := range side {
		if m.place[v] = inside; m.isTerminal[v] {
			least--
		} else if !m.dead[m.nodeColumn(v)] {
			entries = append(entries, branchcut.Entry(m.nodeColumn(v), 1))
		}
	}
	for _, v := range side {
		for _, step := range m.graph.Around(v) {
			if arc := m.arcInto(step.Edge, v); m.place[step.To] == inside && !m.dead[arc] {
				entries = append(entries, branchcut.Entry(arc, -1))
			}
		}
		if m.meter.Spend(4 * len(m.graph.Around(v))); len(entries) > limit {
			break
		}
	}
	for _, v := range side {
		m.place[v] = outside
	}
	if len(entries) > limit {
		return nil
	}
	return branchcut.AtLeast(entries, int64(least))
}

// weighted is the row in which the crossing links that are not down, each at its weight, add up to
// least. Free links count as bought, and no weight need be more than what is then missing.
func (m *rowMaker) weighted(side, removedNodes []int, least int, weight func(l int) int) *branchcut.Cut {
	var entries []lp.Entry
	m.eachCrossing(side, removedNodes, func(l, _ int) {
		switch {
		case m.down[l]:
		case l >= m.paid:
			least -= weight(l)
		case !m.dead[l]:
			entries = append(entries, branchcut.Entry(l, weight(l)))
		}
	})
	for i := range entries {
		entries[i].Coefficient = min(entries[i].Coefficient, int32(max(least, 1)))
	}
	return branchcut.AtLeast(entries, int64(least))
}

// after is the row for a side when these links or groups have failed and so many more may:
// it needs a safe link, or one more link than may still fail.
func (m *rowMaker) after(side, failed []int, more int) *branchcut.Cut {
	m.setDown(failed, true)
	defer m.setDown(failed, false)
	return m.weighted(side, nil, more+1, func(l int) int {
		if m.links[l].safe || m.kind == plan.FailMatching && m.touches(l, failed) {
			return more + 1
		}
		return 1
	})
}

func (m *rowMaker) setDown(failed []int, down bool) {
	for _, element := range failed {
		if m.kind != plan.FailGroups {
			m.down[element] = down
			continue
		}
		for _, l := range m.members[element] {
			m.down[l] = down
		}
	}
}

// touches reports whether l shares a node with one of the links.
func (in *instance) touches(l int, links []int) bool {
	e := in.graph.Edges[l]
	return slices.ContainsFunc(links, func(other int) bool {
		o := in.graph.Edges[other]
		return e.U == o.U || e.U == o.V || e.V == o.U || e.V == o.V
	})
}

// fewTerminals reports whether failed nodes can leave a single terminal, which needs no links.
func (in *instance) fewTerminals() bool { return len(in.terminals) <= in.failures+1 }

// aroundNodes is the row for a side when these nodes have failed. Each further failure can take one
// more link, by one of its ends. With enough terminals, some choice of ends leaves one up on each
// side. With few, the row is for the pair of terminals kept, and a link between them cannot fail.
func (m *rowMaker) aroundNodes(b breach, kept graph.Edge) *branchcut.Cut {
	least := m.failures + 1 - len(b.failed)
	return m.weighted(b.side, b.failed, least, func(l int) int {
		if e := m.graph.Edges[l]; m.fewTerminals() && (e == kept || e == graph.Edge{U: kept.V, V: kept.U}) {
			return least
		}
		return 1
	})
}

// aroundTerminal is the first row for a terminal's own links.
func (m *rowMaker) aroundTerminal(t int) *branchcut.Cut {
	other := m.terminals[0]
	if other == t {
		other = m.terminals[1]
	}
	switch {
	case m.kind == plan.FailNodes:
		return m.aroundNodes(breach{side: []int{t}}, graph.Edge{U: t, V: other})
	case t == m.root:
		return m.after([]int{t}, nil, m.paths()-1)
	}
	return m.wide([]int{t})
}
