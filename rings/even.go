package rings

// evenOut is the post-processing of section 4.1, for even k. Afterwards each component has at most
// one piece of k/2 demands or fewer, and every piece is still connected and within k (Lemma 4.1).
//
// It visits the vertices going up, and deals with the small pieces whose top is there. That is the
// paper's order on pieces, kept right when a piece's top moves. O(k) for each piece.
func (c *cover) evenOut(k int32) {
	size := make([]int32, c.pieces)
	for v, piece := range c.piece {
		if c.demand[v] >= 0 {
			size[piece]++
		}
	}
	e := smallPieceMerger{c, k / 2, size, nil}
	for v := int32(len(c.piece)) - 1; v >= 0; v-- {
		if small := e.mergeBrothers(v); small >= 0 && c.demand[v] >= 0 {
			e.growFromParent(v, small)
		}
	}
}

type smallPieceMerger struct {
	*cover
	half    int32
	size    []int32
	scratch []int32
}

// below returns the vertices of a child-tree that belong to the child's own piece. The slice is
// valid until the next call.
func (e *smallPieceMerger) below(child int32) []int32 {
	found := e.scratch[:0]
	found = append(found, child)
	for i := 0; i < len(found); i++ {
		for next := e.firstChild[found[i]]; next < e.childEnd[found[i]]; next++ {
			if e.piece[next] == e.piece[child] {
				found = append(found, next)
			}
		}
	}
	e.scratch = found
	return found
}

func (e *smallPieceMerger) move(vertices []int32, to int32) {
	for _, v := range vertices {
		e.size[e.piece[v]]--
		e.size[to]++
		e.piece[v] = to
	}
}

// mergeBrothers is case 1: small pieces with their top at v are joined in twos. It returns the one
// that is left, or -1.
func (e *smallPieceMerger) mergeBrothers(v int32) int32 {
	small, joined := int32(-1), map[int32]int32(nil)
	for child := e.firstChild[v]; child < e.childEnd[v]; child++ {
		own := e.piece[child]
		into, known := joined[own]
		if !known && (own == small || own == e.piece[v] && e.demand[v] >= 0 || e.size[own] > e.half) {
			continue
		}
		if !known && small < 0 {
			small = own
			continue
		}
		if !known {
			if into = small; joined == nil {
				joined = map[int32]int32{}
			}
			// A piece may have several children here; it is counted whole at the first.
			joined[own], e.size[into] = into, e.size[into]+e.size[own]
			if e.size[into] > e.half {
				small = -1
			}
		}
		for _, w := range e.below(child) {
			e.piece[w] = into
		}
	}
	return small
}

// growFromParent is cases 2 and 3, for the small piece whose top is v.
func (e *smallPieceMerger) growFromParent(v, small int32) {
	parent := e.piece[v]
	moveChildren := func(from, to int32) {
		for child := e.firstChild[v]; child < e.childEnd[v]; child++ {
			if e.piece[child] == from {
				e.move(e.below(child), to)
			}
		}
	}
	if e.size[parent] <= e.half {
		moveChildren(small, parent)
		return
	}
	for child := e.firstChild[v]; child < e.childEnd[v] && e.size[small] <= e.half; child++ {
		if e.piece[child] != parent {
			continue
		}
		if tree := e.below(child); int32(len(tree)) <= e.half {
			e.move(tree, small)
			continue
		}
		// This child-tree is large enough alone, so the rest of the parent is small, and they swap.
		e.size, e.pieces = append(e.size, 0), e.pieces+1
		e.move(e.below(child), e.pieces-1)
		moveChildren(small, parent)
		return
	}
	if e.size[small] <= e.half { // v is a leaf of the parent now
		e.move([]int32{v}, small)
	}
}
