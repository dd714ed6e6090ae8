package protect

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Theorem 12: D parallel links need k + 1 whole ones, but only 1/(D − k) of each.
func TestTheIntegralityGapFamily(t *testing.T) {
	for _, c := range [][2]int{{2, 1}, {5, 2}, {12, 3}, {40, 4}} {
		net, d, k := testnet.Nodes(2), c[0], c[1]
		for range d {
			testnet.Join(net, 0, 1)
		}
		got := mustSolve(t, d, net, Options{Failures: k, Method: Fractional})
		if math.Abs(got.Relaxation.Float64()-float64(d)/float64(d-k)) > 2e-6 || got.Objective.Units(0) != int64(k+1) ||
			math.Abs(got.Fractions["e0"]-1/float64(d-k)) > 1e-6 {
			t.Errorf("D = %d, k = %d: %s against %s, with %v", d, k, got.Relaxation, got.Objective, got.Fractions)
		}
	}
}

func TestAChainOfAHundredThousandLinks(t *testing.T) {
	const length = 100_000
	net := testnet.Nodes(length + 1)
	net.Directed = true
	for i, at := 2, 0; i <= length+1; i++ {
		next := max(1, i%(length+1))
		testnet.Join(net, at, next)
		net.Links[len(net.Links)-1].Safe, at = true, next
	}
	for _, method := range []Method{Auto, BranchAndCut, Bipath, DAG, Segments} {
		got := mustSolve(t, 0, net, Options{Failures: 1, Method: method})
		if got.Status != plan.Optimal || got.Objective.Units(0) != length || len(got.Protection.Stretches) != 1 {
			t.Fatalf("%s: %s, %s", method, got.Status, got.Objective)
		}
	}
}

// detour is a safe link from n0 to n2, then two vulnerable ones to n1, and a dear way round.
func detour() *network.Network {
	net := testnet.Nodes(3)
	for i, link := range [][3]int{{0, 2, 10}, {2, 1, 1}, {2, 1, 2}, {0, 1, 30}} {
		testnet.Join(net, link[0], link[1])
		net.Links[i].Cost = network.NewAmount(int64(link[2]), 0)
		net.Links[i].Attributes = []network.Attribute{{Name: "Type", Value: []string{"land", "sea", "sea", "sea"}[i]}}
	}
	return net
}

func TestStretchesSavingsAndVulnerability(t *testing.T) {
	for _, options := range []Options{{Safe: []string{"e0"}}, {VulnerableIf: "type=SEA"}, {VulnerableIf: "cost != 10"}} {
		options.Failures = 1
		got := mustSolve(t, 0, detour(), options)
		if s := got.Protection.Stretches; got.Objective.String() != "13" || got.Protection.DisjointCost.String() != "41" ||
			len(s) != 2 || len(s[0].Ways) != 1 || len(s[1].Ways) != 2 || s[1].From != "n2" {
			t.Errorf("%+v: got %s, %+v", options, got.Objective, got.Protection)
		}
	}
}

func TestImpossibleNamesTheCutAndTheLargestK(t *testing.T) {
	got := mustSolve(t, 0, detour(), Options{Failures: 1 << 60})
	if !slices.Equal(got.Obstacle.Links, []string{"e0", "e3"}) || *got.Obstacle.MostFailures != 1 {
		t.Fatalf("got %s", got.Reason)
	}
}

func TestRefusals(t *testing.T) {
	for want, options := range map[string]Options{
		"from is needed":            {To: "n1"},
		"both ends":                 {From: "n1", To: "n1"},
		"bipath is for one":         {From: "n0", To: "n1", Failures: 2, Method: Bipath},
		"no cycle":                  {From: "n0", To: "n1", Method: DAG},
		"this one is not":           {From: "n0", To: "n1", Method: SeriesParallel},
		"is not for failures of":    {From: "n0", To: "n1", Fail: plan.FailNodes, Method: DAG},
		"has no effect":             {From: "n0", To: "n1", Fail: plan.FailNodes, Safe: []string{"e0"}},
		`unknown link "x"`:          {From: "n0", To: "n1", Safe: []string{"x"}},
		`no link has the field "a"`: {From: "n0", To: "n1", VulnerableIf: "a=b"},
		"none would be vulnerable":  {From: "n0", To: "n1", VulnerableIf: "cost>1e9"},
		"compares numbers":          {From: "n0", To: "n1", VulnerableIf: "cost>dear"},
		"is not a field":            {From: "n0", To: "n1", VulnerableIf: "sea"},
	} {
		if _, err := Solve(t.Context(), grid(0, 5), options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	run := func(name string, net *network.Network, k int) {
		b.Run(fmt.Sprintf("%s/%d/k%d", name, len(net.Links), k), func(b *testing.B) {
			for b.Loop() {
				if got, err := Solve(b.Context(), net, Options{From: "n0", To: "n1", Failures: k}); err != nil || got.Status == plan.Feasible {
					b.Fatal(got, err)
				}
			}
		})
	}
	for _, side := range []int{10, 32, 100} {
		run("grid", grid(0, side), 1)
		run("grid", grid(0, side/5+6), 2)
		random := testnet.New(1)
		run("series-parallel", exposed(random, seriesParallel(random, 10*side*side), false), 3)
	}
}
