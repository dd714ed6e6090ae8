package assess

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/plan"
)

// singleFailures bounds what one more failure can lose, for all elements in one pass.
type singleFailures struct {
	found  []prospect
	splits []split
	labels graph.Labels
}

// prospect is an element and the most that its failure can add to the loss.
type prospect struct {
	element int
	most    int64
}

// list returns the elements that may add need or more to a measured outage, most promising first.
// The result is valid until the next call.
func (s *singleFailures) list(o *outage, spared []bool, need int64) []prospect {
	s.found = s.found[:0]
	consider := func(element int, most int64) {
		if most >= need && !spared[element] {
			s.found = append(s.found, prospect{element, most})
		}
	}
	switch o.options.Fail {
	case plan.FailNodes:
		s.cutNodes(o, consider)
	case plan.FailGroups:
		s.cuttingGroups(o, spared, consider)
	default:
		for v, edge := range o.forest.ParentEdge {
			if o.forest.HangsOnBridge(v) {
				consider(edge, o.traffic.across(o.below[v], o.whole(v)))
			}
		}
	}
	slices.SortFunc(s.found, func(a, b prospect) int { return cmp.Or(cmp.Compare(b.most, a.most), a.element-b.element) })
	return s.found
}

func (s *singleFailures) cutNodes(o *outage, consider func(int, int64)) {
	s.splits = graph.Filled(s.splits, o.graph.Nodes(), split{})
	for v, parent := range o.forest.Parent {
		if o.forest.HangsOnParent(v) {
			s.splits[parent].add(o.traffic, o.below[v])
		}
	}
	for v, pieces := range s.splits {
		consider(v, pieces.most(o.traffic, o.weight[v], o.whole(v)))
	}
}

func (s *singleFailures) cuttingGroups(o *outage, spared []bool, consider func(int, int64)) {
	s.labels.Draw(o.graph, o.gone, &o.forest)
	for group, edges := range o.edges {
		switch {
		case spared[group] || !s.labels.MayCut(edges, o.gone):
		case len(edges) > 1:
			consider(group, o.traffic.atStake-o.lost)
		default:
			if v := o.forest.Child(o.graph, edges[0]); v != graph.None {
				consider(group, o.traffic.across(o.below[v], o.whole(v)))
			}
		}
	}
}

// split sums up the pieces, by weight, that fall away from a component when one node fails.
type split struct{ total, heaviest, pairsWithin int64 }

func (s *split) add(t *traffic, piece int64) {
	s.total, s.heaviest = s.total+piece, max(s.heaviest, piece)
	if t.uniform {
		s.pairsWithin += pairs(piece)
	}
}

// most bounds the loss, given the weights of the node and its component; what is in no piece
// stays together. It is exact for uniform traffic. Otherwise every lost demand has an end outside
// the heaviest piece.
func (s split) most(t *traffic, node, whole int64) int64 {
	s.add(t, whole-node-s.total)
	if t.uniform {
		return pairs(whole) - s.pairsWithin
	}
	return min(whole-s.heaviest, whole/2)
}
