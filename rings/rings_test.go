package rings

import (
	"context"
	"reflect"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Bermond and Ceroi, "Minimizing SONET ADMs in unidirectional WDM rings with grooming ratio 3", and Hu for 4.
func TestKnownAllToAllOptima(t *testing.T) {
	for _, test := range []struct{ nodes, k, want int }{{6, 3, 17}, {7, 3, 21}, {9, 3, 36}, {4, 4, 7}, {9, 4, 36}} {
		if _, adms, bound := solved(t.Context(), t, allToAll(test.nodes), Options{Capacity: whole(test.k)}); adms != test.want || bound != adms {
			t.Errorf("%+v: got %d with a bound of %d", test, adms, bound)
		}
	}
}

func TestLargeSplitAmountsAreNotTakenApart(t *testing.T) {
	net := unitDemands(0, 1, 1, 2, 2, 0)
	for i := range net.Demands {
		net.Demands[i].Amount = whole(1_500_000_000_000 + i)
	}
	if _, adms, bound := solved(t.Context(), t, net, Options{Capacity: whole(1_000_000_000_007), Split: true, Limits: plan.Limits{Gap: 0.1}}); adms != 11 || bound > 11 {
		t.Errorf("got %d with a bound of %d, want 11", adms, bound)
	}
}

func TestBothWays(t *testing.T) {
	net := unitDemands(0, 1, 1, 0)
	net.Demands[1].Amount = whole(3)
	for how, want := range map[plan.BothWays]int{"": 4, plan.BothWaysMax: 2, plan.BothWaysSum: impossible} {
		if _, adms, _ := solved(t.Context(), t, net, Options{Capacity: whole(3), BothWays: how}); adms != want {
			t.Errorf("%q: got %d, want %d", how, adms, want)
		}
	}
}

func TestLinksStandForDemands(t *testing.T) {
	net := testnet.Nodes(3)
	for v := range 3 {
		testnet.Join(net, v, (v+1)%3)
	}
	if _, adms, _ := solved(t.Context(), t, net, Options{Capacity: whole(2)}); adms != 5 {
		t.Errorf("got %d, want 5", adms)
	}
}

// stopAfter ends a search at its so manieth report.
func stopAfter(t *testing.T, reports int, o *Options) context.Context {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	o.Progress = func(plan.Progress) {
		if reports--; reports == 0 {
			cancel()
		}
	}
	return ctx
}

func TestWindowsImproveALargeCase(t *testing.T) {
	net, o := connectedDemands(testnet.New(1), 700, 3000), Options{Capacity: whole(8), Method: Even}
	_, even, _ := solved(t.Context(), t, net, o)
	o.Method = Auto
	_, start, _ := solved(stopAfter(t, 1, &o), t, net, o)
	if _, adms, _ := solved(stopAfter(t, 12, &o), t, net, o); adms >= start || start > even {
		t.Errorf("even has %d, and auto goes from %d to %d", even, start, adms)
	}
}

func TestRunsRepeat(t *testing.T) {
	o := Options{Capacity: whole(4), Limits: plan.Limits{Threads: 2, Seed: 5}}
	first, _, _ := solved(t.Context(), t, allToAll(10), o)
	if second, _, _ := solved(t.Context(), t, allToAll(10), o); !reflect.DeepEqual(first.Rings, second.Rings) {
		t.Error("two runs differ")
	}
}

func TestEasyCasesNeedNoSearch(t *testing.T) {
	demands := func(count int, ends func(i int) (u, v, amount int)) *network.Network {
		net := testnet.Nodes(2 * count)
		for i := range count {
			u, v, amount := ends(i)
			net.Demands = append(net.Demands, network.Demand{Source: u, Target: v, Amount: whole(amount)})
		}
		return net
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for name, test := range map[string]struct {
		net *network.Network
		Options
		want int
	}{
		"a hub that fits one ring": {demands(2000, func(i int) (int, int, int) { return 0, i + 1, 1 + i%20 }), Options{Capacity: whole(50_000)}, 2001},
		"split into brimful rings": {demands(1000, func(i int) (int, int, int) { return 2 * i, 2*i + 1, 7 }), Options{Capacity: whole(10), Split: true, MaxRings: 700}, 3200},
		"no two share a ring":      {demands(100, func(i int) (int, int, int) { return i, i + 1, 6 + i%2 }), Options{Capacity: whole(10), MaxRings: 99}, impossible},
	} {
		if _, adms, _ := solved(stopped, t, test.net, test.Options); adms != test.want {
			t.Errorf("%s: got %d, want %d", name, adms, test.want)
		}
	}
}

func TestSplitAmountsInASmallerUnitHaveTheSameOptimum(t *testing.T) {
	for seed := range 300 {
		net, o := smallCase(seed)
		if !o.Split {
			continue
		}
		want := fewestADMs(net, o)
		scale := func(a *network.Amount) { *a = network.NewAmount(a.Units(0)*1e14, 0) }
		scale(&o.Capacity)
		for i := range net.Demands {
			scale(&net.Demands[i].Amount)
		}
		if _, adms, bound := solved(t.Context(), t, net, o); adms != want || bound != want {
			t.Fatalf("seed %d: %d with a bound of %d, want %d", seed, adms, bound, want)
		}
	}
}
