package design

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// priced makes a network from triples of two ends and a cost.
func priced(nodes int, links ...[3]int) *network.Network {
	net := testnet.Nodes(nodes)
	for i, link := range links {
		testnet.Join(net, link[0], link[1])
		net.Links[i].Cost = network.NewAmount(int64(link[2]), 0)
	}
	return net
}

func TestKnownOptima(t *testing.T) {
	// The shortest path from n0 to n3 blocks every second one, so the paper's big-weight test rejects this network.
	trap := priced(4, [3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{2, 3, 1}, [3]int{0, 2, 5}, [3]int{1, 3, 5})
	// Each node of a triangle has two links, but they touch, so no matching cuts it off.
	triangle := priced(3, [3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{2, 0, 1}, [3]int{0, 1, 9}, [3]int{0, 2, 9})
	// Three cheaper parallel links do not make a safe one useless: together they cost more.
	parallel := priced(2, [3]int{0, 1, 2}, [3]int{0, 1, 4}, [3]int{0, 1, 9}, [3]int{0, 1, 12})
	parallel.Links[3].Safe = true
	for i, c := range []struct {
		net     *network.Network
		options Options
		want    int64
	}{
		{trap, Options{Failures: 1, Terminals: []string{"n0", "n3"}, Method: Ascent}, 12},
		{trap, Options{Failures: 1, Terminals: []string{"n0", "n3"}, Method: BranchAndBound}, 12},
		{triangle, Options{Failures: 2, Fail: plan.FailMatching}, 3},
		{triangle, Options{Failures: 2}, 21},
		{triangle, Options{Failures: 1 << 60, Fail: plan.FailNodes}, 3},
		{parallel, Options{Failures: 2}, 12},
		{parallel, Options{Failures: 1 << 60}, 12},
	} {
		label := fmt.Sprint("case ", i)
		requireOptimal(t, label, mustSolve(t.Context(), t, label, c.net, c.options), new(network.NewAmount(c.want, 0)))
	}
}

func TestHugeAndNearlyEqualCostsAreExact(t *testing.T) {
	for seed := range 240 {
		random := testnet.New(seed)
		net, options := random.Dense(6, 3), Options{Failures: seed % 3, Fail: allKinds[seed/3%4]}
		for i := range net.Links {
			net.Links[i].Cost = network.NewAmount(net.Links[i].Cost.Units(0)*[]int64{1e12, 1e16}[seed%2]+random.Int64N(3), 2)
		}
		label := fmt.Sprint("seed ", seed)
		requireOptimal(t, label, mustSolve(t.Context(), t, label, net, options), cheapest(net, options))
	}
}

func TestNoListedLinkIsNeedless(t *testing.T) {
	for seed := range 400 {
		net, options := randomQuestion(seed, allKinds[seed/4%4])
		for i := range net.Links {
			net.Links[i].Cost = network.NewAmount(int64(i%2), 0)
		}
		got := mustSolve(t.Context(), t, fmt.Sprint("seed ", seed), net, options)
		for _, dropped := range got.Links {
			fewer := *net
			fewer.Links = slices.DeleteFunc(slices.Clone(net.Links), func(link network.Link) bool {
				return link.ID == dropped || !link.Existing && !slices.Contains(got.Links, link.ID)
			})
			if cheapest(&fewer, options) != nil {
				t.Fatalf("seed %d: %s is needless in %v", seed, dropped, got.Links)
			}
		}
	}
}

func TestTheObstacleBlamesTheFew(t *testing.T) {
	// n0 and n1 hang on a square of n2 to n5.
	net := priced(6, [3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{2, 3, 1}, [3]int{3, 4, 1}, [3]int{4, 5, 1}, [3]int{5, 2, 1})
	got := mustSolve(t.Context(), t, "spur", net, Options{Failures: 1})
	if want := (&plan.Obstacle{Anchor: "n2", Terminals: []string{"n0", "n1"}, Elements: plan.Elements{Links: []string{"e0"}}}); !reflect.DeepEqual(got.Obstacle, want) {
		t.Fatalf("got %+v: %s", got.Obstacle, got.Reason)
	}
}

func TestLongRingsAndPaths(t *testing.T) {
	const nodes = 20_000
	ring := testnet.New(1).Ring(nodes, 0)
	for i := range ring.Links {
		ring.Links[i].Groups = []string{ring.Links[i].ID}
	}
	for _, kind := range allKinds {
		got := mustSolve(t.Context(), t, string(kind), ring, Options{Failures: 1, Fail: kind, Terminals: []string{"n0", "n1", "n2"}})
		requireOptimal(t, string(kind), got, new(network.NewAmount(nodes, 0)))
	}
	if got, err := Solve(t.Context(), testnet.New(1).Ring(nodes, 1), Options{Failures: 1}); err != nil || len(got.Obstacle.Terminals) != nodes-1 {
		t.Fatalf("a path: %v, %s", err, got.Reason)
	}
}

func TestPlansRepeat(t *testing.T) {
	for seed := range 12 {
		net := testnet.New(seed).Dense(16, 9)
		options := Options{Failures: 1 + seed%2, Fail: allKinds[seed/2%4], Limits: plan.Limits{Threads: 3, Seed: 7}}
		first, second := mustSolve(t.Context(), t, "first", net, options), mustSolve(t.Context(), t, "second", net, options)
		if !slices.Equal(first.Links, second.Links) {
			t.Fatalf("seed %d: %v, then %v", seed, first.Links, second.Links)
		}
	}
}

func TestRefusals(t *testing.T) {
	safe := priced(2, [3]int{0, 1, 1})
	safe.Links[0].Safe = true
	for want, options := range map[string]Options{
		"failures must be 0":           {Failures: -1},
		"fail must be":                 {Fail: "ducts"},
		"is for one failure of a link": {Failures: 2, Method: Ascent},
		`but "e0" is not`:              {Failures: 1, Method: BranchAndBound},
		`unknown node "n7"`:            {Terminals: []string{"n7"}},
		"shared-risk group":            {Fail: plan.FailGroups},
		"position":                     {Candidates: 2},
	} {
		if _, err := Solve(t.Context(), safe, options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
	if err := WriteLP(t.Context(), io.Discard, safe, Options{Fail: plan.FailNodes}); !strings.Contains(fmt.Sprint(err), "for failures of links") {
		t.Errorf("got %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(cancelled, safe, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, nodes := range []int{25, 50, 100, 200} {
		net := testnet.New(1).Dense(nodes, 100)
		for i := range net.Links {
			net.Links[i].Safe, net.Nodes[i%nodes].Terminal = false, i%nodes%2 == 0
		}
		for failures := range 3 {
			b.Run(fmt.Sprintf("%d/k%d", nodes, failures), func(b *testing.B) {
				for b.Loop() {
					if got, err := Solve(b.Context(), net, Options{Failures: failures}); err != nil || got.Status != plan.Optimal {
						b.Fatal(got, err)
					}
				}
			})
		}
	}
}
