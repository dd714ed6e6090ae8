package protect

import (
	"math"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func TestARunEndsWithinItsGap(t *testing.T) {
	t.Parallel()
	open := 0
	for seed := range 600 {
		random := testnet.New(seed)
		net := messy(seed)
		options := []Options{
			{Method: Auto}, {Method: BranchAndCut}, {Method: Bipath}, {Method: SeriesParallel}, {Method: DAG},
			{Fail: plan.FailNodes}, {Fail: plan.FailGroups},
		}[seed%7].withDefaults()
		options.Failures = random.Between(1, 2)
		options.Gap = random.Gap()
		switch options.Method {
		case Bipath:
			options.Failures = 1
		case SeriesParallel:
			net = exposed(random, seriesParallel(random, 12), false)
		case DAG:
			net = acyclic(seed)
		}
		got := mustSolve(t, seed, net, options)
		if want := cheapest(net, options.Fail, options.Failures); want != nil && testnet.RequireWithinGap(t, seed, options.Gap, *got.Bound, *want, *got.Objective) {
			open++
		}
	}
	if open < 10 {
		t.Fatalf("only %d runs used their gap", open)
	}
}

func TestCostsOfEverySizeMatchExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 400 {
		net, k := messy(seed), seed/2%3
		testnet.New(seed).SpreadCosts(net, 15, seed%5*4)
		options := Options{Failures: k, Method: BranchAndCut, Fail: []plan.FailureKind{plan.FailLinks, plan.FailGroups}[seed/6%2]}
		got, want := mustSolve(t, seed, net, options), cheapest(net, options.Fail, k)
		if want != nil {
			testnet.RequireWithinGap(t, seed, 0, *got.Bound, *want, *got.Objective)
		}
	}
}

// On parallel links the relaxation takes the d cheapest, each at 1/(d − k), for the best d.
// Bundles in series add up.
func TestTheRelaxationIsRightForCostsOfEverySize(t *testing.T) {
	t.Parallel()
	for seed := range 600 {
		random := testnet.New(seed)
		net, k := testnet.Nodes(3), seed%3
		size := random.Between(k+1, 9)
		for i := range 2 * size {
			testnet.Join(net, i/size, 2)
		}
		random.SpreadCosts(net, []int{1, 3, 15}[seed/3%3], []int{0, 2, 11}[seed/9%3])
		if size > k+1 {
			net.Links[0].Cost = network.NewAmount(999_999_999_999_999, net.CostPlaces())
		}
		want := 0.0
		for bundle := range slices.Chunk(slices.Clone(net.Links), size) {
			slices.SortFunc(bundle, func(a, b network.Link) int { return a.Cost.Cmp(b.Cost) })
			least, sum := math.Inf(1), 0.0
			for d, link := range bundle {
				sum += link.Cost.Float64()
				if d >= k {
					least = min(least, sum/float64(d+1-k))
				}
			}
			want += least
		}
		got := mustSolve(t, seed, net, Options{Failures: k, Method: Fractional})
		bought := 0.0
		for _, link := range net.Links {
			bought += got.Fractions[link.ID] * link.Cost.Float64()
		}
		if math.Abs(got.Relaxation.Float64()/want-1) > 1e-6 || math.Abs(bought/want-1) > 1e-6 {
			t.Fatalf("seed %d: %s, and the fractions cost %v; want %v", seed, got.Relaxation, bought, want)
		}
	}
}

// The grid is too large for a search over failures: only the plain answer ends.
func TestAnEnormousKTakesTheCheapestPathThatCannotFail(t *testing.T) {
	t.Parallel()
	for seed := range 4 {
		net := grid(seed, 20)
		safe := *net
		safe.Links = nil
		for i := range net.Links {
			link := &net.Links[i]
			link.Safe = i%7 > 0
			if link.Safe {
				safe.Links = append(safe.Links, *link)
			} else {
				link.Groups = []string{link.ID}
			}
		}
		want := mustSolve(t, seed, &safe, Options{}).Objective
		for _, fail := range []plan.FailureKind{plan.FailLinks, plan.FailGroups} {
			got, err := Solve(t.Context(), net, Options{From: "n0", To: "n1", Failures: 1 << 30, Fail: fail})
			if err != nil {
				t.Fatal(err)
			}
			requireWithin(t, seed, got, want, 1)
		}
	}
}
