package routes

import (
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

var allKinds = []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups}

func TestARunEndsWithinItsGap(t *testing.T) {
	t.Parallel()
	open := map[plan.FailureKind]int{}
	for seed := range 1500 {
		net, options := randomQuestion(seed/3, allKinds[seed%3])
		if seed%12 == 0 && *options.Share > 0 {
			options.Method = CutDP
		}
		options.Gap = testnet.New(seed).Gap()
		want, feasible := best(net, options, nil)
		if !feasible {
			continue
		}
		got := mustSolve(t, seed, net, options)
		bound, cost := got.Bound, got.Objective
		if options.Diverse != plan.FailLinks { // the count is proved
			testnet.RequireWithinGap(t, seed, 0, *got.Bound, network.NewAmount(want[0], 0), *got.Objective)
			bound, cost = got.SharedCostBound, got.SharedCost
		}
		if testnet.RequireWithinGap(t, seed, options.Gap, *bound, network.NewAmount(want[1], 1), *cost) {
			open[options.Diverse]++
		}
	}
	if len(open) < len(allKinds) {
		t.Fatalf("the runs that used their gap: %v", open)
	}
}

func TestCostsOfEverySizeMatchExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 600 {
		net, options := randomQuestion(seed/3, allKinds[seed%3])
		testnet.New(seed).SpreadCosts(net, 15, 1)
		requireOptimal(t, seed, net, options)
	}
}

func TestAFewHugeCostsMatchExhaustiveSearch(t *testing.T) {
	t.Parallel()
	shared := 0
	for seed := range 1200 {
		net, options := randomQuestion(seed/2, allKinds[1+seed%2])
		random := testnet.New(seed)
		for range min(3, len(net.Links)) {
			net.Links[random.IntN(len(net.Links))].Cost = network.NewAmount(1e13+random.Int64N(9), 0)
		}
		if got := requireOptimal(t, seed, net, options); got.SharedCost != nil && got.SharedCost.Float64() > 1e12 {
			shared++
		}
	}
	if shared < 50 {
		t.Fatalf("only %d plans shared a huge link", shared)
	}
}

func TestAHugeCostLeavesTheWeightSmall(t *testing.T) {
	net := testnet.New(1).Mesh(5, 5)
	for i := range net.Links {
		net.Links[i].Cost = network.NewAmount(1, 0)
	}
	net.Links[3].Cost = network.NewAmount(1e15, 0)
	q, err := newQuestion(t.Context(), net, Options{From: "n0", To: "n24", Paths: 3, Diverse: plan.FailNodes})
	if err != nil {
		t.Fatal(err)
	}
	q.build(q.fewestPaths())
	if got, want := q.withCeiling().weight, int64(2*len(net.Links)); got != want {
		t.Errorf("a node weighs %d; want %d", got, want)
	}
}

// Where one path stands for all, the answer must be that of the whole search, which a limit that
// binds nothing brings back.
func TestManyPathsAgreeWithTheWholeSearch(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		net, options := randomQuestion(3*(seed/3)+1, allKinds[seed%3])
		options.Paths = 37
		options.Share = new([]int{1, 37}[seed/6%2])
		got := mustSolve(t, seed, net, options)
		testnet.Join(net, 0, 0)
		net.Links[len(net.Links)-1].MaxPaths = network.Some(0)
		want := mustSolve(t, seed, net, options)
		if got.Status != want.Status || got.Status == plan.Optimal && (worthOf(got)[0] != worthOf(want)[0] || worthOf(got)[1] != worthOf(want)[1]) {
			t.Fatalf("seed %d: %s, %s and %s; want %s, %s and %s", seed, got.Status, got.Objective, got.SharedCost, want.Status, want.Objective, want.SharedCost)
		}
	}
}
