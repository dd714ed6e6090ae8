package corridor

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
)

// wandering draws routes over a few shared corners, so that they overlap, nearly overlap and cross.
func wandering(seed uint64, links int) (net *network.Network, radius float64) {
	random := rand.New(rand.NewPCG(seed, 2))
	onGlobe := seed%3 > 0
	lat := 80 * random.Float64()
	var corners []network.Point
	for range 5 {
		corners = append(corners, network.Point{X: 179.99 + 0.02*random.Float64(), Y: lat + 0.02*random.Float64()})
	}
	var lines [][]float64
	for range links {
		var line []float64
		jitter := 0.0004 * float64(random.IntN(2))
		for _, i := range random.Perm(5)[:2+random.IntN(3)] {
			x := corners[i].X + jitter*random.NormFloat64()
			if onGlobe {
				x = math.Remainder(x, 360)
			}
			line = append(line, x, corners[i].Y+jitter*random.NormFloat64())
		}
		lines = append(lines, line)
	}
	net = testnet.Drawn(onGlobe, lines...)
	net.Nodes = []network.Node{{Position: network.Some(net.Links[0].Route[0])}}
	if onGlobe {
		return net, 25
	}
	return net, 0.0002
}

func distanceTo(m *Map, link int, point network.Point, radius float64) float64 {
	whole := m.Whole(link)
	return m.Nearest(&whole, m.Vector(point), math.Inf(1), radius/1000)
}

func TestStretchesOfTwoLinksAreAsLongAsSamplesSay(t *testing.T) {
	const samples = 2000
	for seed := range uint64(60) {
		net, radius := wandering(seed, 2)
		m := OfRoutes(net, Every)
		site := m.Vector(net.Nodes[0].Position.Value)
		want := 0.0
		for i := range samples * (len(net.Links[0].Route) - 1) {
			from := m.PointAt(0, float64(i)/samples)
			to := m.PointAt(0, float64(i+1)/samples)
			if distanceTo(m, 1, from, radius) <= 2*radius && m.Apart(m.Vector(from), site) > 9*radius {
				want += m.Apart(m.Vector(from), m.Vector(to))
			}
		}
		stretches, err := Stretches(t.Context(), net, Every, radius, 10*radius)
		got := 0.0
		for _, s := range stretches {
			got += s.Length
		}
		if err != nil || math.Abs(got-want) > radius/5+want/200 {
			t.Errorf("seed %d: got %v, want %v (%v)", seed, got, want, err)
		}
	}
}

func allAreNear(m *Map, s Stretch, radius float64) bool {
	for _, link := range s.Links {
		for _, point := range append(s.Route, s.Middle) {
			if distanceTo(m, link, point, radius) > 2.02*radius {
				return false
			}
		}
	}
	return true
}

func TestStretchesListAllThatAreNearAndNoOthers(t *testing.T) {
	for seed := range uint64(60) {
		net, radius := wandering(seed, 5)
		m := OfRoutes(net, Every)
		stretches, _ := Stretches(t.Context(), net, Every, radius, 0)
		found := &network.Network{Geographic: net.Geographic}
		for _, s := range stretches {
			found.Links = append(found.Links, network.Link{Route: s.Route})
			if !allAreNear(m, s, radius) {
				t.Fatalf("seed %d: a link is far from %+v", seed, s)
			}
		}
		drawnStretches := OfRoutes(found, Every)
		isListed := func(point network.Point, link, other int) bool {
			for i, s := range stretches {
				if slices.Contains(s.Links, link) && slices.Contains(s.Links, other) && distanceTo(drawnStretches, i, point, radius) <= 2.1*radius {
					return true
				}
			}
			return false
		}
		for link := range net.Links {
			for i := range 100 * (len(net.Links[link].Route) - 1) {
				point := m.PointAt(link, float64(i)/100)
				for other := link + 1; other < len(net.Links); other++ {
					if distanceTo(m, other, point, radius) < 1.95*radius && !isListed(point, link, other) {
						t.Fatalf("seed %d: no stretch has links %d and %d at %v", seed, link, other, point)
					}
				}
			}
		}
	}
}

func TestOneTrenchIsOneStretchAndACrossingDoesNotCutIt(t *testing.T) {
	net := testnet.Drawn(true, []float64{0, 60, 10, 60}, []float64{10, 60, 3, 60, 0, 60}, []float64{0, 60, 10, 60}, []float64{5, 59, 5, 61})
	got, _ := Stretches(t.Context(), net, Every, 25, 0)
	running, crossings := PartCrossings(got, true, 25)
	if len(running) != 1 || len(crossings) != 1 || !slices.Equal(got[0].Links, []int{0, 1, 2}) || math.Abs(got[0].Length-555_975) > 10 || len(crossings[0].Links) != 4 {
		t.Errorf("got %+v", got)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Stretches(ended, net, Every, 25, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: %v", err)
	}
}

func TestDetail(t *testing.T) {
	got := OfRoutes(testnet.Drawn(true, []float64{0, 0, 0.01, 0, 0.02, 0, 0.07, 0}, []float64{0, 0, 9, 9}), Every).Detail()
	if math.Round(got.Spacing) != 5560 || math.Round(got.Rounding) != 1112 {
		t.Errorf("got %+v", got)
	}
}
