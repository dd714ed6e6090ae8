package verify_test

import (
	"fmt"
	"testing"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
	"github.com/backhoe/backhoe/rings"
	"github.com/backhoe/backhoe/routes"
	"github.com/backhoe/backhoe/verify"
)

func whole(n int) network.Amount { return network.NewAmount(int64(n), 0) }

// solveRandomly returns the plan of a random question, and a valid answer to it that is often worse.
func solveRandomly(t *testing.T, seed int) (net *network.Network, best, other *plan.Plan) {
	t.Helper()
	random := testnet.New(seed)
	net = random.Messy(7, 14)
	for len(net.Nodes) < 2 {
		net = random.Messy(7, 14)
	}
	net.Directed = random.OneIn(4)
	for i := range net.Links {
		net.Links[i].Existing = random.OneIn(8)
		net.Links[i].MaxPaths = network.Optional[int]{Value: random.IntN(3), Set: random.OneIn(8)}
	}
	ctx, limits := t.Context(), plan.Limits{Threads: 1}
	kind, failures := []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups}[random.IntN(3)], random.IntN(3)
	var solve func(net *network.Network) (*plan.Plan, error)
	switch seed % 5 {
	case 0:
		random.Demands(net, random.IntN(3)*7)
		options := assess.Options{Failures: failures + 1, Fail: kind, Top: random.Between(1, 4), Limits: limits}
		solve = func(net *network.Network) (*plan.Plan, error) { return assess.Solve(ctx, net, options) }
	case 1:
		options := design.Options{Failures: failures, Fail: kind, Limits: limits}
		for _, node := range net.Nodes[:random.IntN(len(net.Nodes))] {
			options.Terminals = append(options.Terminals, node.ID)
		}
		solve = func(net *network.Network) (*plan.Plan, error) { return design.Solve(ctx, net, options) }
	case 2:
		options := protect.Options{From: "n0", To: "n1", Failures: failures, Fail: kind, Limits: limits}
		if kind == plan.FailLinks && random.OneIn(2) {
			options.Method = protect.Fractional
		}
		solve = func(net *network.Network) (*plan.Plan, error) { return protect.Solve(ctx, net, options) }
	case 3:
		options := routes.Options{From: "n0", To: "n1", Paths: random.Between(1, 4), Share: &failures, Diverse: kind, Strict: failures > 0 && random.OneIn(3), Limits: limits}
		solve = func(net *network.Network) (*plan.Plan, error) { return routes.Solve(ctx, net, options) }
	default:
		scale := []int64{10, 10_000, 3}[random.IntN(3)] // in tenths
		amount := func(n int) network.Amount { return network.NewAmount(scale*int64(n), 1) }
		for range random.Between(1, 4) {
			net.Demands = append(net.Demands, network.Demand{Source: random.IntN(len(net.Nodes)), Target: random.IntN(len(net.Nodes)), Amount: amount(random.IntN(5))})
		}
		options := rings.Options{Capacity: amount(random.Between(3, 7)), Split: scale >= 10 && random.OneIn(2), MaxNodes: random.IntN(5), MaxRings: random.IntN(4), Limits: limits}
		solve = func(net *network.Network) (*plan.Plan, error) { return rings.Solve(ctx, net, options) }
	}
	best, err := solve(net)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	if best.Problem == plan.Assess || best.Status == plan.Infeasible {
		return net, best, nil
	}
	if best.Problem == plan.Rings {
		return net, best, ringsApart(best)
	}
	repriced := *net
	repriced.Links = append([]network.Link{}, net.Links...)
	for i := range repriced.Links {
		repriced.Links[i].Cost = whole(random.IntN(20))
	}
	found, err := solve(&repriced)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return net, best, &plan.Plan{Problem: best.Problem, Parameters: best.Parameters, Elements: found.Elements, Paths: found.Paths}
}

// ringsApart returns the plan with a ring for each part of a demand, or nil if rings are limited.
func ringsApart(p *plan.Plan) *plan.Plan {
	if p.Parameters.MaxRings > 0 {
		return nil
	}
	apart := &plan.Plan{Problem: plan.Rings, Parameters: p.Parameters}
	for _, ring := range p.Rings {
		for _, demand := range ring.Demands {
			apart.Rings = append(apart.Rings, plan.Ring{Demands: []plan.Demand{demand}})
		}
	}
	return apart
}

func TestClaimsAreJudgedAsTheSolversProve(t *testing.T) {
	refuted := 0
	for seed := range 2500 {
		net, best, other := solveRandomly(t, seed)
		expect := func(what string, p *plan.Plan, holds bool) verify.Verdict {
			got, err := verify.Check(t.Context(), net, p, verify.Exhaustive)
			if err != nil || got.Holds != holds || holds && !got.BoundConfirmed {
				t.Fatalf("seed %d, %s, %s: got %+v, %v", seed, p.Problem, what, got, err)
			}
			return got
		}
		expect("the solver's plan", best, true)
		if best.Problem != plan.Assess {
			expect("infeasible", &plan.Plan{Problem: best.Problem, Status: plan.Infeasible, Parameters: best.Parameters}, best.Status == plan.Infeasible)
		}
		if other == nil || best.Status != plan.Optimal {
			continue
		}
		other.Bound, other.SharedCostBound = best.Bound, best.SharedCostBound
		worth := expect("a true bound", other, true).Objective
		if *worth != *best.Objective {
			other.Bound = new(best.Bound.Add(network.NewAmount(1, 3)))
			expect("a bound just too high", other, false)
			refuted++
		} else if other.SharedCostBound != nil {
			other.SharedCostBound = new(best.SharedCostBound.Add(network.NewAmount(1, 3)))
			expect("a second bound just too high", other, false)
		}
	}
	if refuted < 100 {
		t.Errorf("only %d plans were worse than the best", refuted)
	}
}

// grid returns a square of so many nodes a side, with too many paths and sets of links to try.
func grid(side int) *network.Network {
	net := testnet.Grid(side)
	for i := range net.Links {
		net.Links[i].Cost = whole(10 + i*7%13)
		net.Links[i].Groups = []string{fmt.Sprint("site ", net.Links[i].Source/3)}
	}
	return net
}

func expectRefuted(t *testing.T, what string, net *network.Network, p *plan.Plan) {
	t.Helper()
	if got, err := verify.Check(t.Context(), net, p, verify.Affordable); err != nil || got.Holds || got.Tried > 0 {
		t.Errorf("%s: want it refuted without a search; got %+v, %v", what, got, err)
	}
}

func TestFlowsRefuteRoutesAtAnySize(t *testing.T) {
	net := grid(30)
	one, err := routes.Solve(t.Context(), net, routes.Options{From: "n93", To: "n804", Paths: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups} {
		for _, count := range []int{2, 5} {
			asked := plan.Parameters{From: "n93", To: "n804", Paths: count, Diverse: kind}
			same := &plan.Plan{Problem: plan.Routes, Status: plan.Optimal, Parameters: asked}
			for range count {
				same.Paths = append(same.Paths, one.Paths[0])
			}
			expectRefuted(t, fmt.Sprint("one path ", count, " times, ", kind), net, same)
			asked.Strict = count == 2
			expectRefuted(t, fmt.Sprint("infeasible, ", count, kind), net, &plan.Plan{Problem: plan.Routes, Status: plan.Infeasible, Parameters: asked})
		}
	}
}

func TestFlowsAndTreesRefuteDesignsAtAnySize(t *testing.T) {
	net := grid(30)
	var everyLink plan.Elements
	for _, link := range net.Links {
		everyLink.Links = append(everyLink.Links, link.ID)
	}
	just := func(p *plan.Plan, err error) *plan.Plan {
		if err != nil {
			t.Fatal(err)
		}
		return &plan.Plan{Problem: p.Problem, Parameters: p.Parameters, Elements: everyLink, Bound: new(p.Objective.Add(whole(1)))}
	}
	expectRefuted(t, "a spanning tree", net, just(design.Solve(t.Context(), net, design.Options{})))
	for _, kind := range []plan.FailureKind{plan.FailLinks, plan.FailNodes} {
		for failures := range 3 {
			expectRefuted(t, fmt.Sprint("disjoint paths, ", kind, failures), net, just(protect.Solve(t.Context(), net, protect.Options{From: "n93", To: "n804", Failures: failures, Fail: kind})))
		}
	}
	for _, kind := range []plan.FailureKind{plan.FailLinks, plan.FailMatching, plan.FailNodes} {
		expectRefuted(t, fmt.Sprint("links to spare, ", kind), net, &plan.Plan{Problem: plan.Design, Status: plan.Optimal, Parameters: plan.Parameters{Failures: new(1), Fail: kind}, Elements: everyLink})
	}
}

func TestCountsRefuteRingsOfAnyAmount(t *testing.T) {
	net := testnet.Nodes(400)
	own := &plan.Plan{Problem: plan.Rings, Status: plan.Optimal}
	for v := range net.Nodes[1:] {
		net.Demands = append(net.Demands, network.Demand{Source: v, Target: v + 1, Amount: whole(1e12)})
		own.Rings = append(own.Rings, plan.Ring{Demands: []plan.Demand{{Index: v + 1, Source: net.Nodes[v].ID, Target: net.Nodes[v+1].ID, Amount: whole(1e12)}}})
	}
	for _, asked := range []plan.Parameters{
		{Capacity: new(network.NewAmount(2e13+5, 1)), MaxRings: 399},
		{Capacity: new(whole(3e12)), Split: true, MaxNodes: 3},
	} {
		own.Parameters = asked
		expectRefuted(t, "rings that merge", net, own)
	}
	for _, asked := range []plan.Parameters{
		{Capacity: new(whole(7)), Split: true},
		{Capacity: new(whole(7)), Split: true, MaxRings: 57e12},
		{Capacity: new(whole(3e12)), MaxRings: 133, MaxNodes: 4},
	} {
		expectRefuted(t, "infeasible", net, &plan.Plan{Problem: plan.Rings, Status: plan.Infeasible, Parameters: asked})
	}
}

func TestGreedAndCutsRefuteAssessmentsAtAnySize(t *testing.T) {
	claim := func(kind plan.FailureKind, failures, bound int) *plan.Plan {
		return &plan.Plan{Problem: plan.Assess, Bound: new(whole(bound)), Parameters: plan.Parameters{Failures: &failures, Fail: kind}}
	}
	ring := testnet.New(1).Ring(1000, 0)
	expectRefuted(t, "half a ring", ring, claim(plan.FailLinks, 2, 500*500-1))
	expectRefuted(t, "a ring in four", ring, claim(plan.FailNodes, 4, 6*250*250))

	// Two grids, joined at three places.
	net := grid(30)
	net.Nodes = testnet.Nodes(1800).Nodes
	for _, link := range net.Links {
		testnet.Join(net, link.Source+900, link.Target+900)
	}
	for _, v := range []int{100, 400, 700} {
		testnet.Join(net, v, v+900)
	}
	expectRefuted(t, "a cut of three", net, claim(plan.FailLinks, 3, 900*900-1))
	net.Demands = []network.Demand{{Source: 200, Target: 1500, Amount: whole(5)}}
	expectRefuted(t, "a demand's cut", net, claim(plan.FailLinks, 3, 4))
}

func TestWhatWasNotCheckedIsNamed(t *testing.T) {
	net := spoilableNetwork()
	p, err := protect.Solve(t.Context(), net, protect.Options{From: "n0", To: "n5", Failures: 1})
	if err != nil {
		t.Fatal(err)
	}
	expect := func(effort verify.Effort, want string) {
		if got, err := verify.Check(t.Context(), net, p, effort); err != nil || !got.Holds || got.Unchecked != want {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
	expect(verify.Affordable, "")
	expect(verify.PlanOnly, "that it is optimal; the cost of disjoint paths")
	p.Parameters.Top = 3
	expect(verify.Affordable, `the parameter "top", which protect does not take`)
}
