package rings

import "slices"

// openTree is the paper's open_cycles: a spanning forest of the unit demands, in which every other
// demand hangs on one of its ends and leads to a copy of the other. A vertex is named by its place
// in breadth-first order, so its children are a run of later places, and each vertex but a root
// stands for the demand that leads to it.
type openTree struct {
	demand     []int32 // -1 at a root
	firstChild []int32 // the run ends at childEnd
	childEnd   []int32
	roots      []int32 // and the number of vertices
}

// step is a demand, seen from one end.
type step struct{ demand, to int32 }

// adjacency returns the steps from node v as steps[first[v]:first[v+1]]. A loop is there twice.
func (in *instance) adjacency() (steps []step, first []int32) {
	first = make([]int32, in.nodes+2)
	for _, d := range in.demands {
		first[d.U+2]++
		first[d.V+2]++
	}
	for v := range in.nodes {
		first[v+2] += first[v+1]
	}
	steps = make([]step, 2*len(in.demands))
	for i, d := range in.demands {
		steps[first[d.U+1]] = step{int32(i), int32(d.V)}
		first[d.U+1]++
		steps[first[d.V+1]] = step{int32(i), int32(d.U)}
		first[d.V+1]++
	}
	return steps, first
}

// open takes O(n + total).
func (in *instance) open() *openTree {
	const copied, reached, finished = -1, 1, 2
	steps, first := in.adjacency()
	size, unit := int(in.total)+1, in.isUnit()
	t := &openTree{demand: make([]int32, 0, size), firstChild: make([]int32, 0, size), childEnd: make([]int32, 0, size)}
	node, state := make([]int32, 0, size), make([]int8, in.nodes)
	hang := func(s step) {
		units := int64(1)
		if !unit {
			units = in.demands[s.demand].amount
		}
		for range units {
			if t.demand, node = append(t.demand, s.demand), append(node, copied); state[s.to] == 0 {
				node[len(node)-1], state[s.to] = s.to, reached
			}
		}
	}
	expand := func(v int32) {
		around := steps[first[v]:first[v+1]]
		for i, s := range around {
			if state[s.to] != finished && (i == 0 || around[i-1] != s) { // else its other end took it
				hang(s)
			}
		}
		state[v] = finished
	}
	for root := range int32(in.nodes) {
		if state[root] != 0 || first[root] == first[root+1] {
			continue
		}
		t.roots, t.demand, node, state[root] = append(t.roots, int32(len(node))), append(t.demand, -1), append(node, root), reached
		for place := len(node) - 1; place < len(node); place++ {
			if t.firstChild = append(t.firstChild, int32(len(node))); node[place] != copied {
				expand(node[place])
			}
			t.childEnd = append(t.childEnd, int32(len(node)))
		}
	}
	t.roots = append(t.roots, int32(len(node)))
	return t
}

// cover divides a tree's demands into pieces.
type cover struct {
	*openTree
	piece  []int32 // per vertex but the roots
	pieces int32
}

func (t *openTree) newCover() *cover {
	return &cover{openTree: t, piece: slices.Repeat([]int32{-1}, len(t.demand))}
}

// handDown gives each vertex that has no piece its parent's.
func (c *cover) handDown() {
	for v, own := range c.piece {
		for child := c.firstChild[v]; child < c.childEnd[v]; child++ {
			if c.piece[child] < 0 {
				c.piece[child] = own
			}
		}
	}
}

// close is the paper's close_cover: each piece becomes a ring.
func (c *cover) close() (l layout) {
	end := make([]int32, c.pieces+1)
	for v, piece := range c.piece {
		if c.demand[v] >= 0 {
			end[piece+1]++
		}
	}
	for piece := range c.pieces {
		end[piece+1] += end[piece]
	}
	parts := make([]part, end[c.pieces])
	for v, piece := range c.piece {
		if c.demand[v] >= 0 {
			parts[end[piece]] = part{int(c.demand[v]), 1}
			end[piece]++
		}
	}
	l = make(layout, 0, c.pieces)
	for start, piece := int32(0), int32(0); piece < c.pieces; start, piece = end[piece], piece+1 {
		if start < end[piece] {
			l = append(l, parts[start:end[piece]:end[piece]])
		}
	}
	return l
}
