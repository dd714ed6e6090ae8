package graph

import "slices"

// Labels are pseudo-random cycle-space labels for edges. Every cut has labels that cancel;
// another set does with probability about 2^-64. So labels may rule a set out, while a hit must be
// confirmed, or be harmless.
type Labels struct {
	// Sum is a circulation along Forest.Orient: over a cut, what leaves a side equals what enters.
	Sum []uint64
	// Xor cancels over a cut whatever the directions.
	Xor []uint64

	sumBelow, xorBelow, basis []uint64
}

// Draw labels the edges of g that are not gone; f must be their forest. O(n + m).
func (l *Labels) Draw(g *Graph, gone []bool, f *Forest) {
	l.Sum, l.Xor = Sized(l.Sum, len(g.Edges)), Sized(l.Xor, len(g.Edges))
	l.sumBelow, l.xorBelow = Filled(l.sumBelow, g.Nodes(), 0), Filled(l.xorBelow, g.Nodes(), 0)
	for _, v := range slices.Backward(f.Order) {
		for _, step := range g.Around(v) {
			if f.Pre[step.To] > f.Pre[v] || f.ParentEdge[v] == step.Edge || gone[step.Edge] {
				continue
			}
			label := scramble(uint64(step.Edge))
			l.Sum[step.Edge], l.Xor[step.Edge] = label, label
			l.sumBelow[v] += label
			l.sumBelow[step.To] -= label
			l.xorBelow[v] ^= label
			l.xorBelow[step.To] ^= label
		}
		if parent := f.Parent[v]; parent != None {
			l.Sum[f.ParentEdge[v]], l.Xor[f.ParentEdge[v]] = l.sumBelow[v], l.xorBelow[v]
			l.sumBelow[parent] += l.sumBelow[v]
			l.xorBelow[parent] ^= l.xorBelow[v]
		}
	}
}

// MayCut reports false only if removing these edges, those gone aside, disconnects nothing.
// It looks for a subset that cancels by Gaussian elimination.
func (l *Labels) MayCut(edges []int, gone []bool) bool {
	l.basis = l.basis[:0]
	for _, edge := range edges {
		if gone[edge] {
			continue
		}
		label := l.Xor[edge]
		for _, vector := range l.basis {
			label = min(label, label^vector)
		}
		if label == 0 {
			return true
		}
		l.basis = append(l.basis, label)
	}
	return false
}

// scramble is the SplitMix64 output function.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
