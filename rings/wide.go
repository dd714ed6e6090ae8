package rings

import (
	"cmp"
	"math/bits"
)

// compareRatios compares a/perA with b/perB exactly. None may be negative.
func compareRatios(a, perA, b, perB int64) int {
	aHigh, aLow := bits.Mul64(uint64(a), uint64(perB))
	bHigh, bLow := bits.Mul64(uint64(b), uint64(perA))
	return cmp.Or(cmp.Compare(aHigh, bHigh), cmp.Compare(aLow, bLow))
}

// mulDiv returns a × b / c, rounded down. Only the result need fit in 64 bits.
func mulDiv(a, b, c int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	quotient, _ := bits.Div64(high, low, uint64(c))
	return int64(quotient)
}
