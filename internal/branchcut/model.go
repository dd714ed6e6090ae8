// Package branchcut minimises a whole-number cost over 0/1 columns whose constraints are too many
// to list. A problem plugs in separation and heuristics; the engine has the linear programs, the
// cut pool, pricing, fixing, general cuts and the tree.
//
// Floating point only steers. Every bound that prunes, fixes or is reported comes from an exact
// lp.Certificate, and every solution comes from the problem's own heuristics.
package branchcut

import (
	"math/bits"

	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/work"
)

// Model is a problem. Its cuts need only hold for some one optimal solution, the same for all.
type Model struct {
	Columns []Column
	Cuts    []*Cut   // the first rows
	Start   Solution // a feasible one
	Bound   int64    // known already
	// NewOracle is called once for each thread. All the oracle's work must be spent on the meter.
	NewOracle func(meter *work.Meter, seed uint64) Oracle
}

// Column is a variable from 0 to 1.
type Column struct {
	Cost       int64 // not negative
	Continuous bool  // it may be fractional in a solution, and then has no cost
	Decisive   bool  // branch on it before the others
	Core       bool  // it starts in the linear program; the others are priced in
}

// Solution is a feasible solution.
type Solution struct {
	Cost    int64
	Columns []int   // those that are 1, continuous ones aside
	Paths   [][]int // for the problem's own use, where the columns do not say it all
}

// Point is a solution of a linear program.
type Point struct {
	Value   []float64 // by column
	Support []int     // the columns above zero
	Active  []int     // the columns in the linear program
	// Dead marks columns that are 0 in every solution better than the best. Cuts may leave them out.
	Dead []bool
	// Integral says that every column but the continuous ones is 0 or 1.
	Integral bool
	AtRoot   bool
}

// Oracle is one thread's access to the problem.
type Oracle interface {
	// Separate returns cuts that the point violates. If the point is integral and not
	// feasible, it must find one.
	Separate(Point) []*Cut
	// Round makes a solution from a point. If the point is integral and feasible, the
	// solution must cost no more.
	Round(Point) (Solution, bool)
	// Improve does a few milliseconds of local search, and returns the best that it met.
	Improve(best Solution) Solution
}

// Cut is an immutable constraint.
type Cut struct {
	row      lp.Row
	hash     uint64
	equation bool
	rank     int // how many rounds of general cuts it builds on
}

// Entry returns a column's part in a cut.
func Entry(column, coefficient int) lp.Entry {
	return lp.Entry{Column: int32(column), Coefficient: int32(coefficient)}
}

// AtLeast returns the cut entries ≥ least. It keeps entries, in which no column may repeat.
func AtLeast(entries []lp.Entry, least int64) *Cut {
	c := &Cut{row: lp.Row{Entries: entries, Lower: least, Upper: 1}, hash: mix(uint64(least))}
	for _, e := range entries {
		c.row.Upper += int64(max(e.Coefficient, 0))
		c.hash += mix(uint64(e.Column+1)<<32 | uint64(uint32(e.Coefficient)))
	}
	c.row.Upper = max(c.row.Upper, least)
	return c
}

// Exactly returns the equation entries = value. It is for Model.Cuts, and stays in the program.
func Exactly(entries []lp.Entry, value int64) *Cut {
	c := AtLeast(entries, value)
	c.row.Upper, c.hash, c.equation = value, c.hash+1, true
	return c
}

// Requires returns the cut that keeps a column from being above another.
func Requires(column, needed int) *Cut {
	return AtLeast([]lp.Entry{Entry(needed, 1), Entry(column, -1)}, 0)
}

func mix(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	x = (x ^ x>>29) * 0xbf58476d1ce4e5b9
	return x ^ x>>32
}

// Limits steers a search.
type Limits struct {
	Gap float64
	// Major, if above 0, says that a cost is so much for each unit of a first criterion, plus a second
	// one. The first is then proved, and Gap is a fraction of the second.
	Major   int64
	Threads int
	Seed    uint64
	Work    int64 // if above 0, each thread stops after about so much
	// Progress, if set, is called between the threads' turns.
	Progress func(Result)
}

// Result is the best solution and a true lower bound on any.
type Result struct {
	Best  Solution
	Bound int64
	Nodes int
}

func (l *Limits) cutoffFor(cost int64) int64 {
	if l.Major == 0 || l.Gap == 0 {
		return Cutoff(cost, l.Gap)
	}
	second := cost % l.Major
	return cost - second + Cutoff(second, l.Gap)
}

// Cutoff returns the least bound that makes a solution of this cost good enough.
// It never rises as the cost falls, or nodes pruned earlier would not meet the final bound;
// a product in floating point could, above 2⁵³.
func Cutoff(cost int64, gap float64) int64 {
	allowed, _ := bits.Mul64(uint64(cost), uint64(gap*(1-1e-12)*0x1p64))
	return cost - int64(allowed)
}
