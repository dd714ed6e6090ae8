package assess

import (
	"testing"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Step 3 of Algorithm I must look at the edges still selected. Here the first demand saturates both
// its edges, so neither is "the unique saturated edge", and the literal reading would never cut it.
// The second demand keeps one failure from losing everything, which needs no relaxation.
func TestAlgorithmOneKeepsAnEdgeWhenSeveralAreSaturated(t *testing.T) {
	net := build(4, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3})
	net.Demands = []network.Demand{
		{Source: 0, Target: 2, Amount: network.NewAmount(5, 0)}, {Source: 2, Target: 3, Amount: network.NewAmount(1, 0)},
	}
	if got := mustSolve(t, net, Options{Failures: 1, Method: Lagrangian}); got.Objective.String() != "5" || len(got.Links) != 1 {
		t.Fatalf("got %s with %v", got.Objective, got.Links)
	}
}

// The paper's example of a gap on rings: the linear relaxation loses 1, but one cut loses nothing.
func TestOneCutInARingLosesNothing(t *testing.T) {
	net, one := build(4, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 0}), network.NewAmount(1, 0)
	net.Demands = []network.Demand{{Source: 0, Target: 2, Amount: one}, {Source: 1, Target: 3, Amount: one}}
	if got := mustSolve(t, net, Options{Failures: 1, Method: Lagrangian}); got.Bound.Sign() != 0 || len(got.Links) != 0 {
		t.Fatalf("got at most %s with %v", got.Bound, got.Links)
	}
}

// The splice of Theorem 2 starts from the first edge of the smaller solution. Here the relaxation
// goes from both edges to none at one breakpoint, so there is no such edge.
func TestSpliceTakesAnEmptySolution(t *testing.T) {
	net, one := build(3, [2]int{0, 1}, [2]int{1, 2}), network.NewAmount(1, 0)
	net.Demands = []network.Demand{{Source: 0, Target: 1, Amount: one}, {Source: 1, Target: 2, Amount: one}}
	got := mustSolve(t, net, Options{Failures: 1, Method: Lagrangian})
	if got.Status != plan.Optimal || *got.Objective != one || len(got.Links) != 1 {
		t.Fatalf("got %s, %s with %v", got.Status, got.Objective, got.Links)
	}
}

// The paper fills a solution up to exactly k edges.
func TestLagrangianDoesNotPad(t *testing.T) {
	net := build(4, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 0})
	net.Demands = []network.Demand{{Source: 0, Target: 2, Amount: network.NewAmount(1, 0)}}
	if got := mustSolve(t, net, Options{Failures: 3, Method: Lagrangian}); got.Objective.String() != "1" || len(got.Links) != 2 {
		t.Fatalf("got %s with %v", got.Objective, got.Links)
	}
}
