package verify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/rings"
	"github.com/backhoe/backhoe/verify"
)

func TestSpoiledRingsAreRejected(t *testing.T) {
	net := testnet.Nodes(4)
	for v := range 4 {
		net.Demands = append(net.Demands, network.Demand{Source: v, Target: (v + 1) % 4, Amount: whole(2)})
	}
	for want, spoil := range map[string]func(*plan.Plan){
		"":                  func(*plan.Plan) {},
		"holds only 3":      func(p *plan.Plan) { p.Parameters.Capacity = new(whole(3)) },
		"has 3 nodes":       func(p *plan.Plan) { p.Parameters.MaxNodes = 2 },
		"there are 2 rings": func(p *plan.Plan) { p.Parameters.MaxRings = 1 },
		"the rings carry 0": func(p *plan.Plan) { p.Rings = p.Rings[:1] },
		"what is left":      func(p *plan.Plan) { p.Rings = append(p.Rings, p.Rings[0]) },
		"is split":          func(p *plan.Plan) { p.Rings[0].Demands[0].Amount = whole(1) },
		"no demand 9":       func(p *plan.Plan) { p.Rings[0].Demands[0].Index = 9 },
		"is not from":       func(p *plan.Plan) { p.Rings[0].Demands[0].Source = "elsewhere" },
		"are not the ends":  func(p *plan.Plan) { p.Rings[0].Nodes = p.Rings[0].Nodes[1:] },
		"objective":         func(p *plan.Plan) { p.Objective = new(whole(5)) },
		"do with 4 ADMs":    func(p *plan.Plan) { p.Parameters.Capacity = new(whole(8)) },
		"rings of its own":  func(p *plan.Plan) { p.Status = plan.Infeasible },
	} {
		p, err := rings.Solve(t.Context(), net, rings.Options{Capacity: whole(4)})
		if err != nil {
			t.Fatal(err)
		}
		spoil(p)
		if got, err := verify.Check(t.Context(), net, p, verify.Affordable); err != nil || got.Holds != (want == "") || !strings.Contains(got.Reason, want) {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
}

func TestFractionalBoundOnADMsIsRefuted(t *testing.T) {
	net := testnet.Nodes(2)
	net.Demands = slices.Repeat([]network.Demand{{Target: 1, Amount: network.NewAmount(1, 0)}}, 2)
	p, err := rings.Solve(t.Context(), net, rings.Options{Capacity: network.NewAmount(1, 0)})
	if err != nil {
		t.Fatal(err)
	}
	// With room for both demands, 2 ADMs do.
	p.Parameters.Capacity, p.Status, p.Bound = new(network.NewAmount(2, 0)), plan.Feasible, new(network.NewAmount(25, 1))
	if got, err := verify.Check(t.Context(), net, p, verify.Exhaustive); err != nil || got.Holds {
		t.Errorf("a bound of 2.5: got %+v, %v", got, err)
	}
}
