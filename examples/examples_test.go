package examples_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func load(t *testing.T) *network.Network {
	t.Helper()
	file, err := netfile.ReadFS(t.Context(), examples.Files, "links.csv", netfile.Options{Nodes: "nodes.csv", Demands: "demands.csv"})
	if err != nil {
		t.Fatal(err)
	}
	if len(file.Warnings) > 0 || !file.Network.Geographic {
		t.Fatalf("geographic: %v; warnings: %q", file.Network.Geographic, file.Warnings)
	}
	return file.Network
}

func TestSizes(t *testing.T) {
	net := load(t)
	type sizes struct{ nodes, terminals, existing, safe, candidates, ducts, demands, traffic int }
	ducts, _ := net.Groups()
	got := sizes{nodes: len(net.Nodes), existing: len(net.OnlyExisting().Links), ducts: len(ducts), demands: len(net.Demands)}
	got.candidates = len(net.Links) - got.existing
	for _, node := range net.Nodes {
		if node.Terminal {
			got.terminals++
		}
	}
	for _, link := range net.Links {
		if link.Safe {
			got.safe++
		}
	}
	for _, demand := range net.Demands {
		got.traffic += int(demand.Amount.Units(0))
	}
	if want := (sizes{35, 10, 53, 5, 25, 5, 336, 4166}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func kmBetween(net *network.Network, a, b int) float64 {
	return network.GreatCircleKm(net.Nodes[a].Position.Value, net.Nodes[b].Position.Value).Float64()
}

func rounded(value float64) network.Amount { return network.NewAmount(int64(math.Round(value)), 0) }

func TestLengthsAndCostsFollowTheFormulas(t *testing.T) {
	net := load(t)
	costPerKm := map[string]float64{"land": 2, "seacable": 3}
	for _, link := range net.Links {
		length := rounded(1.3 * kmBetween(net, link.Source, link.Target))
		cost := rounded(costPerKm[link.Attributes[0].Value] * length.Float64())
		if link.Length.Value != length || link.Cost != cost {
			t.Errorf("%s has length %v and cost %v, want %v and %v", link.ID, link.Length.Value, link.Cost, length, cost)
		}
	}
}

func TestDemandsFollowTheGravityModel(t *testing.T) {
	net := load(t)
	weight := func(node int) float64 {
		value, err := strconv.ParseFloat(net.Nodes[node].Attributes[0].Value, 64)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	var want []network.Demand
	for a := range net.Nodes {
		for b := a + 1; b < len(net.Nodes); b++ {
			if amount := rounded(1000 * weight(a) * weight(b) / (kmBetween(net, a, b) + 600)); amount.Units(0) >= 4 {
				want = append(want, network.Demand{Source: a, Target: b, Amount: amount})
			}
		}
	}
	if !slices.Equal(net.Demands, want) {
		t.Errorf("got %v, want %v", net.Demands, want)
	}
}

// pieces labels each node with its component once the failed links are out.
func pieces(net *network.Network, failed []int) []int {
	piece := make([]int, len(net.Nodes))
	for i := range piece {
		piece[i] = i
	}
	root := func(node int) int {
		for piece[node] != node {
			piece[node] = piece[piece[node]]
			node = piece[node]
		}
		return node
	}
	for i := range net.Links {
		if !slices.Contains(failed, i) {
			piece[root(net.Links[i].Source)] = root(net.Links[i].Target)
		}
	}
	for i := range piece {
		piece[i] = root(i)
	}
	return piece
}

// eachSubset calls visit with every way to add size more links, from first on, to chosen.
func eachSubset(net *network.Network, chosen []int, first, size int, visit func([]int)) {
	if size == 0 {
		visit(chosen)
		return
	}
	for i := first; i < len(net.Links); i++ {
		eachSubset(net, append(chosen, i), i+1, size-1, visit)
	}
}

func TestWorstFailures(t *testing.T) {
	net := load(t).OnlyExisting()
	_, ducts := net.Groups()
	vulnerable := func(size int) (sets [][]int) {
		eachSubset(net, nil, 0, size, func(failed []int) {
			if !slices.ContainsFunc(failed, func(i int) bool { return net.Links[i].Safe }) {
				sets = append(sets, slices.Clone(failed))
			}
		})
		return sets
	}
	for _, test := range []struct {
		name      string
		scenarios [][]int
		links     []string
		lost      int64
	}{
		{"nothing", vulnerable(0), nil, 0},
		{"1 link", vulnerable(1), []string{"SOF-ATH"}, 103},
		{"2 links", vulnerable(2), []string{"PAR-BOD", "MRS-BCN"}, 793},
		{"3 links", vulnerable(3), []string{"LON-PAR", "LON-BRU", "LON-AMS"}, 1207},
		{"1 duct", ducts, []string{"BUD-BEG", "BUD-BUH"}, 268},
	} {
		var worst int64
		var links []string
		for _, failed := range test.scenarios {
			piece, lost := pieces(net, failed), int64(0)
			for _, demand := range net.Demands {
				if piece[demand.Source] != piece[demand.Target] {
					lost += demand.Amount.Units(0)
				}
			}
			if lost > worst {
				worst, links = lost, nil
				for _, i := range failed {
					links = append(links, net.Links[i].ID)
				}
			}
		}
		if worst != test.lost || !slices.Equal(links, test.links) {
			t.Errorf("%s: %v lose %d, want %v and %d", test.name, links, worst, test.links, test.lost)
		}
	}
}

func TestDigsFindTheDucts(t *testing.T) {
	net := load(t)
	digs, err := risk.New(t.Context(), net, plan.FailDigs, plan.Reach{})
	if err != nil {
		t.Fatal(err)
	}
	var got [][]int
	for i := range digs.Len() {
		if links := digs.At(i).Links; len(links) > 1 {
			got = append(got, links)
		}
	}
	_, ducts := net.Groups()
	want := slices.DeleteFunc(ducts, func(links []int) bool {
		return slices.ContainsFunc(links, func(i int) bool { return net.Links[i].Safe })
	})
	slices.SortFunc(want, slices.Compare)
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("digs take %v, and the vulnerable ducts are %v", got, want)
	}
}

func TestCandidatesSurviveAnyTwoFailures(t *testing.T) {
	net := load(t)
	eachSubset(net, nil, 0, 2, func(failed []int) {
		if piece := pieces(net, failed); slices.Min(piece) != slices.Max(piece) {
			t.Errorf("%s and %s disconnect the network", net.Links[failed[0]].ID, net.Links[failed[1]].ID)
		}
	})
}
