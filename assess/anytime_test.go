package assess

import (
	"context"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// requireBrackets checks that a plan, and each point of its curve, has the optimum between loss and bound.
func requireBrackets(t *testing.T, label string, net *network.Network, got, exact *plan.Plan) {
	t.Helper()
	requireHolds(t, label, net, got)
	if got.Objective.Cmp(*exact.Objective) > 0 || got.Bound.Cmp(*exact.Objective) < 0 {
		t.Fatalf("%s: %s of at most %s, but the optimum is %s", label, got.Objective, got.Bound, exact.Objective)
	}
	for i, point := range got.Assessment.Curve {
		if want := exact.Assessment.Curve[min(i, len(exact.Assessment.Curve)-1)].Lost; point.Bound.Cmp(want) < 0 {
			t.Fatalf("%s: the bound at k = %d is %s, but %s can be lost", label, i+1, point.Bound, want)
		}
	}
}

func mediumQuestion(seed int, kind plan.FailureKind) (*network.Network, Options) {
	random := testnet.New(seed)
	net := random.Mesh(6, 6)
	random.Decorate(net)
	options := randomQuestion(random, net, kind, 1)
	options.Failures = random.Between(4, 6)
	return net, options
}

func TestBoundsAreTrueWheneverTheSearchStops(t *testing.T) {
	stopped := 0
	for seed := range 48 {
		net, options := mediumQuestion(seed, allKinds[seed%3])
		if seed%4 == 0 {
			random := testnet.New(seed)
			net = random.Ring(60, seed%8/4)
			random.Demands(net, 200)
			options = Options{Failures: 5, Method: []Method{Lagrangian, DynamicProgram}[seed/8%2]}
		}
		exact := mustSolve(t, net, options)
		for tenths := range 10 {
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(exact.Seconds*float64(tenths)*1e8))
			got, err := Solve(ctx, net, options)
			if cancel(); err != nil {
				t.Fatal(err)
			}
			requireBrackets(t, fmt.Sprint("seed ", seed), net, got, exact)
			if got.Status != plan.Optimal {
				stopped++
			}
		}
	}
	if stopped == 0 {
		t.Fatal("no search was stopped early")
	}
}

func TestGapIsKeptAndItsBoundIsTrue(t *testing.T) {
	unproved := 0
	for seed := range 45 {
		net, options := mediumQuestion(seed, allKinds[seed%3])
		exact := mustSolve(t, net, options)
		options.Gap = 0.2
		got := mustSolve(t, net, options)
		requireBrackets(t, fmt.Sprint("seed ", seed), net, got, exact)
		if gap := plan.Gap(*got.Objective, *got.Bound); gap > options.Gap {
			t.Fatalf("seed %d: the gap is %v", seed, gap)
		}
		if got.Status == plan.Feasible {
			unproved++
		}
	}
	if unproved == 0 {
		t.Fatal("the gap never ended a search")
	}
}

func TestPlansDoNotDependOnThreads(t *testing.T) {
	for seed := range 45 {
		net, options := mediumQuestion(seed, allKinds[seed%3])
		if seed%2 == 0 {
			net.Demands = nil // uniform traffic is full of ties
		}
		if seed%5 == 0 {
			options.Gap = 0.05
		}
		var first *plan.Plan
		for _, threads := range []int{1, 2, 7} {
			options.Threads = threads
			got := mustSolve(t, net, options)
			if got.Seconds = 0; first == nil {
				first = got
			}
			if !reflect.DeepEqual(got, first) {
				t.Fatalf("seed %d: %d threads give %+v, and one gives %+v", seed, threads, got.Elements, first.Elements)
			}
		}
	}
}

func TestProgressIsReportedUntilCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	net, reports := testnet.New(1).Mesh(30, 30), 0
	got, err := Solve(ctx, net, Options{Failures: 40, Limits: plan.Limits{Progress: func(p plan.Progress) {
		if p.Best.Cmp(p.Bound) > 0 {
			t.Errorf("best %s is above the bound %s", p.Best, p.Bound)
		}
		if reports++; p.Best.Sign() > 0 {
			cancel()
		}
	}}})
	if err != nil || reports == 0 || got.Status != plan.Feasible || got.Objective.Sign() == 0 {
		t.Fatalf("%d reports, %+v, %v", reports, got, err)
	}
	requireHolds(t, "cancelled", net, got)
}
