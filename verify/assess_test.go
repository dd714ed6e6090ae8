package verify_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

func example(t *testing.T) *network.Network {
	t.Helper()
	file, err := netfile.ReadFS(t.Context(), examples.Files, "links.csv", netfile.Options{Nodes: "nodes.csv", Demands: "demands.csv"})
	if err != nil {
		t.Fatal(err)
	}
	return file.Network
}

func TestSpoiledAssessmentsAreRejected(t *testing.T) {
	net, one := example(t), network.NewAmount(1, 0)
	safe := net.Links[slices.IndexFunc(net.Links, func(link network.Link) bool { return link.Safe })].ID
	for want, spoil := range map[string]func(*plan.Plan, *plan.Assessment){
		"":                        func(*plan.Plan, *plan.Assessment) {},
		"objective is given as":   func(p *plan.Plan, _ *plan.Assessment) { p.Objective = new(p.Objective.Add(one)) },
		"but it is 0":             func(p *plan.Plan, _ *plan.Assessment) { p.Links = p.Links[:1] },
		"excludes the plan":       func(p *plan.Plan, _ *plan.Assessment) { p.Bound = new(p.Bound.Sub(one)) },
		"called optimal":          func(p *plan.Plan, _ *plan.Assessment) { p.Bound = new(p.Bound.Add(one)) },
		`status is "infeasible"`:  func(p *plan.Plan, _ *plan.Assessment) { p.Status = plan.Infeasible },
		"parameters allow 2":      func(p *plan.Plan, _ *plan.Assessment) { p.Links = append(p.Links, "SOF-ATH") },
		"no link with the id":     func(p *plan.Plan, _ *plan.Assessment) { p.Links[0] = "nowhere" },
		"listed twice":            func(p *plan.Plan, _ *plan.Assessment) { p.Links[0] = p.Links[1] },
		"not vulnerable":          func(p *plan.Plan, _ *plan.Assessment) { p.Links[0] = safe },
		"something else is":       func(p *plan.Plan, _ *plan.Assessment) { p.Nodes = []string{"LON"} },
		"given as 793":            func(p *plan.Plan, _ *plan.Assessment) { p.Parameters.OnlyExisting = false },
		"down_nodes: unknown":     func(p *plan.Plan, _ *plan.Assessment) { p.Parameters.DownNodes = []string{"Atlantis"} },
		"other failures lose":     func(p *plan.Plan, _ *plan.Assessment) { p.Parameters.Failures = new(3); p.Assessment = nil },
		`"kept" is given`:         func(_ *plan.Plan, a *plan.Assessment) { a.Kept = a.Total },
		"not one of the pieces":   func(_ *plan.Plan, a *plan.Assessment) { a.Islands[1].Nodes = a.Islands[1].Nodes[1:] },
		"is on no island":         func(_ *plan.Plan, a *plan.Assessment) { a.Islands = a.Islands[:1] },
		"island 2 is said":        func(_ *plan.Plan, a *plan.Assessment) { a.Islands[1].Lost = one },
		"demand 0 is wrong":       func(_ *plan.Plan, a *plan.Assessment) { a.LargestLost[0].Index = 0 },
		"among the largest":       func(_ *plan.Plan, a *plan.Assessment) { a.LargestLost = a.LargestLost[1:] },
		"is empty":                func(_ *plan.Plan, a *plan.Assessment) { a.Islands = append(a.Islands, plan.Island{}) },
		"counts_pairs":            func(_ *plan.Plan, a *plan.Assessment) { a.CountsPairs = true },
		"curve ends before":       func(_ *plan.Plan, a *plan.Assessment) { a.Curve = a.Curve[:1] },
		"k = 1 is said to lose":   func(_ *plan.Plan, a *plan.Assessment) { a.Curve[0].Lost = one },
		"curve's bound at k = 1":  func(_ *plan.Plan, a *plan.Assessment) { a.Curve[0] = plan.CurvePoint{Failures: 1} },
		"more than the one":       func(_ *plan.Plan, a *plan.Assessment) { slices.Reverse(a.Scenarios) },
		"repeats an earlier":      func(_ *plan.Plan, a *plan.Assessment) { a.Scenarios[1] = a.Scenarios[0] },
		"complete, but misses":    func(_ *plan.Plan, a *plan.Assessment) { a.Scenarios = a.Scenarios[:3] },
		"failure that adds nothi": func(_ *plan.Plan, a *plan.Assessment) { a.Scenarios[3] = padded(a.Curve[0].Scenario) },
	} {
		p, err := assess.Solve(t.Context(), net, assess.Options{Failures: 2, Top: 4, OnlyExisting: true})
		if err != nil {
			t.Fatal(err)
		}
		spoil(p, p.Assessment)
		got, err := verify.Check(t.Context(), net, p, verify.Affordable)
		if err != nil || got.Holds != (want == "") || got.BoundConfirmed != got.Holds || !strings.Contains(got.Reason, want) {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
}

func padded(s plan.Scenario) plan.Scenario {
	return plan.Scenario{Lost: s.Lost, Elements: plan.Elements{Links: []string{s.Links[0], "LON-PAR"}}}
}

func TestAFalseOptimumIsRefutedByANeighbourWhereTryingAllIsTooMuch(t *testing.T) {
	net := testnet.New(1).Ring(400, 1)
	p := &plan.Plan{Problem: plan.Assess, Status: plan.Optimal, Parameters: plan.Parameters{Failures: new(6)}}
	got, err := verify.Check(t.Context(), net, p, verify.Affordable)
	if err != nil || got.Holds || len(got.Counterexample.Links) != 1 {
		t.Fatalf("got %+v, %v", got, err)
	}
}

func TestAnUnfinishedCheckConfirmsNothing(t *testing.T) {
	net := testnet.New(1).Ring(400, 0)
	p, err := assess.Solve(t.Context(), net, assess.Options{Failures: 6})
	if err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	p.Assessment = nil
	for effort, ctx := range map[verify.Effort]context.Context{verify.Affordable: t.Context(), verify.Exhaustive: cancelled} {
		if got, err := verify.Check(ctx, net, p, effort); err != nil || !got.Holds || got.BoundConfirmed {
			t.Errorf("effort %d: got %+v, %v", effort, got, err)
		}
	}
}

func TestEverySetIsTried(t *testing.T) {
	net := testnet.New(1).Ring(6, 0)
	p := &plan.Plan{Problem: plan.Assess, Bound: new(network.NewAmount(15, 0)), Parameters: plan.Parameters{Failures: new(3)}}
	if got, err := verify.Check(t.Context(), net, p, verify.Exhaustive); err != nil || got.Tried != 1+6+15+20 {
		t.Fatalf("got %+v, %v", got, err)
	}
}
