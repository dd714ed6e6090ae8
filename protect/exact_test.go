package protect

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/lpfile"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// cheapest tries every set of links against every scenario, from n0 to n1. It returns nil if none survives.
func cheapest(net *network.Network, kind plan.FailureKind, failures int) *network.Amount {
	scenarios := testnet.Scenarios(net, kind, failures)
	return testnet.CheapestLinks(net, 0, func(built uint64) bool {
		return !slices.ContainsFunc(scenarios, func(s testnet.Scenario) bool { return s.Nodes&3 == 0 && testnet.Reach(net, built&^s.Links, 0)&2 == 0 })
	})
}

func exposed(random testnet.Source, net *network.Network, directed bool) *network.Network {
	net.Directed = directed
	for i := range net.Links {
		net.Links[i].Safe, net.Links[i].Existing = random.IntN(5) < 2, random.OneIn(5)
		if net.Links[i].Safe {
			net.Links[i].Cost = net.Links[i].Cost.Add(net.Links[i].Cost)
		}
	}
	return net
}

func messy(seed int) *network.Network {
	for random := testnet.New(seed); ; {
		if net := random.Messy(7, 17+3*(seed%2)); len(net.Nodes) > 1 {
			return exposed(random, net, seed%2 == 1)
		}
	}
}

func mustSolve(t *testing.T, seed int, net *network.Network, options Options) *plan.Plan {
	t.Helper()
	options.From, options.To = "n0", "n1"
	got, err := Solve(t.Context(), net, options)
	if err != nil {
		t.Fatalf("seed %d, %+v: %v", seed, options, err)
	}
	if verdict, err := verify.Check(t.Context(), net, got, verify.PlanOnly); err != nil || !verdict.Holds {
		t.Fatalf("seed %d, %+v: verify: %s, %v", seed, options, verdict.Reason, err)
	}
	return got
}

// requireWithin checks a plan against the optimum: it may cost so many times as much, and if once must be proved.
func requireWithin(t *testing.T, seed int, got *plan.Plan, want *network.Amount, ratio int) {
	t.Helper()
	if want == nil && got.Status == plan.Infeasible {
		return
	}
	if want == nil || got.Status == plan.Infeasible || got.Bound.Cmp(*want) > 0 || got.Objective.Units(1) > int64(ratio)*want.Units(1) ||
		ratio == 1 && got.Status != plan.Optimal {
		t.Fatalf("seed %d, %s, k = %d: %s, %s with a bound of %s; the optimum is %s", seed, got.Method, *got.Parameters.Failures, got.Status, got.Objective, got.Bound, want)
	}
}

func TestEveryMethodAgainstExhaustiveSearch(t *testing.T) {
	t.Parallel()
	feasible := 0
	for seed := range 2000 {
		net, k := messy(seed), seed/2%4
		want := cheapest(net, plan.FailLinks, k)
		ratios := map[Method]int{Auto: 1, BranchAndCut: 1, Flow: k + 1, Fractional: k + 2}
		if k == 1 {
			ratios[Bipath] = 1
		}
		if k > 0 {
			ratios[Segments] = k
		}
		for method, ratio := range ratios {
			requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: k, Method: method}), want, ratio)
		}
		if want != nil {
			feasible++
		}
	}
	if feasible < 800 {
		t.Fatalf("only %d questions were feasible", feasible)
	}
}

func TestNodesAndGroupsAgainstExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 3000 {
		net, k, kind := messy(seed), seed/2%3, []plan.FailureKind{plan.FailNodes, plan.FailGroups}[seed/6%2]
		if seed%5 > 0 { // or a direct link would settle most
			net.Links = slices.DeleteFunc(net.Links, func(link network.Link) bool { return link.Source+link.Target == 1 && len(link.Groups) == 0 })
		}
		requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: k, Fail: kind}), cheapest(net, kind, k), 1)
	}
}

// acyclic has arcs that lead to higher nodes, with n1 last.
func acyclic(seed int) *network.Network {
	net := messy(2*seed + 1)
	last := func(v int) int { return map[bool]int{true: 99, false: v}[v == 1] }
	for i := range net.Links {
		if link := &net.Links[i]; last(link.Source) > last(link.Target) {
			link.Source, link.Target = link.Target, link.Source
		}
	}
	return net
}

func TestDAGAgainstExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		net, k := acyclic(seed), seed%4
		requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: k, Method: DAG}), cheapest(net, plan.FailLinks, k), 1)
	}
}

// seriesParallel grows a network from one link, then hangs a cycle on it that leads nowhere.
func seriesParallel(random testnet.Source, links int) *network.Network {
	net := testnet.Nodes(links + 4)
	testnet.Join(net, 0, 1)
	for next := 4; len(net.Links) < links; next++ {
		link := &net.Links[random.IntN(len(net.Links))]
		from, to := link.Source, link.Target
		if random.IntN(5) < 2 {
			from, link.Target = next, next
		}
		testnet.Join(net, from, to)
	}
	for _, link := range [][2]int{{1, 2}, {2, 3}, {3, 1}} {
		testnet.Join(net, link[0], link[1])
	}
	random.Decorate(net)
	return net
}

func TestSeriesParallelAgainstExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		random := testnet.New(seed)
		net, k := exposed(random, seriesParallel(random, random.Between(1, 14)), seed%2 == 1), seed/2%4
		if link := &net.Links[0]; random.OneIn(2) {
			link.Source, link.Target = link.Target, link.Source
		}
		requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: k, Method: SeriesParallel}), cheapest(net, plan.FailLinks, k), 1)
	}
}

// grid has n0 and n1 in opposite corners' neighbourhoods, and most links both ways if directed.
func grid(seed, side int) *network.Network {
	random, net := testnet.New(seed), testnet.Nodes(side*side)
	place := func(v int) int {
		return map[int]int{0: side + 1, side + 1: 0, 1: side*side - side - 2, side*side - side - 2: 1}[v] +
			map[bool]int{false: v}[v == 0 || v == side+1 || v == 1 || v == side*side-side-2]
	}
	for v := range side * side {
		for _, w := range []int{v + 1, v + side} {
			if w < side*side && (w == v+side || w%side > 0) {
				if testnet.Join(net, place(v), place(w)); seed%2 == 1 && !random.OneIn(5) {
					testnet.Join(net, place(w), place(v))
				}
			}
		}
	}
	for i := range net.Links {
		net.Links[i].Cost = network.NewAmount(int64(random.Between(0, 30)), 0)
	}
	return exposed(random, net, seed%2 == 1)
}

// Bipath's pruning only comes into play on networks too large for exhaustive search.
func TestBipathAgreesWithBranchAndCut(t *testing.T) {
	t.Parallel()
	for seed := range 60 {
		net := grid(seed, 9+seed%6)
		for i := 0; i < len(net.Links) && seed%3 == 0; i++ {
			net.Links[i].Safe = net.Links[i].Safe && i%4 == 0
		}
		want := mustSolve(t, seed, net, Options{Failures: 1, Method: BranchAndCut}).Objective
		requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: 1, Method: Bipath}), want, 1)
		requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: 1, Method: Segments}), want, 1)
	}
}

func TestCBCReachesTheSameOptimum(t *testing.T) {
	t.Parallel()
	for seed := range 40 {
		net, options := grid(seed, 5+seed%2), Options{From: "n0", To: "n1", Failures: 1 + seed/2%3}
		got := mustSolve(t, seed, net, options)
		testnet.RequireCBCAgrees(t, seed, got, func(w io.Writer) error { return WriteLP(t.Context(), w, net, options) })
	}
}

// The model here is the definition: one unit of flow for each set of failures.
func TestTheRelaxationAgreesWithCBC(t *testing.T) {
	t.Parallel()
	for seed := range 60 {
		net, k := messy(seed), 1+seed/2%2
		got := mustSolve(t, seed, net, Options{Failures: k, Method: Fractional})
		if got.Status == plan.Infeasible {
			continue
		}
		model, buy, fromFractions := lpfile.New(lpfile.Minimize), []lpfile.Term{}, 0.0
		for i, link := range net.Links {
			buy = append(buy, lpfile.Term{Coefficient: 1, Variable: model.Continuous(fmt.Sprint("x", i), link.Cost, 1)})
			fromFractions += got.Fractions[link.ID] * link.Cost.Float64()
		}
		for i, s := range testnet.Scenarios(net, plan.FailLinks, k) {
			model.Send(fmt.Sprint("s", i), net, 0, 1, 1, func(l int) lpfile.Capacity { return lpfile.Capacity{Paid: buy[l : l+1-int(s.Links>>l&1)]} })
		}
		want, _ := testnet.CBC(t, func(w io.Writer) error { return model.Write(t.Context(), w) })
		if math.Abs(got.Relaxation.Float64()-want) > 1e-4 || math.Abs(fromFractions-want) > 1e-4 || *got.Bound != *got.Relaxation {
			t.Fatalf("seed %d: %s, and the fractions cost %v; want %v", seed, got.Relaxation, fromFractions, want)
		}
	}
}

func TestBoundsAreTrueWheneverTheSearchStops(t *testing.T) {
	stopped := 0
	for seed := range 24 {
		net := grid(seed, 10)
		options := Options{From: "n0", To: "n1", Failures: 1 + seed/2%2, Method: []Method{Auto, Segments, Fractional}[seed/4%3]}
		want, full := mustSolve(t, seed, net, Options{Failures: options.Failures}).Objective, mustSolve(t, seed, net, options)
		if want == nil {
			continue
		}
		for got := range testnet.StoppedEarly(t, full.Seconds, 2, func(ctx context.Context) (*plan.Plan, error) { return Solve(ctx, net, options) }) {
			if verdict, _ := verify.Check(t.Context(), net, got, verify.PlanOnly); !verdict.Holds || got.Bound.Cmp(*want) > 0 {
				t.Fatalf("seed %d: %q, bound %s; the optimum is %s", seed, verdict.Reason, got.Bound, want)
			}
			if got.Status == plan.Feasible && options.Method == Auto {
				stopped++
			}
		}
	}
	if stopped == 0 {
		t.Fatal("no search was stopped early")
	}
}

func TestCostsOfVeryDifferentSizes(t *testing.T) {
	t.Parallel()
	for seed := range 30 {
		net, random := grid(seed, 9), testnet.New(seed)
		for i := range net.Links {
			net.Links[i].Cost = network.NewAmount(1+random.Int64N(int64(math.Pow10(random.Between(1, 12)))), 0)
		}
		want := mustSolve(t, seed, net, Options{Failures: 1, Method: Bipath}).Objective
		requireWithin(t, seed, mustSolve(t, seed, net, Options{Failures: 1, Method: BranchAndCut}), want, 1)
	}
}
