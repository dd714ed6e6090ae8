package assess

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/backhoe/backhoe/internal/graph"
)

// cutMeter finds the demand that crosses a cut of a measured outage. A side of a cut is a few runs
// of the forest's order. The meter reads the demands of the smaller side until that has cost as much
// as a table of sums over runs, and from then on uses the table. It is safe for concurrent use.
type cutMeter struct {
	*outage
	work   atomic.Int64
	build  sync.Once
	within runSums
	before []int64 // the weight ahead of each position
}

type meterScratch struct {
	borders []int
	inside  []bool
}

func (m *cutMeter) loss(links []int, s *meterScratch) int64 {
	s.borders = s.borders[:0]
	for _, link := range links {
		if v := m.forest.Child(m.graph, link); v != graph.None {
			s.borders = append(s.borders, m.forest.Pre[v], m.forest.End[v])
		}
	}
	slices.Sort(s.borders)
	if m.work.Load() <= runSumsCost(m.graph.Nodes(), len(m.net.Demands)) {
		return m.scan(m.forest.Root[m.graph.Edges[links[0]].U], s)
	}
	m.build.Do(m.tabulate)
	var loss int64
	for j, end := range s.borders {
		loss += int64(2*(j&1)-1) * m.before[end]
		for i, start := range s.borders[:j] {
			loss -= 2 * int64(2*((j-i)&1)-1) * m.within.sum(start, end)
		}
	}
	return loss
}

func (m *cutMeter) scan(root int, s *meterScratch) (loss int64) {
	size := 0
	for i := 0; i < len(s.borders); i += 2 {
		size += s.borders[i+1] - s.borders[i]
	}
	if 2*size > len(m.forest.Subtree(root)) {
		s.borders = append(slices.Insert(s.borders, 0, m.forest.Pre[root]), m.forest.End[root])
	}
	if s.inside == nil {
		s.inside = make([]bool, m.graph.Nodes())
	}
	each := func(visit func(v int)) {
		for i := 0; i < len(s.borders); i += 2 {
			for _, v := range m.forest.Order[s.borders[i]:s.borders[i+1]] {
				visit(v)
			}
		}
	}
	work := 0
	each(func(v int) { s.inside[v] = true })
	each(func(v int) {
		work += 1 + len(m.traffic.partners[v])
		for _, p := range m.traffic.partners[v] {
			if !s.inside[p.node] && m.forest.Root[p.node] == root {
				loss += p.amount
			}
		}
	})
	each(func(v int) { s.inside[v] = false })
	m.work.Add(int64(work))
	return loss
}

func (m *cutMeter) tabulate() {
	var spans []span
	m.before = make([]int64, 1, m.graph.Nodes()+1)
	for at, v := range m.forest.Order {
		m.before = append(m.before, m.before[at]+m.weight[v])
		for _, p := range m.traffic.partners[v] {
			if other := m.forest.Pre[p.node]; other > at && m.forest.Root[p.node] == m.forest.Root[v] {
				spans = append(spans, span{at, other, p.amount})
			}
		}
	}
	m.within = newRunSums(m.graph.Nodes(), spans)
}
