package corridor

import (
	"cmp"
	"iter"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
)

const routesPerLeaf = 4

// boxTree finds the routes near a box. Node i has the children 2i and 2i + 1, with half of its routes each.
type boxTree struct {
	routes []boxedRoute
	nodes  []geometry.Box
}

type boxedRoute struct {
	box   geometry.Box
	whole Piece // kept here, since a search would miss the cache to make it
}

func (m *Map) newBoxTree() *boxTree {
	t := new(boxTree)
	for link := range m.routes {
		if m.Has(link) {
			t.routes = append(t.routes, boxedRoute{m.boxOf(link), m.Whole(link)})
		}
	}
	if len(t.routes) > 0 {
		t.nodes = make([]geometry.Box, len(t.routes)+2)
		t.divide(1, t.routes)
	}
	return t
}

func (m *Map) boxOf(link int) geometry.Box {
	r := &m.routes[link]
	box := geometry.Box{Low: r.vectors[0], High: r.vectors[0]}
	bulge := 0.0
	for segment, end := range r.vectors[1:] {
		box.Include(end)
		bulge = max(bulge, m.segmentSlack(r, segment))
	}
	return box.Widened(bulge)
}

func (t *boxTree) divide(node int, routes []boxedRoute) {
	box := routes[0].box
	for i := range routes {
		box.Include(routes[i].box.Low)
		box.Include(routes[i].box.High)
	}
	t.nodes[node] = box
	if len(routes) <= routesPerLeaf {
		return
	}
	axis := box.WidestAxis()
	slices.SortFunc(routes, func(a, b boxedRoute) int {
		return cmp.Compare(a.box.Low[axis]+a.box.High[axis], b.box.Low[axis]+b.box.High[axis])
	})
	t.divide(2*node, routes[:len(routes)/2])
	t.divide(2*node+1, routes[len(routes)/2:])
}

// meeting yields the routes whose bounding boxes meet this one.
func (t *boxTree) meeting(box geometry.Box) iter.Seq[*Piece] {
	return func(yield func(*Piece) bool) {
		if len(t.routes) > 0 {
			t.visit(1, t.routes, &box, yield)
		}
	}
}

func (t *boxTree) visit(node int, routes []boxedRoute, box *geometry.Box, yield func(*Piece) bool) (goOn bool) {
	if !t.nodes[node].Meets(box) {
		return true
	}
	if half := len(routes) / 2; len(routes) > routesPerLeaf {
		return t.visit(2*node, routes[:half], box, yield) && t.visit(2*node+1, routes[half:], box, yield)
	}
	for i := range routes {
		if routes[i].box.Meets(box) && !yield(&routes[i].whole) {
			return false
		}
	}
	return true
}
