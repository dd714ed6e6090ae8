package routes

import (
	"fmt"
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

// The first cut makes the cheap dead end e0 tight. A flow may then use it although e1 is shared
// too, and pay for both; dropping unneeded links, latest first, leaves only what the dual has paid for.
func TestPrimalDualDropsWhatItDoesNotNeed(t *testing.T) {
	net := priced(4, [3]int{0, 2, 1}, [3]int{0, 3, 3}, [3]int{2, 1, 9}, [3]int{3, 1, 0})
	got := mustSolve(t, 0, net, Options{Paths: 3, Method: PrimalDual})
	if got.Objective.String() != "3" || got.Status != plan.Optimal {
		t.Fatalf("got %s with a bound of %s", got.Objective, got.Bound)
	}
}

func TestDisjointPathsAreFoundPastTheTrap(t *testing.T) {
	trap := priced(4, [3]int{0, 2, 1}, [3]int{2, 3, 1}, [3]int{3, 1, 1}, [3]int{0, 3, 5}, [3]int{2, 1, 5}, [3]int{0, 1, 20})
	if got := worthOf(mustSolve(t, 0, trap, Options{Paths: 2})); got != (worth{0, 0, 120}) {
		t.Fatalf("got %v", got)
	}
}

func TestStrictNamesTheBottleneck(t *testing.T) {
	bowtie := priced(3, [3]int{0, 2, 1}, [3]int{0, 2, 1}, [3]int{2, 1, 1}, [3]int{2, 1, 1})
	bowtie.Links[2].Groups, bowtie.Links[3].Groups = []string{"duct"}, []string{"duct"}
	for want, options := range map[string]Options{
		"e0 e1": {Paths: 3}, "n2": {Paths: 2, Diverse: plan.FailNodes}, "duct": {Paths: 2, Diverse: plan.FailGroups},
	} {
		options.Strict = true
		if o := mustSolve(t, 0, bowtie, options).Obstacle; strings.Join(slices.Concat(o.Links, o.Nodes, o.Groups), " ") != want {
			t.Errorf("got %+v; want %s", o, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, options := range map[string]Options{
		"paths must be":      {},
		"share must be":      {Paths: 2, Share: new(-1)},
		"share of 1 or more": {Paths: 2, Share: new(0), Method: CutDP},
		"shared links only":  {Paths: 2, Diverse: plan.FailNodes, Method: PrimalDual},
		"equal costs":        {Paths: 2, Method: Sublinear},
		"shared-risk group":  {Paths: 2, Diverse: plan.FailGroups},
	} {
		options.From, options.To = "n0", "n1"
		if _, err := Solve(t.Context(), priced(2, [3]int{0, 1, 1}, [3]int{0, 1, 2}), options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestNothingFreeIsAShortestPathForAnyNumberOfPaths(t *testing.T) {
	net := testnet.New(1).Mesh(30, 30)
	options := Options{From: net.Nodes[0].ID, To: net.Nodes[len(net.Nodes)-1].ID, Paths: 1, Share: new(0)}
	shortest := mustSolve(t, 0, net, options)
	options.Paths = 1000
	if p := mustSolve(t, 0, net, options); p.Status != plan.Optimal || *p.Objective != *shortest.Objective {
		t.Errorf("%s at %v, want %v", p.Status, p.Objective, shortest.Objective)
	}
}

// Without the crossing of link 2–3 in both directions, each path would be in both groups.
func TestTheFewestGroupsMayNeedAnOppositeCrossing(t *testing.T) {
	net := priced(4, [3]int{0, 2, 1}, [3]int{3, 1, 1}, [3]int{0, 3, 1}, [3]int{2, 1, 1}, [3]int{2, 3, 1})
	for i, group := range []string{"east", "east", "west", "west"} {
		net.Links[i].Groups = []string{group}
	}
	p, err := Solve(t.Context(), net, Options{From: net.Nodes[0].ID, To: net.Nodes[1].ID, Paths: 2, Diverse: plan.FailGroups})
	if err != nil || p.Status != plan.Optimal || p.Objective.Sign() != 0 || len(p.Paths[0]) != 3 || len(p.Paths[1]) != 3 {
		t.Errorf("got %+v, %v", p, err)
	}
}
