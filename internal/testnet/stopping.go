package testnet

import (
	"context"
	"iter"
	"testing"
	"time"

	"github.com/backhoe/backhoe/plan"
)

// StoppedEarly yields the plans that solve has after one tenth of a full run's seconds, and then
// after every so many tenths more. Runs that have no plan yet are left out.
func StoppedEarly(t *testing.T, seconds float64, step int, solve func(context.Context) (*plan.Plan, error)) iter.Seq[*plan.Plan] {
	t.Helper()
	return func(yield func(*plan.Plan) bool) {
		for tenths := 1; tenths < 10; tenths += step {
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(seconds*float64(tenths)*1e8))
			got, err := solve(ctx)
			if cancel(); err == nil && !yield(got) {
				return
			}
		}
	}
}
