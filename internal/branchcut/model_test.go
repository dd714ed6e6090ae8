package branchcut

import "testing"

// Nodes are pruned against the cutoff of their day, and the last cutoff is reported as the bound.
// That is true only if a cheaper solution never raises it.
func TestCutoffFallsWithTheCost(t *testing.T) {
	for _, gap := range []float64{0, 0.05, 0.5, 0.999} {
		for _, first := range []int64{1, 1 << 53, 1e18 - 2000} {
			twoCriteria := Limits{Gap: gap, Major: 700}
			for cost := first; cost < first+2000; cost++ {
				if lower, higher := twoCriteria.cutoffFor(cost-1), twoCriteria.cutoffFor(cost); lower > higher || higher/700 != cost/700 {
					t.Fatalf("gap %v, two criteria: the cutoff is %d for %d, and %d for one less", gap, higher, cost, lower)
				}
				if lower, higher := Cutoff(cost-1, gap), Cutoff(cost, gap); lower > higher {
					t.Fatalf("gap %v: the cutoff is %d for %d, but %d for one less", gap, higher, cost, lower)
				}
			}
		}
	}
}
