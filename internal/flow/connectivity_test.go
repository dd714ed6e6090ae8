package flow

import (
	"math"
	"testing"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/testnet"
)

func TestEdgeConnectivityEqualsTheLeastCut(t *testing.T) {
	for seed := range 2000 {
		random := testnet.New(seed)
		nodes := random.Between(2, 8)
		edges := make([]graph.Edge, random.IntN(6*nodes))
		for i := range edges {
			edges[i] = graph.Edge{U: random.IntN(nodes), V: random.IntN(nodes)}
		}
		want := math.MaxInt
		for side := 1; side < 1<<(nodes-1); side++ {
			crossing := 0
			for _, e := range edges {
				crossing += (side>>e.U ^ side>>e.V) & 1
			}
			want = min(want, crossing)
		}
		g, forest := graph.New(nodes, edges), new(graph.Forest)
		forest.Search(g, nil)
		if got, known := EdgeConnectivity(g, forest, math.MaxInt); got != want || !known {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
	}
}
