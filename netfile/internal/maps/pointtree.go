package maps

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// pointTree is a k-d tree of places on a surface. Unlike a grid, it stays quick when
// many of them are within the distance asked for.
type pointTree struct {
	box     geometry.Box // around all below
	halves  *[2]pointTree
	entries []treeEntry
}

type treeEntry struct {
	at    geometry.Vector
	index int
}

// treeStep is what coordinates are rounded to, in metres. Each level halves a box, so it bounds the depth.
const treeStep = 1.0 / 1024

func (s surface) treeEntry(point network.Point, index int) treeEntry {
	at := s.vector(point)
	for axis := range at {
		at[axis] = math.Round(at[axis]/treeStep) * treeStep
	}
	return treeEntry{at, index}
}

// newPointTree reorders entries and keeps them.
func newPointTree(entries []treeEntry) pointTree {
	const leafSize = 16
	t := pointTree{entries: entries}
	if len(entries) == 0 {
		return t
	}
	t.box = geometry.Box{Low: entries[0].at, High: entries[0].at}
	for i := range entries {
		t.box.Include(entries[i].at)
	}
	if len(entries) <= leafSize || t.box.Low == t.box.High {
		slices.SortFunc(entries, func(a, b treeEntry) int { return cmp.Compare(a.index, b.index) })
		return t
	}
	widest := t.box.WidestAxis()
	middle, below := (t.box.Low[widest]+t.box.High[widest])/2, 0
	for i := range entries {
		if entries[i].at[widest] <= middle {
			entries[i], entries[below] = entries[below], entries[i]
			below++
		}
	}
	if below == 0 || below == len(entries) { // far out on a plane, floats are coarser than treeStep
		return t
	}
	t.halves = &[2]pointTree{newPointTree(entries[:below]), newPointTree(entries[below:])}
	return t
}

// treeSearch visits the entries whose squared distance is under limit, which visit may lower.
type treeSearch struct {
	from  geometry.Vector
	limit float64
	visit func(index int, squared float64)
}

func (s surface) searchAround(point network.Point, metres float64) treeSearch {
	if !s.isPlane() {
		metres = geometry.ChordMetres(metres)
	}
	reach := metres + 2*treeStep
	return treeSearch{from: s.treeEntry(point, 0).at, limit: reach * reach}
}

// squaredDistance is where searches spend their time, so it spares min and max their care for NaN.
func (t *pointTree) squaredDistance(from *geometry.Vector) (sum float64) {
	for axis := range from {
		if below := t.box.Low[axis] - from[axis]; below > 0 {
			sum += float64(below * below)
		} else if above := from[axis] - t.box.High[axis]; above > 0 {
			sum += float64(above * above)
		}
	}
	return sum
}

func (t *pointTree) search(s *treeSearch) {
	toBox := t.squaredDistance(&s.from)
	if t.halves == nil {
		for i := 0; i < len(t.entries) && toBox < s.limit; i++ {
			if squared := s.from.SquaredDistance(t.entries[i].at); squared < s.limit {
				s.visit(t.entries[i].index, squared)
			}
		}
		return
	}
	if toBox >= s.limit {
		return
	}
	near, far := &t.halves[0], &t.halves[1]
	if far.squaredDistance(&s.from) < near.squaredDistance(&s.from) {
		near, far = far, near
	}
	near.search(s)
	far.search(s)
}

// nearest prefers the lowest index among entries at one place.
func (t *pointTree) nearest(s treeSearch) (index int, found bool) {
	s.visit = func(candidate int, squared float64) { index, found, s.limit = candidate, true, squared }
	t.search(&s)
	return index, found
}
