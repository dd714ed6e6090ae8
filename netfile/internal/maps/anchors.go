package maps

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/network"
)

// anchor is a place at which lines are joined to a node: the site itself, or the end of a line that has that node.
type anchor struct {
	at   network.Point
	node int
}

// anchors finds where lines come near to some anchors.
type anchors struct {
	surface
	all  []anchor
	tree pointTree // on the chart

	squeezes []float64   // at each anchor
	nearby   []treeEntry // reused
}

func newAnchors(on surface, all []anchor) *anchors {
	entries := make([]treeEntry, len(all))
	squeezes := make([]float64, len(all))
	for i, a := range all {
		entries[i] = on.chart().treeEntry(a.at, i)
		squeezes[i] = on.squeeze(a.at)
	}
	return &anchors{surface: on, all: all, tree: newPointTree(entries), squeezes: squeezes}
}

func (s surface) treeOf(all []anchor) pointTree {
	entries := make([]treeEntry, len(all))
	for i, a := range all {
		entries[i] = s.treeEntry(a.at, i)
	}
	return newPointTree(entries)
}

// stop is a place on a line that is near a node.
type stop struct {
	node    int
	segment int     // from this vertex to the next
	share   float64 // of the segment
	along   float64 // metres from the start of the line
	gap     float64 // metres from the anchor
}

// thinned keeps some distinct anchors in each cube of a grid, for each node or for all together.
// The choice goes by position, and so not by the order of the file.
func (s surface) thinned(all []anchor, cubeMetres float64, most int, eachNode bool) []anchor {
	type placed struct {
		cube [3]float64
		anchor
	}
	sorted := make([]placed, len(all))
	for i, a := range all {
		sorted[i].anchor = a
		for axis, x := range s.vector(a.at) {
			sorted[i].cube[axis] = math.Floor(x / cubeMetres)
		}
	}
	byGroup := func(a, b *placed) int {
		order := slices.Compare(a.cube[:], b.cube[:])
		if order == 0 && eachNode {
			return a.node - b.node
		}
		return order
	}
	slices.SortFunc(sorted, func(a, b placed) int {
		if order := byGroup(&a, &b); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.at.X, b.at.X), cmp.Compare(a.at.Y, b.at.Y), a.node-b.node)
	})
	var kept []anchor
	inGroup := 0
	for i := range sorted {
		if i == 0 || byGroup(&sorted[i-1], &sorted[i]) != 0 {
			inGroup = 0
		} else if sorted[i-1].at == sorted[i].at {
			continue
		}
		if inGroup < most {
			kept = append(kept, sorted[i].anchor)
			inGroup++
		}
	}
	return kept
}

// placeOf takes a vertex that is within a millimetre, so that rounding adds none to a route.
func (s surface) placeOf(path Polyline, at stop) network.Point {
	place := segment{s, path[at.segment], path[at.segment+1]}.at(at.share)
	for _, vertex := range path[at.segment : at.segment+2] {
		if at.share != 1 && s.apart(vertex, place) < treeStep {
			return vertex
		}
	}
	return place
}
