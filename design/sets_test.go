package design

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/internal/testnet/risky"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func TestSetsAndDownElementsMatchExhaustiveSearch(t *testing.T) {
	for _, kind := range slices.Concat(risky.Kinds, []plan.FailureKind{plan.FailLinks, plan.FailNodes}) {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			matchExhaustiveSearch(t, kind)
		})
	}
}

func matchExhaustiveSearch(t *testing.T, kind plan.FailureKind) {
	t.Helper()
	seeds := 400
	if risk.HasPlaces(kind) { // which are slow to verify
		seeds = 80
	}
	feasible := 0
	for seed := range seeds {
		net, options := randomQuestion(seed, kind)
		options.Failures = []int{1, 2, 1, 3, 1, 2, 2}[seed%7]
		if kind == plan.FailGroups && seed%7 == 6 { // with more risks, the scenarios would be too many to list
			options.Failures = 50
		}
		random := testnet.New(-seed)
		options.Reach = risky.Furnish(random, net, kind)
		var rest *network.Network
		options.DownLinks, options.DownNodes, rest = risky.Down(random, net, 1)
		isDown := func(id string) bool { return slices.Contains(options.DownNodes, id) }
		options.Terminals = slices.DeleteFunc(options.Terminals, isDown)
		var terminals []int
		for v, node := range net.Nodes {
			if slices.Contains(options.Terminals, node.ID) || len(options.Terminals) == 0 && !isDown(node.ID) {
				terminals = append(terminals, v)
			}
		}
		scenarios := risky.Scenarios(t, rest, kind, options.Reach, options.Failures)
		if scenarios == nil {
			continue
		}
		label := fmt.Sprint("seed ", seed)
		want := risky.Cheapest(rest, terminals, scenarios)
		requireOptimal(t, label, mustSolve(t.Context(), t, label, net, options), want)
		if want != nil && want.Sign() > 0 {
			feasible++
		}
	}
	if feasible < seeds/10 {
		t.Fatalf("only %d questions had something to build", feasible)
	}
}

func TestADownTerminalIsRefused(t *testing.T) {
	net := testnet.Grid(2)
	for want, options := range map[string]Options{
		`the terminal "n1" is down`: {Terminals: []string{"n0", "n1"}, DownNodes: []string{"n1"}},
		"every terminal is down":    {DownNodes: []string{"n0", "n1", "n2", "n3"}},
	} {
		if _, err := Solve(t.Context(), net, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
