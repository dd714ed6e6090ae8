package rings

// kCover is the paper's rooted_tree_cover, for each component, in linear time. Going up, it cuts
// off a piece of ⌈k/2⌉ to k demands wherever that many hang below a vertex.
//
// The paper's second phase splits the last ⌊3k/2⌋ demands at a vertex whose children may be too
// large, and can then emit a piece of more than k. Here the first phase just goes on until k or
// fewer are left. The last two pieces have more than k together, so the guarantee is the same.
func (t *openTree) kCover(k int32) *cover {
	c, hanging, half := t.newCover(), make([]int32, len(t.demand)), (k+1)/2
	for i, root := range t.roots[:len(t.roots)-1] {
		left := t.roots[i+1] - root - 1
		for v := t.roots[i+1] - 1; v >= root && left > k; v-- {
			child := t.firstChild[v]
			for next := child; next < t.childEnd[v]; next++ {
				hanging[v] += hanging[next] + 1
			}
			for ; hanging[v] >= half && left > k; c.pieces++ {
				size := int32(0)
				for ; child < t.childEnd[v] && size+hanging[child]+1 <= k; child++ {
					c.piece[child], size = c.pieces, size+hanging[child]+1
				}
				hanging[v], left = hanging[v]-size, left-size
			}
		}
		c.piece[root] = c.pieces
		c.pieces++
	}
	c.handDown()
	return c
}

// pairs covers each component with pairs of demands that share a node, and one more demand if their
// number is odd (Masuyama and Ibaraki, "Chain Packing in Graphs"). Going up, it pairs what hangs below
// a vertex; one left over goes with the demand that leads there.
func (t *openTree) pairs() *cover {
	c := t.newCover()
	for v := int32(len(t.demand)) - 1; v >= 0; v-- {
		odd := false
		for child := t.firstChild[v]; child < t.childEnd[v]; child++ {
			if c.piece[child] >= 0 {
				continue
			}
			if c.piece[child], odd = c.pieces, !odd; !odd {
				c.pieces++
			}
		}
		if odd {
			c.piece[v] = c.pieces
			c.pieces++
		}
	}
	return c
}
