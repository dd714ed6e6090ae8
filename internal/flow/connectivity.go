package flow

import "github.com/backhoe/backhoe/internal/graph"

// EdgeConnectivity returns the fewest edges whose loss disconnects a graph, of which forest is the
// depth-first forest. It gives up after about so much work.
//
// Each node in turn pulls flow from all before it. Earlier flows run between sources, so they may stay,
// and in depth-first order they keep the searches short.
func EdgeConnectivity(g *graph.Graph, forest *graph.Forest, mostWork int) (edges int, known bool) {
	if forest.Components > 1 || g.Nodes() == 1 {
		return 0, true
	}
	edges = len(g.Edges)
	for v := range g.Nodes() {
		if forest.HangsOnBridge(v) {
			return 1, true
		}
		edges = min(edges, len(g.Around(v)))
	}
	if edges == 2 {
		return edges, true
	}
	var n Network
	n.Reset(g.Nodes())
	for _, e := range g.Edges {
		n.Connect(e.U, e.V, 1, 1)
	}
	n.SetSource(forest.Order[0], true)
	for _, v := range forest.Order[1:] {
		edges = int(n.Pull(v, float64(edges)))
		if n.SetSource(v, true); edges == 2 {
			break
		}
		if mostWork -= n.Work(); mostWork < 0 {
			return 0, false
		}
	}
	return edges, true
}
