package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func TestPrintsARowForEachKind(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not installed")
	}
	var table strings.Builder
	if err := (&bench{limit: time.Minute, seed: 1, smallest: true, questions: []string{"routes"}}).run(t.Context(), &table); err != nil {
		t.Fatal(err)
	}
	if rows := regexp.MustCompile(`(?m)^\| .routes. .* s \|  \| .* s \| [\d.]+ \|$`).FindAllString(table.String(), -1); len(rows) != 2 {
		t.Fatal(table.String())
	}
}

func TestAFalseBoundIsCaught(t *testing.T) {
	for _, test := range []struct {
		problem                plan.Problem
		objective, bound, cbc  int64
		optimal, contradiction bool
	}{
		{plan.Design, 10, 8, 9, true, false},
		{plan.Design, 10, 10, 9, false, true},
		{plan.Design, 10, 8, 11, true, true},
		{plan.Design, 10, 8, 11, false, false},
		{plan.Assess, 10, 10, 11, false, true},
		{plan.Assess, 10, 10, 9, false, false},
	} {
		r := race{
			plan: &plan.Plan{Problem: test.problem, Objective: new(network.NewAmount(test.objective, 0)), Bound: new(network.NewAmount(test.bound, 0))},
			mip:  testnet.Outcome{Optimal: test.optimal, HasPlan: true, Objective: float64(test.cbc)},
		}
		if err := r.checkAgreement(); (err != nil) != test.contradiction {
			t.Errorf("%+v: %v", test, err)
		}
	}
}
