package connectdesign

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// treeAscent is Wong's dual ascent for Steiner trees ("A Dual Ascent Approach for Steiner Tree
// Problems on a Directed Graph"). It raises the duals of directed cuts, narrowest first, until the
// root reaches every terminal over arcs whose cost is used up.
type treeAscent struct {
	*instance
	root    int
	bound   int64
	reduced []int64 // by arc
	sides   [][]int // of the raised cuts, if asked for

	mark     []int
	stamp    int
	side     []int
	entering []int
}

func (in *instance) ascend(root int, keepSides bool, meter *work.Meter) *treeAscent {
	a := &treeAscent{instance: in, root: root, reduced: make([]int64, 2*len(in.links)), mark: make([]int, in.graph.Nodes())}
	for arc := range a.reduced {
		a.reduced[arc] = in.links[arc/2].cost
	}
	var waiting graph.Heap[int64]
	active := slices.Clone(in.isTerminal)
	for _, t := range in.terminals {
		if t != root {
			waiting.Push(t, 0)
		}
	}
	for waiting.Len() > 0 {
		t, width := waiting.Pop()
		if active[t] = a.grow(t, active); !active[t] {
			continue
		}
		if !meter.Spend(10 * (len(a.entering) + len(a.side))) {
			break
		}
		if now := int64(len(a.entering)); now <= width+width/4 || waiting.Len() == 0 {
			if a.raise(); keepSides {
				a.sides = append(a.sides, slices.Clone(a.side))
			}
		}
		waiting.Push(t, int64(len(a.entering)))
	}
	return a
}

// grow finds the nodes that reach t at no cost, and the arcs into them. It reports false if the root
// or another active terminal is among them, whose cuts will do for t too.
func (a *treeAscent) grow(t int, active []bool) bool {
	a.stamp++
	a.side, a.entering, a.mark[t] = append(a.side[:0], t), a.entering[:0], a.stamp
	for i := 0; i < len(a.side); i++ {
		for _, step := range a.graph.Around(a.side[i]) {
			arc := a.arcInto(step.Edge, a.side[i])
			switch {
			case a.mark[step.To] == a.stamp:
			case a.reduced[arc] > 0:
				a.entering = append(a.entering, arc)
			case active[step.To]:
				return false
			default:
				a.side, a.mark[step.To] = append(a.side, step.To), a.stamp
			}
		}
	}
	a.entering = slices.DeleteFunc(a.entering, func(arc int) bool {
		e := a.graph.Edges[arc/2]
		return a.mark[e.U] == a.mark[e.V]
	})
	return true
}

func (a *treeAscent) raise() {
	least := a.reduced[a.entering[0]]
	for _, arc := range a.entering {
		least = min(least, a.reduced[arc])
	}
	for _, arc := range a.entering {
		a.reduced[arc] -= least
	}
	a.bound += least
}

// tooDear marks the links that are in no tree below the cutoff: a tree with an arc also has a path
// from the root to it and one from it to a terminal, and pays their reduced costs on top of the bound.
func (a *treeAscent) tooDear(cutoff int64) []bool {
	fromRoot := a.distances([]int{a.root}, false)
	toTerminal := a.distances(slices.DeleteFunc(slices.Clone(a.terminals), func(t int) bool { return t == a.root }), true)
	useless := func(u, v, l int) bool {
		return v == a.root || a.bound+fromRoot[u]+a.reduced[a.arcInto(l, v)]+toTerminal[v] >= cutoff
	}
	gone := make([]bool, len(a.links))
	for l, e := range a.graph.Edges {
		gone[l] = useless(e.U, e.V, l) && useless(e.V, e.U, l)
	}
	return gone
}

func (a *treeAscent) distances(from []int, backward bool) []int64 {
	const far = math.MaxInt64 / 4
	paths := graph.ShortestPaths[int64]{Distance: graph.Filled[int64](nil, a.graph.Nodes(), far)}
	for _, v := range from {
		paths.Distance[v] = 0
	}
	paths.Search(a.graph, far, func(v int, step graph.Step) int64 {
		if backward {
			return a.reduced[a.arcInto(step.Edge, v)]
		}
		return a.reduced[a.arcInto(step.Edge, step.To)]
	})
	return paths.Distance
}
