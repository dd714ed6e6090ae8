// Package wide does exact arithmetic whose products need 128 bits. No operand may be negative.
package wide

import (
	"cmp"
	"math/bits"
)

// CompareRatios compares a/perA with b/perB exactly.
func CompareRatios(a, perA, b, perB int64) int {
	aHigh, aLow := bits.Mul64(uint64(a), uint64(perB))
	bHigh, bLow := bits.Mul64(uint64(b), uint64(perA))
	return cmp.Or(cmp.Compare(aHigh, bHigh), cmp.Compare(aLow, bLow))
}

// MulDiv returns a × b / c, rounded down. Only the result need fit in 64 bits.
func MulDiv(a, b, c int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	quotient, _ := bits.Div64(high, low, uint64(c))
	return int64(quotient)
}
