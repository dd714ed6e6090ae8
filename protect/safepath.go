package protect

import (
	"slices"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
)

// concludeWithSafePath is for when all risks can fail at once. The optimum is then a cheapest path
// of links that are in none. There must be such a path.
func (q *question) concludeWithSafePath(arcs *flowdesign.Arcs) {
	risksOf := q.risks.ByLink()
	tree := graph.ShortestPaths[int64]{Distance: slices.Repeat([]int64{flowdesign.Far}, arcs.Nodes)}
	tree.Distance[arcs.Source] = 0
	tree.Search(arcs.Adjacent, flowdesign.Far, func(from int, step graph.Step) int64 {
		if arcs.Ends[step.Edge].U != from || len(risksOf[arcs.LinkOf[step.Edge]]) > 0 {
			return graph.Barred
		}
		return arcs.Link(step.Edge).Cost
	})
	var path []int
	for arc := tree.Via[arcs.Sink]; arc != graph.None; arc = tree.Via[arcs.Ends[arc].U] {
		path = append(path, arc)
	}
	q.conclude(arcs.Buy(path).Links, q.amount(tree.Distance[arcs.Sink]))
}
