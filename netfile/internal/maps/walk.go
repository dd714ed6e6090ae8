package maps

import "math"

// stopWork is the work of dealing with a stop, where that of trying an anchor on a segment is 1.
const stopWork = 4

// walk visits, segment by segment, each place where a line stops nearing an anchor that is within reach.
// It gives up when visit returns false, or when the work that is left runs out.
type walk struct {
	*anchors
	line     *mapLine
	reach    float64
	workLeft *int
	wants    func(node int, gap float64) bool // if set, spares measuring the line up to a stop
	visit    func(stop) bool

	boxes    int     // tried so far
	measured int     // a vertex
	before   float64 // the length up to it; most lines need none
}

func (w *walk) run() (finished bool) {
	const longestRun = 32
	last := len(w.line.path) - 1
	for first := 0; first < last; first += longestRun {
		if !w.runBetween(first, min(first+longestRun, last)) {
			return false
		}
	}
	return true
}

// runBetween searches the tree once for all the segments between two vertices, unless that finds too many anchors.
func (w *walk) runBetween(first, last int) (finished bool) {
	const fewAnchors = 24
	path, most := w.line.path[first:last+1], fewAnchors
	if len(path) == 2 {
		most = math.MaxInt
	}
	beside := w.newStrip(w.reach)
	wraps := len(path) > 2 && w.crossesAntimeridian(path)
	if !wraps {
		beside.layAlong(path)
		w.nearby = beside.gather(&w.tree, most, w.nearby[:0])
		w.boxes += beside.boxes
	}
	if wraps || len(w.nearby) > most {
		middle := (first + last) / 2
		return w.runBetween(first, middle) && w.runBetween(middle, last)
	}
	for vertex := first; vertex < last && len(w.nearby) > 0; vertex++ {
		beside.layAlong(w.line.path[vertex : vertex+2])
		for i := range w.nearby {
			entry := &w.nearby[i]
			if !beside.misses(&entry.at, &entry.at) && !w.try(vertex, entry.index) {
				return false
			}
		}
	}
	return true
}

// try visits an anchor's stop on the segment after a vertex, if it has one.
func (w *walk) try(vertex, index int) (goOn bool) {
	*w.workLeft--
	if *w.workLeft < 0 {
		return false
	}
	path, near := w.line.path, w.all[index]
	share, isNearest := w.nearestOn(path, vertex, index)
	if !isNearest {
		return true
	}
	here := segment{w.surface, path[vertex], path[vertex+1]}
	place := here.at(share)
	found := stop{node: near.node, segment: vertex, share: share}
	if place != near.at {
		found.gap = w.apart(place, near.at)
	}
	switch {
	case found.gap > w.reach+treeStep || w.wants != nil && !w.wants(found.node, found.gap):
		return true
	case share == 1:
		found.along = w.line.metres
	case share > 0 || vertex > 0:
		w.before += w.length(path[w.measured : vertex+1])
		w.measured = vertex
		found.along = w.before + here.metresTo(place)
	}
	*w.workLeft -= stopWork
	return w.visit(found)
}

// nearestOn returns where the segment after a vertex is nearest to an anchor. It reports false
// where that is at an end, and the segment on the other side of that end comes as near.
func (a *anchors) nearestOn(path Polyline, vertex, index int) (share float64, isNearest bool) {
	at, squeeze := a.all[index].at, a.squeezes[index]
	share = segment{a.surface, path[vertex], path[vertex+1]}.closest(at, squeeze)
	switch {
	case share == 1:
		return share, vertex == len(path)-2
	case share == 0 && vertex > 0:
		return share, segment{a.surface, path[vertex-1], path[vertex]}.closest(at, squeeze) == 1
	}
	return share, true
}
