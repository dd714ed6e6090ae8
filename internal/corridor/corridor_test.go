package corridor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
)

// Every point of a route must lie within the slack of each piece that holds it.
func TestSlackBoundsEveryPiece(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		stride := math.Pow(10, 2-4*random.Float64())
		lon, lat := 170+20*random.Float64(), 180*random.Float64()-90
		var line []float64
		for range 2 + random.IntN(6) {
			line = append(line, math.Remainder(lon, 360), lat)
			lon += stride * random.NormFloat64()
			lat = min(90, max(-90, lat+stride*random.NormFloat64()))
		}
		m := OfRoutes(testnet.Drawn(seed%4 > 0, line), Every)
		var check func(p Piece, depth int)
		check = func(p Piece, depth int) {
			for step := range 21 {
				point := m.Vector(m.PointAt(0, p.From+(p.To-p.From)*float64(step)/20))
				if strays := point.FromSegment(p.A, p.B).Length(); strays > p.Slack+1e-7 {
					t.Fatalf("seed %d: %+v strays by %v", seed, p, strays)
				}
			}
			if depth < 6 {
				first, second := m.Halves(&p)
				check(first, depth+1)
				check(second, depth+1)
			}
		}
		check(m.Whole(0), 0)
	}
}

func TestBoxTreeFindsWhatAScanDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for count := range 70 {
		var lines [][]float64
		for range count {
			x, y := 10*random.Float64(), 10*random.Float64()
			lines = append(lines, []float64{x, y, x + random.Float64(), y - random.Float64()})
		}
		m := OfRoutes(testnet.Drawn(false, lines...), Every)
		box := geometry.Box{Low: geometry.Vector{3, 2}, High: geometry.Vector{7, 6}}
		var want []int
		for link, line := range lines {
			if line[0] <= 7 && line[2] >= 3 && line[3] <= 6 && line[1] >= 2 {
				want = append(want, link)
			}
		}
		var got []int
		for route := range m.boxes().meeting(box) {
			got = append(got, route.Link)
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("of %d routes: got %v, want %v", count, got, want)
		}
	}
}

func TestCopies(t *testing.T) {
	const tenMetres = 0.00009
	for name, c := range map[string]struct {
		net  *network.Network
		want []Copy
	}{
		"reversed, with other points": {testnet.Drawn(true, []float64{0, 50, 2, 50}, []float64{2, 50, 0.7, 50, 0, 50}), []Copy{{0, 1}, {1, 0}}},
		"across the road":             {testnet.Drawn(true, []float64{179, 70, -179, 70}, []float64{179, 70 + tenMetres, 180, 70, -179, 70}), []Copy{{0, 1}, {1, 0}}},
		"along part of a longer one":  {testnet.Drawn(true, []float64{0, 0, 1, 0}, []float64{0, 0, 0.3, 0}), []Copy{{1, 0}}},
		"a street apart":              {testnet.Drawn(true, []float64{0, 0, 1, 0}, []float64{0, 10 * tenMetres, 1, 10 * tenMetres}), nil},
		"crossing":                    {testnet.Drawn(true, []float64{0, 0, 1, 1}, []float64{0, 1, 1, 0}), nil},
		"a short link between two":    {testnet.Drawn(true, []float64{-1, 0, 0, 0}, []float64{0, 0, tenMetres, 0}, []float64{tenMetres, 0, 1, 0}), nil},
		"of no length":                {testnet.Drawn(true, []float64{0, 0, 0, 0}, []float64{0, 0, 1, 0}), nil},
		"on a plane":                  {testnet.Drawn(false, []float64{0, 0, 9, 0}, []float64{0, 0, 9, 0}, []float64{0, 1, 9, 1}), []Copy{{0, 1}, {1, 0}}},
	} {
		if got, complete := OfRoutes(c.net, Every).Copies(); !complete || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, complete, c.want)
		}
	}
}
