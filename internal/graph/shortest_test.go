package graph

import (
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
)

func TestShortestPathsAgreeWithRepeatedRelaxation(t *testing.T) {
	const far = 1000
	var paths ShortestPaths[int64] // used again, also after a search that ended early
	for seed := range 300 {
		random := testnet.New(seed)
		net := random.Messy(9, 20)
		g := Of(net)
		length := func(from int, step Step) int64 {
			if net.Links[step.Edge].Safe && net.Links[step.Edge].Source != from {
				return Barred
			}
			return net.Links[step.Edge].Cost.Units(1)
		}
		start := Filled[int64](nil, g.Nodes(), far)
		start[random.IntN(g.Nodes())] = 7
		start[0] = 0
		want := slices.Clone(start)
		for round := range g.Nodes() * g.Nodes() {
			v := round % g.Nodes()
			for _, step := range g.Around(v) {
				if own := length(v, step); own != Barred {
					want[step.To] = min(want[step.To], want[v]+own)
				}
			}
		}
		last := g.Nodes() - 1
		paths.Distance = slices.Clone(start)
		paths.Until = func(v int) bool { return v == last }
		paths.Search(g, far, length)
		if paths.Distance[last] != want[last] {
			t.Fatalf("seed %d: ended at %d; want %d", seed, paths.Distance[last], want[last])
		}
		paths.Distance = slices.Clone(start)
		paths.Until = nil
		paths.Search(g, far, length)
		if !slices.Equal(paths.Distance, want) {
			t.Fatalf("seed %d: %v; want %v", seed, paths.Distance, want)
		}
		for v, edge := range paths.Via {
			arrival := start[v]
			if edge != None {
				from := g.Edges[edge].Other(v)
				arrival = want[from] + length(from, Step{v, edge})
			}
			if arrival != want[v] {
				t.Fatalf("seed %d: edge %d reaches node %d at %d; want %d", seed, edge, v, arrival, want[v])
			}
		}
	}
}
