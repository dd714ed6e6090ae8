package graph

// Heap is a binary min-heap of nodes for Dijkstra's algorithm. A node may be in it more than once.
type Heap[K int64 | float64] struct{ items []heapItem[K] }

type heapItem[K int64 | float64] struct {
	key  K
	node int
}

// Len returns the number of entries.
func (h *Heap[K]) Len() int { return len(h.items) }

// Push adds an entry.
func (h *Heap[K]) Push(node int, key K) {
	at := len(h.items)
	h.items = append(h.items, heapItem[K]{})
	for ; at > 0 && h.items[(at-1)/2].key > key; at = (at - 1) / 2 {
		h.items[at] = h.items[(at-1)/2]
	}
	h.items[at] = heapItem[K]{key, node}
}

// Pop removes the entry with the least key.
func (h *Heap[K]) Pop() (node int, key K) {
	items, size := h.items, len(h.items)-1
	top, moved, at := items[0], items[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		// Which child is less is a coin toss, so this is written to compile without a branch.
		// The item past the end is the moved one, and ends the descent if it is picked.
		right := 0
		if items[child+1].key < items[child].key {
			right = 1
		}
		if child += right; items[child].key >= moved.key {
			break
		}
		items[at], at = items[child], child
	}
	items[at], h.items = moved, items[:size]
	return top.node, top.key
}

// Clear removes every entry.
func (h *Heap[K]) Clear() { h.items = h.items[:0] }

// Least returns the least key.
func (h *Heap[K]) Least() K { return h.items[0].key }
