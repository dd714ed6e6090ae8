package verify_test

import (
	"reflect"
	"sync"
	"testing"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
	"github.com/backhoe/backhoe/rings"
	"github.com/backhoe/backhoe/routes"
	"github.com/backhoe/backhoe/verify"
)

// This finds a lasting write to the network, and with -race any write to it or to package state.
func TestSolversMayShareANetwork(t *testing.T) {
	ctx, limits := t.Context(), plan.Limits{Threads: 1}
	read := func() *network.Network {
		file, err := netfile.ReadFS(ctx, examples.Files, "links.csv", netfile.Options{Demands: "demands.csv"})
		if err != nil {
			t.Fatal(err)
		}
		return file.Network
	}
	net := read()
	check := func(p *plan.Plan, err error) {
		if err != nil {
			t.Error(err)
		} else if verdict, err := verify.Check(ctx, net, p, verify.PlanOnly); err != nil || !verdict.Holds {
			t.Errorf("%s: %+v, %v", p.Problem, verdict, err)
		}
	}
	var callers sync.WaitGroup
	for _, kind := range []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups} {
		callers.Go(func() {
			check(assess.Solve(ctx, net, assess.Options{Failures: 2, Fail: kind, DownLinks: []string{"LON-PAR"}, Limits: limits}))
			check(design.Solve(ctx, net, design.Options{Failures: 1, Fail: kind, Limits: limits}))
			check(protect.Solve(ctx, net, protect.Options{From: "LIS", To: "WAW", Failures: 1, Fail: kind, Limits: limits}))
			check(routes.Solve(ctx, net, routes.Options{From: "LIS", To: "WAW", Paths: 3, Diverse: kind, Limits: limits}))
			check(rings.Solve(ctx, net, rings.Options{Capacity: network.NewAmount(500, 0), Limits: plan.Limits{Threads: 1, Gap: 0.5}}))
		})
	}
	if callers.Wait(); !reflect.DeepEqual(net, read()) {
		t.Error("the network has changed")
	}
}
