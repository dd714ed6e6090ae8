package graph

import "slices"

// Series groups edges into series classes: two edges share a class exactly when neither is a
// bridge and together they are a cut. No randomness is involved.
type Series struct {
	// Class holds, for each edge, one edge that stands for its class;
	// None for bridges, self-loops and edges that are gone.
	Class []int

	covers    []int // back edges that leave each subtree
	innermost []int // the one of them whose upper end is deepest
	lastSeen  []int // per back edge: the latest subtree for which it is innermost
	skip      Sets
}

// Find classifies the edges of g that are not gone; f must be their forest. Near-linear.
//
// Two tree edges are in series when the same back edges leave both subtrees. Subtrees with the
// same innermost back edge are nested, and so are their sets, so comparing counts is enough
// (Johnson, Pearson and Pingali, "The Program Structure Tree").
func (s *Series) Find(g *Graph, gone []bool, f *Forest) {
	n := g.Nodes()
	s.Class, s.lastSeen = Filled(s.Class, len(g.Edges), None), Filled(s.lastSeen, len(g.Edges), None)
	s.covers, s.innermost = Filled(s.covers, n, 0), Filled(s.innermost, n, None)
	s.skip.Reset(n)
	for _, upper := range slices.Backward(f.Order) {
		for _, step := range g.Around(upper) {
			if f.Pre[step.To] < f.Pre[upper] || f.ParentEdge[step.To] == step.Edge || gone != nil && gone[step.Edge] {
				continue
			}
			s.Class[step.Edge] = step.Edge
			s.covers[step.To]++
			s.covers[upper]--
			for v := s.skip.Find(step.To); f.Pre[v] > f.Pre[upper]; v = s.skip.Find(v) {
				s.innermost[v] = step.Edge
				s.skip.Join(v, f.Parent[v])
			}
		}
	}
	for _, v := range slices.Backward(f.Order) {
		back, edge := s.innermost[v], f.ParentEdge[v]
		if back == None {
			continue
		}
		s.covers[f.Parent[v]] += s.covers[v]
		switch below := s.lastSeen[back]; {
		case s.covers[v] == 1:
			s.Class[edge] = back
		case below != None && s.covers[below] == s.covers[v]:
			s.Class[edge] = s.Class[f.ParentEdge[below]]
		default:
			s.Class[edge] = edge
		}
		s.lastSeen[back] = v
	}
}
