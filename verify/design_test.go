package verify_test

import (
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

func TestDesignsAreJudgedAsTheDefinitionSays(t *testing.T) {
	held := 0
	for seed := range 6000 {
		random := testnet.New(seed)
		net, kind := random.Messy(7, 22), []plan.FailureKind{plan.FailLinks, plan.FailMatching, plan.FailNodes, plan.FailGroups}[seed%4]
		p := &plan.Plan{Problem: plan.Design, Parameters: plan.Parameters{Failures: new(random.IntN(4)), Fail: kind}}
		var built, terminals uint64
		for i, link := range net.Links {
			if !random.OneIn(6) {
				built, p.Links = built|1<<i, append(p.Links, link.ID)
			}
		}
		for _, v := range random.Perm(len(net.Nodes))[:random.Between(1, len(net.Nodes))] {
			terminals, p.Parameters.Terminals = terminals|1<<v, append(p.Parameters.Terminals, net.Nodes[v].ID)
		}
		want := !slices.ContainsFunc(testnet.Scenarios(net, kind, *p.Parameters.Failures), func(s testnet.Scenario) bool {
			up := terminals &^ s.Nodes
			return up != 0 && testnet.Reach(net, built&^s.Links, bits.TrailingZeros64(up))&up != up
		})
		got, err := verify.Check(t.Context(), net, p, verify.PlanOnly)
		if err != nil || got.Holds != want || got.Counterexample != nil && len(got.Counterexample.Of(kind)) > *p.Parameters.Failures {
			t.Fatalf("seed %d: %+v, %v; want %v", seed, got, err, want)
		}
		if want {
			held++
		}
	}
	if held < 1500 || held > 5200 {
		t.Fatalf("too one-sided a sample: %d held", held)
	}
}

func TestSpoiledDesignsAreRejected(t *testing.T) {
	net, one := example(t), network.NewAmount(1, 0)
	spare := net.Links[len(net.Links)-1]
	for want, spoil := range map[string]func(*plan.Plan){
		"":                      func(*plan.Plan) {},
		"can be cut off":        func(p *plan.Plan) { p.Links = p.Links[1:] },
		"be cut off":            func(p *plan.Plan) { p.Parameters.Failures = new(3) },
		"objective is given as": func(p *plan.Plan) { p.Objective = new(p.Objective.Sub(one)) },
		"excludes the plan":     func(p *plan.Plan) { p.Bound = new(p.Bound.Add(one)) },
		"called optimal":        func(p *plan.Plan) { p.Bound = new(p.Bound.Sub(one)) },
		"listed twice":          func(p *plan.Plan) { p.Links = append(p.Links, p.Links[0]) },
		"no link with the id":   func(p *plan.Plan) { p.Links[0] = "nowhere" },
		"using every link does": func(p *plan.Plan) { p.Status = plan.Infeasible },
		"other links do for":    func(p *plan.Plan) { p.Links, p.Objective, p.Bound = append(p.Links, spare.ID), nil, nil },
	} {
		p, err := design.Solve(t.Context(), net, design.Options{Failures: 2})
		if err != nil {
			t.Fatal(err)
		}
		spoil(p)
		got, err := verify.Check(t.Context(), net, p, verify.Exhaustive)
		if err != nil || got.Holds != (want == "") || got.BoundConfirmed != got.Holds || !strings.Contains(got.Reason, want) {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
}

func TestSpoiledObstaclesAreRejected(t *testing.T) {
	net := example(t)
	for want, spoil := range map[string]func(*plan.Obstacle){
		"":                     func(*plan.Obstacle) {},
		"failures leave":       func(o *plan.Obstacle) { o.Links = nil },
		"parameters allow 1":   func(o *plan.Obstacle) { o.Links = append(o.Links, "LON-PAR") },
		"not another terminal": func(o *plan.Obstacle) { o.Anchor = o.Terminals[0] },
		"can be protected":     func(o *plan.Obstacle) { o.Terminals = append(o.Terminals, "PAR") },
	} {
		p, err := design.Solve(t.Context(), net, design.Options{Failures: 1, OnlyExisting: true, Terminals: []string{"ATH", "PAR", "FRA"}})
		if err != nil {
			t.Fatal(err)
		}
		p.Obstacle.Anchor = "FRA"
		spoil(p.Obstacle)
		if got, err := verify.Check(t.Context(), net, p, verify.Affordable); err != nil || got.Holds != (want == "") || !strings.Contains(got.Reason, want) {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
}

func TestAMinimalButDearDesignIsNotOptimal(t *testing.T) {
	net := testnet.Nodes(2)
	testnet.Join(net, 0, 1)
	testnet.Join(net, 0, 1)
	net.Links[1].Cost = network.NewAmount(2, 0)
	p := &plan.Plan{Problem: plan.Design, Status: plan.Optimal, Parameters: plan.Parameters{Failures: new(0)}, Elements: plan.Elements{Links: []string{"e1"}}}
	if got, err := verify.Check(t.Context(), net, p, verify.Affordable); err != nil || got.Holds || !slices.Equal(got.Better.Links, []string{"e0"}) {
		t.Fatalf("got %+v, %v", got, err)
	}
}
