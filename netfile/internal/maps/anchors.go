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
	tree pointTree

	branches []*pointTree // reused
}

func newAnchors(on surface, all []anchor) *anchors {
	entries := make([]treeEntry, len(all))
	for i, a := range all {
		entries[i] = on.treeEntry(a.at, i)
	}
	return &anchors{surface: on, all: all, tree: newPointTree(entries)}
}

// stop is a place on a line that is near a node.
type stop struct {
	node    int
	segment int     // from this vertex to the next
	share   float64 // of the segment
	along   float64 // metres from the start of the line
	gap     float64 // metres from the anchor
}

// passing visits, segment by segment, the nearest place to each anchor within reach, until visit returns false.
func (a *anchors) passing(path Polyline, reach float64, visit func(stop) bool) (finished bool) {
	var here segment
	var vertex, measured int
	var before float64 // the length up to the vertex that is measured; most lines need none
	finished = true
	near := func(index int) {
		if !finished {
			return
		}
		share, gap := here.closest(a.all[index].at)
		if gap > reach+treeStep {
			return
		}
		for ; measured < vertex; measured++ {
			before += a.apart(path[measured], path[measured+1])
		}
		finished = visit(stop{a.all[index].node, vertex, share, before + here.metresTo(here.at(share)), gap})
	}
	// A run of segments shares one descent of the tree.
	var stretches [16]float64
	for first := 0; first+1 < len(path) && finished; first += len(stretches) {
		run := stretches[:min(len(stretches), len(path)-1-first)]
		var halves [2]float64
		middle := len(run) / 2
		for i := range run {
			run[i] = segment{a.surface, path[first+i], path[first+i+1]}.stretch()
			if i < middle {
				halves[0] += run[i]
			} else {
				halves[1] += run[i]
			}
		}
		centre := a.vector(path[first+middle])
		a.branches = a.tree.branchesIn(&centre, max(halves[0], halves[1])+reach+2*treeStep, a.branches[:0])
		for i := 0; i < len(run) && len(a.branches) > 0; i++ {
			vertex = first + i
			here = segment{a.surface, path[vertex], path[vertex+1]}
			search := segmentSearch{segment: here, reach: reach, stretch: run[i], visit: near}
			search.run(a.branches)
		}
	}
	return finished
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
