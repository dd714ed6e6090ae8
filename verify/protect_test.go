package verify_test

import (
	"strings"
	"testing"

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
