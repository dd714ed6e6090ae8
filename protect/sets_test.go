package protect

import (
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/internal/testnet/risky"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func connects(net *network.Network, links uint64, scenarios []testnet.Scenario) bool {
	return !slices.ContainsFunc(scenarios, func(s testnet.Scenario) bool { return testnet.Reach(net, links&^s.Links, 0)&2 == 0 })
}

func TestSetsAndDownElementsAgainstExhaustiveSearch(t *testing.T) {
	for _, kind := range slices.Concat(risky.Kinds, []plan.FailureKind{plan.FailLinks, plan.FailNodes}) {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			matchExhaustiveSearch(t, kind)
		})
	}
}

func matchExhaustiveSearch(t *testing.T, kind plan.FailureKind) {
	t.Helper()
	seeds := 250
	if risk.HasPlaces(kind) { // which are slow to verify
		seeds = 80
	}
	feasible := 0
	for seed := range seeds {
		net := messy(seed)
		random := testnet.New(-seed)
		for i := 0; i < len(net.Links) && seed%5 == 0; i++ { // groups of one link
			net.Links[i].Groups = []string{net.Links[i].ID}[:min(len(net.Links[i].Groups), 1)]
		}
		options := Options{Failures: 1 + seed/2%3, Fail: kind, Reach: risky.Furnish(random, net, kind)}
		var rest *network.Network
		options.DownLinks, options.DownNodes, rest = risky.Down(random, net, 2)
		upTo := func(k int) []testnet.Scenario { return risky.Scenarios(t, rest, kind, options.Reach, k, 0, 1) }
		scenarios := upTo(options.Failures)
		if scenarios == nil {
			continue
		}
		got := mustSolve(t, seed, net, options)
		want := testnet.CheapestLinks(rest, 0, func(links uint64) bool { return connects(rest, links, scenarios) })
		requireWithin(t, seed, got, want, 1)
		if want != nil {
			feasible++
			continue
		}
		const everyLink = ^uint64(0)
		most := -1
		if got.Obstacle.MostFailures != nil {
			most = *got.Obstacle.MostFailures
		}
		if most >= 0 && !connects(rest, everyLink, upTo(most)) || connects(rest, everyLink, upTo(most+1)) {
			t.Fatalf("seed %d: %d is not the most failures that can be survived", seed, most)
		}
	}
	if feasible < seeds/10 {
		t.Fatalf("only %d questions were feasible", feasible)
	}
}

func TestADownEndIsRefused(t *testing.T) {
	_, err := Solve(t.Context(), testnet.Grid(2), Options{From: "n0", To: "n1", DownNodes: []string{"n1"}})
	if err == nil || !strings.Contains(err.Error(), `the end "n1" is down`) {
		t.Fatalf("got %v", err)
	}
}
