package testnet

import (
	"math"
	"testing"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Gap draws a value for --gap.
func (s Source) Gap() float64 { return []float64{0.001, 0.05, 0.3, 0.9}[s.IntN(4)] }

// RequireWithinGap checks the figures of a run that no time limit cut short: the optimum lies
// between the bound and the value, which are within the gap. It reports whether they differ.
func RequireWithinGap(t *testing.T, seed int, gap float64, bound, optimum, value network.Amount) bool {
	t.Helper()
	if bound.Cmp(optimum) > 0 || optimum.Cmp(value) > 0 || plan.Gap(value, bound) > gap {
		t.Fatalf("seed %d, gap %v: %s with a bound of %s; the optimum is %s", seed, gap, value, bound, optimum)
	}
	return bound != value
}

// SpreadCosts gives the links costs of every size from 1 to 10^digits, in units of so many decimal places.
func (s Source) SpreadCosts(net *network.Network, digits, places int) {
	for i := range net.Links {
		size := int64(math.Pow10(s.Between(0, digits)))
		net.Links[i].Cost = network.NewAmount(1+s.Int64N(size), places)
	}
}
