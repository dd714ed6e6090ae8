package graph

import (
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
)

func componentsWithout(g *Graph, gone []bool, more ...int) int {
	var sets Sets
	sets.Reset(g.Nodes())
	for i, e := range g.Edges {
		if !gone[i] && !slices.Contains(more, i) {
			sets.Join(e.U, e.V)
		}
	}
	_, count := sets.Number(nil)
	return count
}

func TestCutStructureMatchesTheDefinition(t *testing.T) {
	var forest Forest
	var series Series
	var labels Labels
	for seed := range 1000 {
		random := testnet.New(seed)
		g := Of(random.Messy(12, 18))
		gone := make([]bool, len(g.Edges))
		for i, e := range g.Edges {
			gone[i] = random.OneIn(8) || e.U == e.V
		}
		forest.Search(g, gone)
		series.Find(g, gone, &forest)
		labels.Draw(g, gone, &forest)
		whole := componentsWithout(g, gone)
		if forest.Components != whole {
			t.Fatalf("seed %d: %d components; want %d", seed, forest.Components, whole)
		}
		onCycle := func(e int) bool { return !gone[e] && componentsWithout(g, gone, e) == whole }
		for a := range g.Edges {
			child := forest.Child(g, a)
			if bridge := child != None && forest.HangsOnBridge(child); bridge != (!gone[a] && !onCycle(a)) || onCycle(a) != (series.Class[a] != None) {
				t.Fatalf("seed %d: edge %d: bridge %v, class %d", seed, a, bridge, series.Class[a])
			}
			for b := range a {
				cuts := componentsWithout(g, gone, a, b) > whole
				if labels.MayCut([]int{a, b}, gone) != cuts ||
					onCycle(a) && onCycle(b) && (cuts != (series.Class[a] == series.Class[b]) || cuts != (labels.Sum[a] == labels.Sum[b])) {
					t.Fatalf("seed %d: edges %d and %d: cut %v", seed, a, b, cuts)
				}
			}
		}
	}
}

func TestDeepGraphs(t *testing.T) {
	const nodes = 200_001
	edges := make([]Edge, nodes-1)
	for i := range edges {
		edges[i] = Edge{i, i + 1}
	}
	var forest Forest
	g := New(nodes, edges)
	if forest.Search(g, nil); !forest.HangsOnBridge(nodes-1) || FromMiddle(g)[0] != nodes/2 {
		t.Fatalf("the middle is %d", FromMiddle(g)[0])
	}
}

func TestHeapSorts(t *testing.T) {
	var heap Heap[int64]
	var got, want []int64
	for node, key := range testnet.New(1).Perm(500) {
		heap.Push(node, int64(key/3))
		want = append(want, int64(key/3))
	}
	for heap.Len() > 0 {
		_, key := heap.Pop()
		got = append(got, key)
	}
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Fatalf("got %v", got)
	}
}
