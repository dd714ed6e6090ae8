package lp

import (
	"math"
	"math/bits"

	"github.com/backhoe/backhoe/internal/graph"
)

// Entry is a whole coefficient of a column.
type Entry struct{ Column, Coefficient int32 }

// Row is the exact constraint Lower ≤ Entries ≤ Upper.
type Row struct {
	Entries      []Entry
	Lower, Upper int64
}

// Certificate turns row multipliers into a true lower bound, after Neumaier and Shcherbina, "Safe
// Bounds in Linear and Mixed-Integer Programming". For any y, cx = yAx + (c − yA)x, and each part is
// bounded by the bounds on rows and columns. The multipliers are first rounded to a binary grid, so
// all else is integer arithmetic: bad multipliers give a weak bound, never a false one.
//
// Call Reset, then Take for every column that may be nonzero, then Bound.
type Certificate struct {
	reduced  []int64 // in steps of the grid
	shift    uint    // a step is 2^-shift
	sum      wide
	estimate []float64
}

// Reset computes the reduced costs. Costs are at most 10^18 in size; nil stands for all zero, in
// which case a positive bound proves that the program is infeasible. It returns the work done.
func (c *Certificate) Reset(columns int, costs []int64, rows []*Row, multipliers []float64) (work int) {
	size, work := c.largest(columns, costs, rows, multipliers)
	if !(size < 1<<61) {
		multipliers, size = nil, 1<<61-1<<10
	}
	// Sums may wrap around on the way; the results fit, with a bit to spare for rounding.
	c.shift, c.sum = uint(61-bits.Len64(uint64(size))), wide{}
	c.reduced = graph.Filled(c.reduced, columns, 0)
	for j, cost := range costs {
		c.reduced[j] = cost << c.shift
	}
	for i, y := range multipliers {
		steps := int64(math.Ldexp(y, int(c.shift)))
		if steps == 0 {
			continue
		}
		if steps > 0 {
			c.sum = c.sum.plus(steps, rows[i].Lower)
		} else {
			c.sum = c.sum.plus(steps, rows[i].Upper)
		}
		for _, e := range rows[i].Entries {
			c.reduced[e.Column] -= steps * int64(e.Coefficient)
		}
	}
	return work + 2*columns
}

// largest bounds the sizes of the multipliers and of the reduced costs, allowing for its own rounding.
func (c *Certificate) largest(columns int, costs []int64, rows []*Row, multipliers []float64) (size float64, work int) {
	c.estimate = graph.Filled(c.estimate, columns, 0)
	for j, cost := range costs {
		c.estimate[j] = float64(cost)
	}
	gross := 0.0
	for i, y := range multipliers {
		widest := int32(1)
		for _, e := range rows[i].Entries {
			c.estimate[e.Column] -= y * float64(e.Coefficient)
			widest = max(widest, e.Coefficient, -e.Coefficient)
		}
		size, gross, work = max(size, math.Abs(y)), gross+math.Abs(y)*float64(widest), work+3*len(rows[i].Entries)
	}
	for _, d := range c.estimate {
		if d > size || -d > size {
			size = math.Abs(d)
		}
	}
	return size + gross*float64(len(rows)+2)*0x1p-51, work
}

// Take accounts for a column that lies between these bounds.
func (c *Certificate) Take(column int, lower, upper int64) {
	if d := c.reduced[column]; d < 0 {
		c.sum = c.sum.plus(d, upper)
	} else if lower != 0 {
		c.sum = c.sum.plus(d, lower)
	}
}

// Bound returns the bound, rounded up: it holds for solutions whose cost is whole.
func (c *Certificate) Bound() int64 { return c.sum.ceiling(c.shift) }

// BoundAway returns the bound for solutions in which a column is a unit or more away from the
// bound that its reduced cost favours.
func (c *Certificate) BoundAway(column int) int64 {
	return c.sum.plus(max(c.reduced[column], -c.reduced[column]), 1).ceiling(c.shift)
}

// Reduced approximates a column's reduced cost. Its sign is exact.
func (c *Certificate) Reduced(column int) float64 {
	return float64(c.reduced[column]) / float64(int64(1)<<c.shift)
}

// wide is a signed 128-bit number.
type wide struct {
	high int64
	low  uint64
}

// plus returns w + a×b.
func (w wide) plus(a, b int64) wide {
	high, low := bits.Mul64(uint64(a), uint64(b))
	signedHigh := int64(high) - (a >> 63 & b) - (b >> 63 & a)
	low, carry := bits.Add64(w.low, low, 0)
	return wide{w.high + signedHigh + int64(carry), low}
}

// ceiling returns w / 2^shift, rounded up and kept within int64.
func (w wide) ceiling(shift uint) int64 {
	w = w.plus(1<<shift-1, 1)
	high, low := w.high>>shift, int64(w.low>>shift|uint64(w.high)<<(64-shift))
	switch {
	case high == low>>63:
		return low
	case high < 0:
		return math.MinInt64
	}
	return math.MaxInt64
}
