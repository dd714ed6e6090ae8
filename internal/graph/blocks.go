package graph

import "slices"

// Block is a 2-connected piece, or a bridge, that every path between two nodes passes through.
type Block struct {
	Entry, Exit int
	Edges       []int
}

// BlocksBetween returns the blocks from one node to another, in order; none if they are the same
// or not connected. Their edges are exactly those on some simple path between the two. O(n + m).
func BlocksBetween(g *Graph, gone []bool, from, to int) (blocks []Block) {
	var f Forest
	if f.SearchFrom(g, gone, from); f.Root[to] != from {
		return nil
	}
	// A block is named by the first node below its top; a node's parent edge is in blockOf it.
	blockOf := make([]int, g.Nodes())
	for _, v := range f.Order {
		if blockOf[v] = v; f.Parent[v] != None && !f.HangsOnParent(v) {
			blockOf[v] = blockOf[f.Parent[v]]
		}
	}
	position := Filled[int](nil, g.Nodes(), None)
	for v := to; v != from; v = f.Parent[blockOf[v]] {
		position[blockOf[v]], blocks = len(blocks), append(blocks, Block{Entry: f.Parent[blockOf[v]], Exit: v})
	}
	for edge, e := range g.Edges {
		lower := e.U
		if f.Pre[e.V] > f.Pre[e.U] {
			lower = e.V
		}
		if at := position[blockOf[lower]]; at != None && e.U != e.V && (gone == nil || !gone[edge]) {
			blocks[at].Edges = append(blocks[at].Edges, edge)
		}
	}
	slices.Reverse(blocks)
	return blocks
}
