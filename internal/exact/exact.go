// Package exact holds the limit within which amounts are added up without error.
package exact

// MaxUnits limits one amount, and any total counted in its smallest decimal place.
// It leaves solvers a factor of nine before an int64 overflows.
const MaxUnits = 1_000_000_000_000_000_000
