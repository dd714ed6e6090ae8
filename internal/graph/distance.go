package graph

// Hops is a breadth-first search with reusable memory.
type Hops struct {
	Order    []int // the nodes reached, nearest first
	Distance []int // valid for the nodes in Order
	seen     []bool
}

// From searches g from root, without the edges marked gone, which may be nil.
// After the first call it takes time in proportion to root's component.
func (h *Hops) From(g *Graph, gone []bool, root int) {
	for _, v := range h.Order {
		h.seen[v] = false
	}
	if len(h.seen) != g.Nodes() {
		h.seen, h.Distance = make([]bool, g.Nodes()), make([]int, g.Nodes())
	}
	h.Order, h.seen[root], h.Distance[root] = append(h.Order[:0], root), true, 0
	for i := 0; i < len(h.Order); i++ {
		v := h.Order[i]
		for _, step := range g.Around(v) {
			if !h.seen[step.To] && (gone == nil || !gone[step.Edge]) {
				h.Order, h.seen[step.To], h.Distance[step.To] = append(h.Order, step.To), true, h.Distance[v]+1
			}
		}
	}
}

// Farthest returns a node at the greatest distance.
func (h *Hops) Farthest() int { return h.Order[len(h.Order)-1] }

// FromMiddle lists all nodes, each component's in breadth-first order from the middle of a long
// shortest path. O(n + m).
func FromMiddle(g *Graph) []int {
	var hops Hops
	order, listed := make([]int, 0, g.Nodes()), make([]bool, g.Nodes())
	for root := range g.Nodes() {
		if listed[root] {
			continue
		}
		hops.From(g, nil, root)
		hops.From(g, nil, hops.Farthest())
		middle := hops.Farthest()
		for range hops.Distance[middle] / 2 {
			for _, step := range g.Around(middle) {
				if hops.Distance[step.To] < hops.Distance[middle] {
					middle = step.To
					break
				}
			}
		}
		hops.From(g, nil, middle)
		for _, v := range hops.Order {
			order, listed[v] = append(order, v), true
		}
	}
	return order
}
