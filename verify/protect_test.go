package verify_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
	"github.com/backhoe/backhoe/verify"
)

func TestSpoiledProtectionsAreRejected(t *testing.T) {
	net := example(t)
	for want, spoil := range map[string]func(*plan.Plan){
		"":                   func(*plan.Plan) {},
		"can be cut off":     func(p *plan.Plan) { p.Links = p.Links[1:] },
		"be cut off":         func(p *plan.Plan) { p.Parameters.VulnerableIf = "cost>0" },
		"is not connected":   func(p *plan.Plan) { p.Parameters.Directed = true },
		"does not continue":  func(p *plan.Plan) { p.Protection.Stretches = p.Protection.Stretches[1:] },
		"do not add up":      func(p *plan.Plan) { p.Protection.Stretches = p.Protection.Stretches[:1] },
		"is said to cost":    func(p *plan.Plan) { p.Protection.Stretches[0].Cost = *p.Objective },
		"does not lead thro": func(p *plan.Plan) { p.Protection.Stretches[0].Ways[0] = p.Protection.Stretches[1].Ways[0] },
	} {
		p, err := protect.Solve(t.Context(), net, protect.Options{From: "LIS", To: "WAW", Failures: 1, OnlyExisting: true})
		if err != nil {
			t.Fatal(err)
		}
		spoil(p)
		if got, err := verify.Check(t.Context(), net, p, verify.PlanOnly); err != nil || got.Holds != (want == "") || !strings.Contains(got.Reason, want) {
			t.Errorf("want %q; got %+v, %v", want, got, err)
		}
	}
}

func TestARelaxationIsRecomputed(t *testing.T) {
	fractional := 0
	for seed := range 600 {
		random := testnet.New(seed)
		net := random.Messy(6, 24)
		net.Directed = random.OneIn(4)
		if len(net.Nodes) < 2 {
			continue
		}
		if seed%3 == 0 {
			random.SpreadCosts(net, 15, 0)
		}
		p, err := protect.Solve(t.Context(), net, protect.Options{From: "n0", To: "n1", Failures: random.Between(0, 3), Method: protect.Fractional})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := verify.Check(t.Context(), net, p, verify.Affordable); err != nil || !got.Holds || strings.Contains(got.Unchecked, "relaxation") {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		if p.Relaxation == nil || p.Relaxation.Float64() < 1 {
			continue
		}
		if p.Relaxation.Cmp(*p.Objective) < 0 {
			fractional++
		}
		value := p.Relaxation.Float64()
		for _, factor := range []float64{0.999, 1.001} {
			wrong, err := network.ParseAmount(strconv.FormatFloat(value*factor, 'g', 8, 64))
			if err != nil {
				t.Fatal(err)
			}
			spoiled := &plan.Plan{Problem: plan.Protect, Parameters: p.Parameters, Elements: p.Elements, Relaxation: &wrong}
			if got, err := verify.Check(t.Context(), net, spoiled, verify.Affordable); err != nil || got.Holds {
				t.Fatalf("seed %d, %s for %s: got %+v, %v", seed, wrong, p.Relaxation, got, err)
			}
		}
	}
	if fractional < 30 {
		t.Errorf("only %d relaxations were below their plans", fractional)
	}
}
