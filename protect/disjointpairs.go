package protect

import (
	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
)

// hop is an arc as seen from one of its ends.
type hop struct {
	cost      int64
	arc, node int32
}

// hopLists is compact adjacency, which pair finders share.
type hopLists struct {
	*flowdesign.Arcs
	leaving, entering [][]hop
}

func newHopLists(a *flowdesign.Arcs) *hopLists {
	l := &hopLists{a, make([][]hop, a.Nodes), make([][]hop, a.Nodes)}
	all := make([]hop, 0, 2*len(a.Ends))
	for v := range a.Nodes {
		for side, lists := range [][][]hop{l.leaving, l.entering} {
			start := len(all)
			for _, step := range a.Adjacent.Around(v) {
				if (a.Ends[step.Edge].U == v) == (side == 0) {
					all = append(all, hop{a.Link(step.Edge).Cost, int32(step.Edge), int32(step.To)})
				}
			}
			lists[v] = all[start:]
		}
	}
	return l
}

// pairFinder gives the cheapest two arc-disjoint paths from one node to every other, in one pass:
// Suurballe and Tarjan, "A Quick Method for Finding Shortest Pairs of Disjoint Paths".
type pairFinder struct {
	*hopLists
	nodes []pairNode
	stamp int32
	order []int // the nodes taken in, nearest first

	heap    graph.Heap[int64]
	pieces  int32
	walkers []walker
}

type pairNode struct {
	distance               int64
	extra                  int64 // the pair's cost beyond twice the distance
	seen, open             int32 // stamps: reached; and taken in, but not labelled yet
	via                    int32 // the arc of the shortest-path tree
	parent, child, sibling int32
	piece                  int32 // of the tree, once the labelled nodes are taken out
}

// walker lists one piece of the tree.
type walker struct {
	found []int32
	next  int
}

// pairQuery limits a search.
type pairQuery struct {
	from      int
	shareSafe bool                             // both paths may take a safe arc, and each pays for it
	admit     func(v int, distance int64) bool // which nodes to take in; nil for all
	mostExtra int64                            // pairs that cost this much beyond twice the distance may be missed
}

func newPairFinder(lists *hopLists) *pairFinder {
	return &pairFinder{hopLists: lists, nodes: make([]pairNode, lists.Nodes)}
}

// pair returns the cost of a pair to a node of order, or flowdesign.Far if none was found.
func (f *pairFinder) pair(v int) int64 {
	if f.nodes[v].open == f.stamp {
		return flowdesign.Far
	}
	return 2*f.nodes[v].distance + f.nodes[v].extra
}

// search takes O(m log n), and returns the work done.
func (f *pairFinder) search(q pairQuery) int {
	f.growTree(q)
	f.pieces, f.nodes[q.from].extra = 0, 0
	for f.heap.Push(q.from, 0); f.heap.Len() > 0 && f.heap.Least() < q.mostExtra; {
		if v, _ := f.heap.Pop(); f.nodes[v].open == f.stamp {
			f.nodes[v].open = 0
			f.split(int32(v), q.shareSafe)
		}
	}
	f.heap.Clear()
	return 250 * len(f.order)
}

// growTree is not graph.ShortestPaths: it runs from every node, so it may touch only those that it reaches.
func (f *pairFinder) growTree(q pairQuery) {
	f.stamp++
	f.order = f.order[:0]
	f.nodes[q.from] = pairNode{seen: f.stamp, via: graph.None, parent: graph.None}
	for f.heap.Push(q.from, 0); f.heap.Len() > 0; {
		v, distance := f.heap.Pop()
		node := &f.nodes[v]
		if distance > node.distance || v != q.from && q.admit != nil && !q.admit(v, distance) {
			continue
		}
		node.open, node.extra, node.child, node.piece = f.stamp, flowdesign.Far, graph.None, 0
		if f.order = append(f.order, v); v != q.from {
			parent := &f.nodes[node.parent]
			node.sibling, parent.child = parent.child, int32(v)
		}
		for _, h := range f.leaving[v] {
			if next := &f.nodes[h.node]; next.seen != f.stamp || distance+h.cost < next.distance {
				next.seen, next.distance, next.via, next.parent = f.stamp, distance+h.cost, h.arc, int32(v)
				f.heap.Push(int(h.node), next.distance)
			}
		}
	}
}

// split takes a labelled node out of its piece of the tree. Each other arc that leaves the node, or
// now joins two of the new pieces, offers its head a label. The pieces are walked in step, so the
// largest is never walked to its end, and each node is renumbered O(log n) times.
func (f *pairFinder) split(v int32, shareSafe bool) {
	old, firstNew, label := f.nodes[v].piece, f.pieces+1, f.nodes[v].extra
	f.walkers = f.walkers[:0]
	f.eachTreeNeighbour(v, func(w int32) {
		f.walkers = graph.Sized(f.walkers, len(f.walkers)+1)
		last := &f.walkers[len(f.walkers)-1]
		f.pieces++
		last.found, last.next, f.nodes[w].piece = append(last.found[:0], w), 0, f.pieces
	})
	f.walkAllButOne(old)
	offer := func(from, to int32, h hop) {
		tail, head := &f.nodes[from], &f.nodes[to]
		if extra := label + h.cost + tail.distance - head.distance; extra < head.extra && (head.via != h.arc || shareSafe && f.Link(int(h.arc)).Full > 1) {
			head.extra = extra
			f.heap.Push(int(to), extra)
		}
	}
	for _, h := range f.leaving[v] {
		if f.nodes[h.node].open == f.stamp {
			offer(v, h.node, h)
		}
	}
	for _, w := range f.walkers {
		for _, u := range w.found {
			for _, h := range f.leaving[u] {
				if other := &f.nodes[h.node]; other.open == f.stamp && other.piece != f.nodes[u].piece && (other.piece == old || other.piece >= firstNew) {
					offer(u, h.node, h)
				}
			}
			for _, h := range f.entering[u] {
				if other := &f.nodes[h.node]; other.open == f.stamp && other.piece == old {
					offer(h.node, u, h)
				}
			}
		}
	}
}

// walkAllButOne numbers the walkers' pieces. The last to finish gets the old number back, and is emptied.
func (f *pairFinder) walkAllButOne(old int32) {
	active := len(f.walkers)
	for active > 1 {
		for i := 0; i < active && active > 1; i++ {
			w := &f.walkers[i]
			if w.next == len(w.found) {
				active--
				f.walkers[i], f.walkers[active] = f.walkers[active], f.walkers[i]
				continue
			}
			u := w.found[w.next]
			w.next++
			f.eachTreeNeighbour(u, func(next int32) {
				if f.nodes[next].piece == old {
					f.nodes[next].piece, w.found = f.nodes[u].piece, append(w.found, next)
				}
			})
		}
	}
	if active == 1 {
		for _, u := range f.walkers[0].found {
			f.nodes[u].piece = old
		}
		f.walkers[0].found = f.walkers[0].found[:0]
	}
}

func (f *pairFinder) eachTreeNeighbour(v int32, visit func(int32)) {
	if parent := f.nodes[v].parent; parent != graph.None && f.nodes[parent].open == f.stamp {
		visit(parent)
	}
	for child := f.nodes[v].child; child != graph.None; child = f.nodes[child].sibling {
		if f.nodes[child].open == f.stamp {
			visit(child)
		}
	}
}
