package disks

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
)

func find(tb testing.TB, problem Problem) *Found {
	tb.Helper()
	found, err := Find(tb.Context(), problem)
	if err != nil {
		tb.Fatal(err)
	}
	return found
}

func setsOf(found *Found) string {
	var sets [][]int
	for _, disk := range found.Maximal {
		sets = append(sets, disk.Links)
	}
	return fmt.Sprint(sets)
}

// distance shares no code with the search: it narrows in on the nearest point of each segment by thirds.
func distance(net *network.Network, from network.Point, route []network.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(route); i++ {
		a, b := route[i-1], route[i]
		at := func(share float64) float64 {
			y := a.Y + share*(b.Y-a.Y)
			if !net.Geographic {
				return math.Hypot(a.X+share*(b.X-a.X)-from.X, y-from.Y)
			}
			return geometry.MetresApart(from, network.Point{X: a.X + share*math.Remainder(b.X-a.X, 360), Y: y})
		}
		low, high := 0.0, 1.0
		for range 45 {
			if third := (high - low) / 3; at(low+third) < at(high-third) {
				high -= third
			} else {
				low += third
			}
		}
		least = min(least, at(0), at(low), at(1))
	}
	return least
}

// randomCase draws routes on a small lattice, so that they overlap, touch and cross.
func randomCase(seed uint64) (net *network.Network, problem Problem, at func(x, y float64) network.Point) {
	random := rand.New(rand.NewPCG(seed, 7))
	surfaces := []struct{ lon, lat, east, north, unit float64 }{
		{0, 0, 1, 1, 1},
		{179.9994, -33, 0.0003, 0.00025, 28},
		{20, 84, 0.003, 0.0003, 33},
		{165, 50, 7, 4, 450_000},
	}
	on := surfaces[seed%4]
	net = &network.Network{Geographic: seed%4 > 0}
	at = func(x, y float64) network.Point {
		return network.Point{X: math.Remainder(on.lon+x*on.east, 360), Y: on.lat + y*on.north}
	}
	vertex := func() network.Point { return at(float64(random.IntN(6)), float64(random.IntN(6))) }
	for range 3 + random.IntN(5) {
		route := []network.Point{vertex(), vertex(), vertex()}
		net.Links = append(net.Links, network.Link{Route: route[:2+random.IntN(2)]})
	}
	problem = Problem{Routes: corridor.OfRoutes(net, corridor.Every), Radius: on.unit * float64(1+random.IntN(5)) / 4, FewestLinks: 1 + random.IntN(2)}
	if seed%8 < 4 {
		problem.Clear = on.unit * float64(random.IntN(7)) / 4
		for _, link := range net.Links[:3] {
			problem.Sites = append(problem.Sites, link.Route[0])
		}
	}
	return net, problem, at
}

func TestAgainstADenseGrid(t *testing.T) {
	for seed := range uint64(32) {
		net, problem, at := randomCase(seed)
		found := find(t, problem)
		isAllowed := func(p network.Point) bool {
			return !slices.ContainsFunc(problem.Sites, func(site network.Point) bool {
				return distance(net, p, []network.Point{site, site}) <= problem.Clear
			})
		}
		hitFrom := func(p network.Point, radius float64) (links []int) {
			for i := range net.Links {
				if distance(net, p, net.Links[i].Route) <= radius {
					links = append(links, i)
				}
			}
			return links
		}
		for i, disk := range found.Maximal {
			centre := found.Centre(i)
			if hit := hitFrom(centre, problem.Radius+2*found.tolerance); !isAllowed(centre) || !contains(hit, disk.Links) ||
				!contains(disk.Links, hitFrom(centre, problem.Radius-found.tolerance)) {
				t.Errorf("seed %d: the centre %v of %v hits %v", seed, centre, disk.Links, hit)
			}
			if slices.ContainsFunc(found.Maximal[:i], func(other Disk) bool { return contains(other.Links, disk.Links) || contains(disk.Links, other.Links) }) {
				t.Errorf("seed %d: not maximal: %s", seed, setsOf(found))
			}
		}
		for x := -1.03; x < 6; x += 0.27 {
			for y := -1.01; y < 6; y += 0.27 {
				hit := hitFrom(at(x, y), problem.Radius)
				isListed := slices.ContainsFunc(found.Maximal, func(disk Disk) bool { return contains(disk.Links, hit) })
				if len(hit) >= problem.FewestLinks && !isListed && isAllowed(at(x, y)) {
					t.Fatalf("seed %d: %v hits %v, which %s lacks", seed, at(x, y), hit, setsOf(found))
				}
			}
		}
	}
}

// A grid would miss these. Each must also end soon, though a boundary is shared for a long way.
func TestNarrowCases(t *testing.T) {
	const metre = 180 / math.Pi / geometry.EarthRadius // in degrees of latitude
	star := testnet.Drawn(true, []float64{10, 50, 11, 50}, []float64{10, 50, 9, 50.1}, []float64{10, 50, 10, 49})
	for name, c := range map[string]struct {
		net     *network.Network
		problem Problem
		want    string
	}{
		"a diameter apart":       {testnet.Drawn(false, []float64{0, 0, 1e6, 0}, []float64{0, 2, 1e6, 2}), Problem{Radius: 1}, "[[0 1]]"},
		"just more":              {testnet.Drawn(false, []float64{0, 0, 1e6, 0}, []float64{0, 2.0001, 1e6, 2.0001}), Problem{Radius: 1}, "[[0] [1]]"},
		"three through a point":  {testnet.Drawn(false, []float64{5, 0, 9, 0}, []float64{-3, 4, -6, 8}, []float64{-3, -4, -6, -8}), Problem{Radius: 5}, "[[0 1 2]]"},
		"three, just too far":    {testnet.Drawn(false, []float64{5, 0, 9, 0}, []float64{-3, 4, -6, 8}, []float64{-3, -4, -6, -8}), Problem{Radius: 4.9999}, "[[0 1] [0 2] [1 2]]"},
		"49.99 m for 700 km":     {testnet.Drawn(true, []float64{175, 50, -175, 50}, []float64{175, 50 + 49.99*metre, -175, 50 + 49.99*metre}), Problem{Radius: 25}, "[[0 1]]"},
		"50.01 m for 700 km":     {testnet.Drawn(true, []float64{175, 50, -175, 50}, []float64{175, 50 + 50.01*metre, -175, 50 + 50.01*metre}), Problem{Radius: 25}, "[[0] [1]]"},
		"across the pole":        {testnet.Drawn(true, []float64{0, 80, 0, 90 - 20*metre}, []float64{180, 80, 180, 90 - 20*metre}), Problem{Radius: 25}, "[[0 1]]"},
		"radius equal to clear":  {star, Problem{Radius: 500, Clear: 500, Sites: []network.Point{{X: 10, Y: 50}}}, "[[0 1] [0 2] [1 2]]"},
		"larger than the globe":  {star, Problem{Radius: 1e12}, "[[0 1 2]]"},
		"larger than any number": {testnet.Drawn(false, []float64{0, 0, 1, 0}, []float64{7, 7, 7, 7}), Problem{Radius: 1e300}, "[[0 1]]"},
		"all of it is clear":     {star, Problem{Radius: 25, Clear: 1e6, Sites: []network.Point{{X: 10, Y: 50}}}, "[]"},
	} {
		c.problem.Routes = corridor.OfRoutes(c.net, corridor.Every)
		c.problem.FewestLinks = 1
		t.Run(name, func(t *testing.T) {
			if got := setsOf(find(t, c.problem)); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// From 60°N 0°E to 60°N 60°E, the great circle passes 63.43°N, which is 382 km off the parallel.
func TestLinkWithNoRouteTakesTheGreatCircle(t *testing.T) {
	net := testnet.Drawn(true, []float64{30, 63.43, 30, 64}, nil, []float64{0, 60, 60, 60})
	net.Nodes = []network.Node{{Position: network.Some(network.Point{X: 0, Y: 60})}, {Position: network.Some(network.Point{X: 60, Y: 60})}}
	net.Links[1].Target = 1
	if got := setsOf(find(t, Problem{Routes: corridor.OfAllLinks(net), Radius: 100, FewestLinks: 2})); got != "[[0 1] [1 2]]" {
		t.Error(got)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, roads(1000)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// roads is a lattice of winding 5 km links of 20 points. A fifth have a second cable across the road.
func roads(links int) Problem {
	random := rand.New(rand.NewPCG(1, 2))
	net := &network.Network{Geographic: true}
	problem := Problem{Radius: 25, Clear: 500, FewestLinks: 2}
	side := int(math.Sqrt(float64(links) / 2.4))
	for node := range side * side {
		from := network.Point{X: 0.05 * float64(node%side), Y: 30 + 0.05*float64(node/side)}
		problem.Sites = append(problem.Sites, from)
		for _, way := range []network.Point{{X: 0.05}, {Y: 0.05}} {
			var route, beside []network.Point
			for i := range 20 {
				share := float64(i) / 19
				winding := 0.002 * math.Sin(share*math.Pi)
				p := network.Point{X: from.X + share*way.X + winding*random.NormFloat64(), Y: from.Y + share*way.Y + winding*random.NormFloat64()}
				route = append(route, p)
				beside = append(beside, network.Point{X: p.X + 0.0002*random.Float64(), Y: p.Y + 0.0002*random.Float64()})
			}
			net.Links = append(net.Links, network.Link{Route: route})
			if random.IntN(5) == 0 {
				net.Links = append(net.Links, network.Link{Route: beside})
			}
		}
	}
	problem.Routes = corridor.OfRoutes(net, corridor.Every)
	return problem
}

func BenchmarkFind(b *testing.B) {
	for _, links := range []int{1000, 10_000, 100_000} {
		for _, radius := range []float64{25, 5000} {
			b.Run(fmt.Sprintf("%d-vertices/%vm", 20*links, radius), func(b *testing.B) {
				problem := roads(links)
				if problem.Radius = radius; radius > problem.Clear {
					problem.Sites = nil
				}
				for b.Loop() {
					b.ReportMetric(float64(len(find(b, problem).Maximal)), "sets")
				}
			})
		}
	}
}
