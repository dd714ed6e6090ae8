package verify_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/routes"
	"github.com/backhoe/backhoe/verify"
)

func TestSpoiledRoutesAreRejected(t *testing.T) {
	net := example(t)
	bare := func(p *plan.Plan) {
		p.Routing, p.Objective, p.Bound, p.SharedCost, p.SharedCostBound = nil, nil, nil, nil, nil
	}
	for want, spoil := range map[string]func(*plan.Plan){
		"":                     func(*plan.Plan) {},
		"parameters ask for 2": func(p *plan.Plan) { p.Paths = p.Paths[:1] },
		"does not go on":       func(p *plan.Plan) { p.Paths[0] = p.Paths[0][1:] },
		"ends at":              func(p *plan.Plan) { p.Paths[0] = p.Paths[0][:1] },
		"a node twice":         func(p *plan.Plan) { p.Paths[0] = append([]string{p.Paths[0][0], p.Paths[0][0]}, p.Paths[0]...) },
		"not as described":     func(p *plan.Plan) { p.Routing.Paths[0].Cost = *p.Objective },
		"not as listed":        func(p *plan.Plan) { p.Routing.SharedGroups = nil },
		"the plan is strict":   func(p *plan.Plan) { p.Parameters.Strict = true },
		"shared_cost":          func(p *plan.Plan) { p.SharedCost = p.Objective },
		"other paths share":    func(p *plan.Plan) { bare(p); p.Paths[1] = p.Paths[0] },
		"can be avoided":       func(p *plan.Plan) { p.Status, p.Obstacle = plan.Infeasible, &plan.Obstacle{} },
		"has room for": func(p *plan.Plan) {
			p.Status, p.Obstacle = plan.Infeasible, &plan.Obstacle{Elements: plan.Elements{Links: p.Paths[0]}}
		},
	} {
		p, err := routes.Solve(t.Context(), net, routes.Options{From: "BUD", To: "SOF", Paths: 2, Diverse: plan.FailGroups, OnlyExisting: true})
		if err != nil {
			t.Fatal(err)
		}
		spoil(p)
		if got, err := verify.Check(t.Context(), net, p, verify.Affordable); err != nil || got.Holds != (want == "") || !strings.Contains(got.Reason, want) {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
}

func TestFractionalBoundOnSharedNodesIsRefuted(t *testing.T) {
	net := testnet.Nodes(3)
	for i, ends := range [][2]int{{0, 1}, {1, 2}, {0, 2}} {
		net.Links = append(net.Links, network.Link{ID: strconv.Itoa(i), Source: ends[0], Target: ends[1]})
	}
	// Both paths pass the middle node, although the straight link would spare it.
	p := &plan.Plan{
		Problem: plan.Routes, Paths: [][]string{{"0", "1"}, {"0", "1"}}, Bound: new(network.NewAmount(5, 1)),
		Parameters: plan.Parameters{From: net.Nodes[0].ID, To: net.Nodes[2].ID, Paths: 2, Diverse: plan.FailNodes},
	}
	if got, err := verify.Check(t.Context(), net, p, verify.Exhaustive); err != nil || !strings.Contains(got.Reason, "share only 0 nodes") {
		t.Errorf("a bound of 0.5: got %+v, %v", got, err)
	}
}
