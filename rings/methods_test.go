package rings

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// unitDemands takes the ends in pairs.
func unitDemands(ends ...int) *network.Network {
	net := testnet.Nodes(slices.Max(ends) + 1)
	for pair := range slices.Chunk(ends, 2) {
		net.Demands = append(net.Demands, network.Demand{Source: pair[0], Target: pair[1], Amount: whole(1)})
	}
	return net
}

func allToAll(nodes int) *network.Network {
	var ends []int
	for v := range nodes {
		for u := range v {
			ends = append(ends, u, v)
		}
	}
	return unitDemands(ends...)
}

// connectedDemands is a random tree, deep or bushy, and extra demands anywhere.
func connectedDemands(random testnet.Source, nodes, extra int) *network.Network {
	var ends []int
	reach := []int{1, 2, 5, nodes}[random.IntN(4)]
	for v := 1; v < nodes; v++ {
		if parent := random.IntN(min(v, reach)); reach%2 == 0 || reach == 1 {
			ends = append(ends, v, v-1-parent)
		} else {
			ends = append(ends, v, parent)
		}
	}
	for range 2 * extra {
		ends = append(ends, random.IntN(nodes))
	}
	label := random.Perm(nodes)
	for i, v := range ends {
		ends[i] = label[v]
	}
	return unitDemands(ends...)
}

func isConnected(net *network.Network, ring plan.Ring) bool {
	var sets graph.Sets
	sets.Reset(len(net.Nodes))
	pieces := len(ring.Nodes)
	for _, d := range ring.Demands {
		if demand := net.Demands[d.Index-1]; sets.Join(demand.Source, demand.Target) {
			pieces--
		}
	}
	return pieces == 1
}

func TestChargeGuaranteeAndLemma41(t *testing.T) {
	for seed := range 6000 {
		random, k := testnet.New(seed), 1+seed%20
		net := connectedDemands(random, random.Between(2, 90), random.IntN(2)*random.IntN(60))
		demands, half := len(net.Demands), (k+1)/2
		_, covered, _ := solved(t.Context(), t, net, Options{Capacity: whole(k), Method: KCover})
		if demands > k && covered*half > demands*(half+1) || demands <= k && covered != len(net.Nodes) {
			t.Fatalf("seed %d: %d ADMs for %d demands at k = %d", seed, covered, demands, k)
		}
		if k%2 == 1 {
			continue
		}
		p, _, _ := solved(t.Context(), t, net, Options{Capacity: whole(k), Method: Even})
		small := 0
		for _, ring := range p.Rings {
			if len(ring.Demands) <= half {
				small++
			}
			if small > 1 || !isConnected(net, ring) {
				t.Fatalf("seed %d: Lemma 4.1 fails at k = %d: %v", seed, k, p.Rings)
			}
		}
	}
}

func TestPaperMethodsAgainstExhaustiveSearch(t *testing.T) {
	for seed := range 1500 {
		net, o := smallCase(seed)
		if !o.Split {
			for i := range net.Demands {
				net.Demands[i].Amount = whole(1)
			}
		}
		o.MaxNodes, o.MaxRings, o.Capacity = 0, 0, whole(1+seed%12)
		want, asked := fewestADMs(net, o), []Options{o, o, o}
		asked[0].Method, asked[1].Method, asked[2].Method, asked[2].Epsilon = KCover, Even, Even, 0.01
		for _, o := range asked[:1+seed%2*2] {
			if _, adms, bound := solved(t.Context(), t, net, o); bound > want || adms < want || o.Epsilon > 0 && adms != bound {
				t.Fatalf("seed %d, %+v: %d with a bound of %d, but the optimum is %d", seed, o, adms, bound, want)
			}
		}
	}
}

func TestPairsIsExact(t *testing.T) {
	for seed := range 500 {
		random, net := testnet.New(seed), allToAll(3+seed%8)
		random.Shuffle(len(net.Demands), func(i, j int) { net.Demands[i], net.Demands[j] = net.Demands[j], net.Demands[i] })
		net.Demands = net.Demands[:min(len(net.Demands), random.Between(1, 11))]
		o := Options{Capacity: whole(2), Method: Pairs}
		if _, adms, bound := solved(t.Context(), t, net, o); adms != fewestADMs(net, o) || bound != adms {
			t.Fatalf("seed %d: %d with a bound of %d, want %d", seed, adms, bound, fewestADMs(net, o))
		}
	}
}

// appendixB has the root, the paper's 16, as 0.
func appendixB() *network.Network {
	return unitDemands(1, 4, 2, 4, 3, 4, 5, 8, 6, 8, 7, 8, 4, 9, 8, 9, 9, 0, 10, 0, 11, 13, 12, 13, 13, 0, 14, 15, 15, 0)
}

// The appendix applies case 3 where the parent has k/2 demands and case 2 is due, and miscounts the result.
func TestPostProcessingOfAppendixB(t *testing.T) {
	q, err := newQuestion(appendixB(), Options{Capacity: whole(6)})
	if err != nil {
		t.Fatal(err)
	}
	c, before := q.open().newCover(), []int32{0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3}
	c.piece[0], c.pieces = 3, 4
	for v := 1; v < len(c.piece); v++ {
		c.piece[v] = before[c.demand[v]]
	}
	c.evenOut(6)
	var sizes []int
	for _, ring := range c.close() {
		sizes = append(sizes, len(ring))
	}
	if adms := q.count(c.close()); adms != 18 || !slices.Equal(sizes, []int{4, 6, 5}) {
		t.Errorf("%d ADMs, and pieces of %v", adms, sizes)
	}
	printed := make(layout, 4)
	for demand, ring := range []int{0, 0, 0, 1, 1, 1, 0, 1, 2, 2, 2, 2, 2, 3, 3} {
		printed[ring] = append(printed[ring], part{demand, 1})
	}
	if adms := q.count(printed); adms != 19 {
		t.Errorf("the printed cover has %d ADMs", adms)
	}
}

func TestThePapersExamplesAndMistakes(t *testing.T) {
	appendixA := unitDemands(1, 5, 2, 5, 3, 5, 4, 5, 5, 0, 6, 0, 9, 0, 7, 9, 8, 9, 12, 0, 10, 12, 11, 12)
	twoK5 := allToAll(5)
	twoK5.Demands = append(twoK5.Demands, twoK5.Demands...)
	for _, test := range []struct {
		name        string
		net         *network.Network
		k           int
		method      Method
		adms, bound int
	}{
		{"Appendix A", appendixA, 7, KCover, 15, 14},
		{"Appendix B's optimum", appendixB(), 6, Auto, 18, 18},
		{"phase 2 on a path of k + 1", unitDemands(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7), 6, KCover, 9, 9},
		{"Lemma 2.1 gives 5 for K4", allToAll(4), 7, KCover, 4, 4},
		{"and more than 5 for K5", allToAll(5), 11, KCover, 5, 5},
		{"repeated pairs", unitDemands(0, 1, 1, 0, 1, 2, 2, 1), 2, Auto, 4, 4},
		{"repeated K5", twoK5, 20, KCover, 5, 5},
	} {
		if _, adms, bound := solved(t.Context(), t, test.net, Options{Capacity: whole(test.k), Method: test.method}); adms != test.adms || bound != test.bound {
			t.Errorf("%s: %d with a bound of %d, want %d and %d", test.name, adms, bound, test.adms, test.bound)
		}
	}
}

func TestPaperMethodsRefuseWhatTheyDoNotCover(t *testing.T) {
	weighted := unitDemands(0, 1, 1, 2)
	weighted.Demands[0].Amount = whole(2)
	for want, test := range map[string]struct {
		net *network.Network
		Options
	}{
		"takes equal demands": {weighted, Options{Capacity: whole(4), Method: KCover}},
		"an even number":      {allToAll(3), Options{Capacity: whole(3), Method: Even}},
		"room for 2":          {allToAll(3), Options{Capacity: whole(3), Method: Pairs}},
		"repeated pair":       {unitDemands(0, 1, 1, 0), Options{Capacity: whole(2), Method: Pairs}},
		"cannot limit":        {allToAll(3), Options{Capacity: whole(2), Method: KCover, MaxNodes: 3}},
	} {
		if _, err := Solve(t.Context(), test.net, test.Options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkKCover(b *testing.B) {
	for _, shape := range []string{"path", "random"} {
		for _, demands := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", shape, demands), func(b *testing.B) {
				random, ends := testnet.New(1), make([]int, 2*demands)
				for i := range ends {
					if ends[i] = (i + 1) / 2; shape == "random" {
						ends[i] = random.IntN(demands / 4)
					}
				}
				net := unitDemands(ends...)
				for b.Loop() {
					if _, err := Solve(b.Context(), net, Options{Capacity: whole(16), Method: KCover}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestAutoStartsNoWorseThanThePapersMethods(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 1000 {
		random, k := testnet.New(seed), 2+2*(seed%6)
		net := connectedDemands(random, random.Between(2, 90), random.IntN(5))
		_, auto, _ := solved(stopped, t, net, Options{Capacity: whole(k)})
		for _, method := range []Method{KCover, Even} {
			if _, adms, _ := solved(t.Context(), t, net, Options{Capacity: whole(k), Method: method}); adms < auto {
				t.Fatalf("seed %d: %s has %d, and auto %d", seed, method, adms, auto)
			}
		}
	}
}
