package graph

// Barred is the length of a step that may not be taken.
const Barred = -1

// ShortestPaths is Dijkstra's algorithm with reusable memory. O(n + m log n).
type ShortestPaths[K int64 | float64] struct {
	// Distance is the caller's to fill before a search: each origin's own, and far for the other nodes.
	Distance []K
	Via      []int // each node's last edge; None if its distance did not fall
	// Until, if set, is told of each node taken from the heap, nearest first, and may end the search.
	// It may hear of a node again later.
	Until func(v int) bool
	heap  Heap[K]
}

// Search lowers each node's distance to the least that it has from any origin.
// length gives that of a step from a node, or Barred.
func (s *ShortestPaths[K]) Search(g *Graph, far K, length func(from int, step Step) K) {
	distance := s.Distance
	s.heap.Clear()
	s.Via = Filled(s.Via, len(distance), None)
	for v, known := range distance {
		if known < far {
			s.heap.Push(v, known)
		}
	}
	for s.heap.Len() > 0 {
		v, here := s.heap.Pop()
		if s.Until != nil && s.Until(v) {
			return
		}
		if here > distance[v] {
			continue
		}
		for _, step := range g.Around(v) {
			if distance[step.To] <= here {
				continue
			}
			own := length(v, step)
			if own != Barred && here+own < distance[step.To] {
				distance[step.To] = here + own
				s.Via[step.To] = step.Edge
				s.heap.Push(step.To, here+own)
			}
		}
	}
}
