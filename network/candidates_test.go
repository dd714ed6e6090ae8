package network_test

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/network"
)

func nodeAt(id string, x, y float64) network.Node {
	return network.Node{ID: id, Position: network.Some(network.Point{X: x, Y: y})}
}

// scatter is a way to place nodes.
type scatter struct {
	name       string
	geographic bool
	place      func(*rand.Rand) (x, y float64)
}

var scatters = []scatter{
	{"plane", false, func(r *rand.Rand) (x, y float64) { return r.NormFloat64(), r.NormFloat64() }},
	{"grid", false, func(r *rand.Rand) (x, y float64) { return float64(r.IntN(7)), float64(r.IntN(7)) }},
	{"line", false, func(r *rand.Rand) (x, y float64) { return 5, float64(r.IntN(1e6)) }},
	{"one point", false, func(*rand.Rand) (x, y float64) { return 1, 1 }},
	{"globe", true, func(r *rand.Rand) (x, y float64) { return 360*r.Float64() - 180, 180*r.Float64() - 90 }},
	{"graticule", true, func(r *rand.Rand) (x, y float64) { return float64(30*r.IntN(13) - 180), float64(30*r.IntN(7) - 90) }},
	{"antimeridian", true, func(r *rand.Rand) (x, y float64) { return math.Copysign(180-r.Float64(), r.NormFloat64()), r.Float64() }},
	{"pole", true, func(r *rand.Rand) (x, y float64) { return 360*r.Float64() - 180, 90 - float64(r.IntN(3)) }},
	{"one building", true, func(r *rand.Rand) (x, y float64) { return 7 + r.Float64()/1e4, 50 + r.Float64()/1e4 }},
}

func (s scatter) network(random *rand.Rand, nodes int) *network.Network {
	net := &network.Network{Geographic: s.geographic}
	for i := range nodes {
		x, y := s.place(random)
		net.Nodes = append(net.Nodes, nodeAt(strconv.Itoa(i), x, y))
	}
	return net
}

func nearPairsByBruteForce(net *network.Network, nearest int) [][2]int {
	pairs := map[[2]int]bool{}
	for i, from := range net.Nodes {
		var others []int
		distance := make([]float64, len(net.Nodes))
		for j, to := range net.Nodes {
			if i == j || !from.Position.Set || !to.Position.Set {
				continue
			}
			a, b := from.Position.Value, to.Position.Value
			others, distance[j] = append(others, j), (a.X-b.X)*(a.X-b.X)+(a.Y-b.Y)*(a.Y-b.Y)
			if net.Geographic {
				distance[j] = network.GreatCircleKm(a, b).Float64()
			}
		}
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
		for _, j := range others[:min(nearest, len(others))] {
			pairs[[2]int{min(i, j), max(i, j)}] = true
		}
	}
	return slices.SortedFunc(maps.Keys(pairs), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
}

func TestCandidatesMatchBruteForce(t *testing.T) {
	for _, s := range scatters {
		for seed := range uint64(30) {
			random := rand.New(rand.NewPCG(seed, 1))
			net := s.network(random, 2+random.IntN(150))
			for i := 2; i < len(net.Nodes); i++ {
				net.Nodes[i].Position.Set = random.IntN(10) > 0
			}
			nearest := []int{1, 2, 3, 7, 20, math.MaxInt}[seed%6]
			extended, err := net.WithCandidates(nearest)
			if err != nil {
				t.Fatalf("%s, seed %d: %v", s.name, seed, err)
			}
			var got [][2]int
			for _, link := range extended.Links {
				got = append(got, [2]int{link.Source, link.Target})
			}
			if want := nearPairsByBruteForce(net, nearest); !slices.Equal(got, want) {
				t.Fatalf("%s, seed %d:\ngot  %v\nwant %v", s.name, seed, got, want)
			}
		}
	}
}

func TestCandidatesFollowTheExistingLinks(t *testing.T) {
	old := network.Link{ID: "old", Source: 1, Target: 0, Cost: network.NewAmount(7, 0), Safe: true, Groups: []string{"duct"}}
	built := old
	built.Existing = true
	km := network.NewAmount(111195, 3)
	for geographic, proposed := range map[bool]network.Link{
		false: {ID: "new:b:a", Target: 1, Cost: network.NewAmount(359, 0)},
		true:  {ID: "new:b:a", Target: 1, Cost: km, Length: network.Some(km)},
	} {
		net := &network.Network{
			Geographic: geographic,
			Nodes:      []network.Node{nodeAt("b", 179.5, 0), nodeAt("a", -179.5, 0), {ID: "nowhere"}},
			Links:      []network.Link{old},
		}
		extended, err := net.WithCandidates(3)
		if err != nil {
			t.Fatal(err)
		}
		if want := []network.Link{built, proposed}; !reflect.DeepEqual(extended.Links, want) {
			t.Errorf("got  %+v\nwant %+v", extended.Links, want)
		}
		if net.Links[0].Existing {
			t.Error("the original network changed")
		}
	}
}

func TestCandidateIDsStayUnique(t *testing.T) {
	net := &network.Network{
		Nodes: []network.Node{
			nodeAt("a:b", 0, 0), nodeAt("c", 1, 1), nodeAt("a", 10, 0), nodeAt("b:c", 11, 0), nodeAt("x", 20, 0), nodeAt("y", 21, 0),
		},
		Links: []network.Link{{ID: "new:x:y", ReverseID: "new:x:y#2", Source: 4, Target: 5}},
	}
	extended, err := net.WithCandidates(1)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, link := range extended.Links {
		got = append(got, link.ID+"="+link.Cost.String())
	}
	if want := []string{"new:x:y=0", "new:a:b:c=1.414", "new:a:b:c#2=1", "new:x:y#3=1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCandidatesRefused(t *testing.T) {
	secondAt := func(geographic bool, x, y float64) *network.Network {
		return &network.Network{Geographic: geographic, Nodes: []network.Node{nodeAt("a", 0, 0), nodeAt("b", x, y)}}
	}
	finelyPriced := secondAt(false, 1e12, 0)
	finelyPriced.Links = []network.Link{{ID: "1", Target: 1, Cost: network.NewAmount(1, 9)}}
	for _, test := range []struct {
		net     *network.Network
		nearest int
		want    string
	}{
		{secondAt(false, 1, 1), 0, "give --candidates 1 or more"},
		{&network.Network{Nodes: []network.Node{nodeAt("a", 0, 0), {ID: "b"}}}, 1, "--nodes"},
		{secondAt(false, math.NaN(), 0), 1, `node "b" is at x NaN`},
		{secondAt(false, 0, math.Inf(-1)), 1, "keep coordinates within"},
		{secondAt(false, 1e300, 0), 1, "keep coordinates within"},
		{secondAt(true, 0, 91), 1, "off the globe"},
		{secondAt(true, math.NaN(), 0), 1, "off the globe"},
		{finelyPriced, 1, "more than 18 digits"},
		{scatters[0].network(rand.New(rand.NewPCG(1, 1)), 4000), 3000, "more than 5000000 links; lower --candidates"},
	} {
		if _, err := test.net.WithCandidates(test.nearest); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
	}
}

func BenchmarkWithCandidates(b *testing.B) {
	for _, s := range scatters {
		b.Run(s.name, func(b *testing.B) {
			net := s.network(rand.New(rand.NewPCG(1, 1)), 100_000)
			for b.Loop() {
				if _, err := net.WithCandidates(5); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
