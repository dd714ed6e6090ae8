package design

import (
	"fmt"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
)

func TestARunEndsWithinItsGap(t *testing.T) {
	t.Parallel()
	open := map[Method]int{}
	for seed := range 400 {
		net, options := randomQuestion(seed/4, allKinds[seed%4])
		options.Method = BranchAndCut
		if seed%4 == 0 {
			options.Failures = 1
			options.Method = BranchAndBound
			for i := range net.Links {
				net.Links[i].Safe = false
			}
		}
		options.Gap = testnet.New(seed).Gap()
		got := mustSolve(t.Context(), t, fmt.Sprint("seed ", seed), net, options)
		if want := cheapest(net, options); want != nil && testnet.RequireWithinGap(t, seed, options.Gap, *got.Bound, *want, *got.Objective) {
			open[options.Method]++
		}
	}
	if len(open) < 2 {
		t.Fatalf("the runs that used their gap: %v", open)
	}
}

func TestCostsOfEverySizeMatchExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 400 {
		net, options := randomQuestion(seed/4, allKinds[seed%4])
		testnet.New(seed).SpreadCosts(net, 15, seed%3*9)
		label := fmt.Sprint("seed ", seed)
		requireOptimal(t, label, mustSolve(t.Context(), t, label, net, options), cheapest(net, options))
	}
}

// The grid is too large to prove if the huge cost takes the bounds' digits.
func TestOneUnusedHugeCostChangesNothing(t *testing.T) {
	t.Parallel()
	const side = 14
	for seed := range 2 {
		random := testnet.New(seed)
		net := testnet.Grid(side)
		for i := range net.Links {
			net.Links[i].Cost = network.NewAmount(int64(random.Between(1, 99)), 0)
		}
		label, options := fmt.Sprint("seed ", seed), Options{Failures: 1, Method: BranchAndCut}
		want := mustSolve(t.Context(), t, label, net, options).Objective
		if want == nil {
			t.Fatalf("%s has no plan", label)
		}
		testnet.Join(net, 0, side*side-1)
		net.Links[len(net.Links)-1].Cost = network.NewAmount(9e17, 0)
		requireOptimal(t, label, mustSolve(t.Context(), t, label, net, options), want)
	}
}

func TestAnEnormousKMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	feasible := 0
	for seed := range 400 {
		random := testnet.New(seed)
		net := random.Messy(5, 10)
		for i := 1; i < len(net.Links); i++ {
			if random.IntN(3) > 0 {
				net.Links[i].Safe = true
				net.Links[i].Groups = nil
			}
		}
		options := Options{Failures: []int{3, 1 << 30}[seed/4%2], Fail: allKinds[seed%4]}
		label, want := fmt.Sprint("seed ", seed), cheapest(net, options)
		requireOptimal(t, label, mustSolve(t.Context(), t, label, net, options), want)
		if want != nil && want.Sign() > 0 {
			feasible++
		}
	}
	if feasible < 80 {
		t.Fatalf("only %d questions had something to build", feasible)
	}
}
