package lp

import (
	"math"
	"slices"
)

// tiny is where a computed value counts as zero.
const tiny = 1e-13

// factor is the basis as LU, and a product-form update for each pivot since. A basic column takes
// the position of its pivot row, and a basic slack that of its own, so solves work in place.
type factor struct {
	pivots    []pivot
	lower     sparse // one vector for each of lowerRows
	lowerRows []int32
	byColumn  sparse // U without its diagonal, by position
	byRow     sparse
	slacks    []int32 // positions of basic slacks

	updates      sparse
	updatePivots []pivot
	// buildWork and updateWork decide when factorising afresh pays.
	buildWork, updateWork int

	elimination
}

type pivot struct {
	row, column int32
	value       float64
}

// solveRight replaces x by B⁻¹x, and returns the work.
func (f *factor) solveRight(x []float64) (work int) {
	for i, row := range f.lowerRows {
		if t := x[row]; math.Abs(t) > tiny {
			work += subtract(x, t, f.lower.vector(i))
		}
	}
	for _, p := range slices.Backward(f.pivots) {
		work += settle(x, p, &f.byColumn, int(p.row))
	}
	before := work
	for i, p := range f.updatePivots {
		work += settle(x, p, &f.updates, i)
	}
	f.updateWork += work - before
	return work + 2*len(f.pivots) + len(f.lowerRows)
}

// settle divides out one pivot, and takes its share from the entries that depend on it.
func settle(x []float64, p pivot, vectors *sparse, vector int) int {
	t := x[p.row]
	if t == 0 {
		return 0
	}
	if math.Abs(t) <= tiny {
		x[p.row] = 0
		return 0
	}
	t /= p.value
	x[p.row] = t
	return 4 + subtract(x, t, vectors.vector(vector))
}

// solveLeft replaces y by yB⁻¹, and returns the work.
func (f *factor) solveLeft(y []float64) (work int) {
	for i, p := range slices.Backward(f.updatePivots) {
		y[p.row] = (y[p.row] - dot(y, f.updates.vector(i))) / p.value
	}
	f.updateWork += len(f.updates.entries)
	for _, row := range f.slacks {
		work += settle(y, pivot{row: row, value: 1}, &f.byRow, int(row))
	}
	for _, p := range f.pivots {
		work += settle(y, p, &f.byRow, int(p.row))
	}
	for i, row := range slices.Backward(f.lowerRows) {
		y[row] -= dot(y, f.lower.vector(i))
	}
	return work + 2*len(y) + len(f.updates.entries) + len(f.lower.entries)
}

// update replaces the variable at a position by the one whose column, solved, is given.
func (f *factor) update(position int, column []float64) {
	for i, value := range column {
		if math.Abs(value) > tiny && i != position {
			f.updates.add(int32(i), value)
		}
	}
	f.updates.close()
	f.updatePivots = append(f.updatePivots, pivot{row: int32(position), value: column[position]})
}

// undo keeps only the first count updates.
func (f *factor) undo(count int) {
	f.updates.truncate(count)
	f.updatePivots = f.updatePivots[:count]
}

func (f *factor) stale() bool {
	const fewest, most = 10, 120
	return len(f.updatePivots) >= most || len(f.updatePivots) >= fewest && f.updateWork > f.buildWork
}
