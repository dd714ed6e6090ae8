package maps

import (
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/network"
)

// Geometry is the points and lines of a feature, in degrees.
type Geometry struct {
	Points  []network.Point
	Lines   []Polyline
	Unused  string // the type of a part that is neither, such as "Polygon"
	wrapped bool   // a longitude was beyond ±180
}

// Polyline has two points or more.
type Polyline []network.Point

// Position checks a pair of coordinates. Maps of the Pacific let longitudes run on past 180.
func (g *Geometry) Position(lon, lat string, at input.Place) (network.Point, error) {
	x, errX := strconv.ParseFloat(lon, 64)
	y, errY := strconv.ParseFloat(lat, 64)
	switch {
	case errX != nil || errY != nil || math.IsNaN(x) || math.IsNaN(y):
		return network.Point{}, at.Errorf("the position %.30q, %.30q is not two numbers; give a longitude and a latitude", lon, lat)
	case math.Abs(y) > 90 && math.Abs(y) <= 180 && math.Abs(x) <= 90:
		return network.Point{}, at.Errorf("the position %.30s, %.30s has a latitude beyond 90; put the longitude first", lon, lat)
	case math.Abs(x) > 360 || math.Abs(y) > 90:
		return network.Point{}, at.Errorf("the position %.30s, %.30s is not in degrees, so the map seems to be projected; export it in WGS 84 (EPSG:4326)", lon, lat)
	case math.Abs(x) > 180:
		x, g.wrapped = x-math.Copysign(360, x), true
	}
	return network.Point{X: x, Y: y}, nil
}

// AddLine takes no points for an empty line, as RFC 7946 allows.
func (g *Geometry) AddLine(points []network.Point, at input.Place) error {
	if len(points) == 1 {
		return at.Errorf("this line has only one position; give it two or more")
	}
	if len(points) == 0 {
		return nil
	}
	// RFC 7946 has writers cut a line in two at the antimeridian, which makes no junction.
	if last := len(g.Lines) - 1; last >= 0 {
		if end := g.Lines[last].last(); math.Abs(end.X) == 180 && points[0] == (network.Point{X: -end.X, Y: end.Y}) {
			g.Lines[last] = append(g.Lines[last], points...)
			return nil
		}
	}
	g.Lines = append(g.Lines, points)
	return nil
}

func (p Polyline) last() network.Point { return p[len(p)-1] }

// metres rounds nothing, since a surveyed route has thousands of short steps.
func (p Polyline) metres() (total float64) {
	from := geometry.OnGlobe(p[0])
	for _, point := range p[1:] {
		to := geometry.OnGlobe(point)
		total += geometry.ArcMetres(from.SquaredDistance(to))
		from = to
	}
	return total
}

// AsOneRoute strings the lines together, each turned to start near the end of the one before.
// The gaps between them add nothing to the length.
func (g *Geometry) AsOneRoute() (route Polyline, metres float64) {
	if len(g.Lines) == 1 {
		return g.Lines[0], g.Lines[0].metres()
	}
	for i, line := range g.Lines {
		if i == 1 && line.gapTo(route[0]) < line.gapTo(route.last()) {
			slices.Reverse(route)
		}
		if i > 0 && geometry.MetresApart(route.last(), line.last()) < geometry.MetresApart(route.last(), line[0]) {
			slices.Reverse(line)
		}
		route, metres = append(route, line...), metres+line.metres()
	}
	return route, metres
}

// gapTo is the distance from the nearer end.
func (p Polyline) gapTo(point network.Point) float64 {
	return min(geometry.MetresApart(p[0], point), geometry.MetresApart(p.last(), point))
}

// Orient reverses the line if that brings its ends nearer to whichever of these are known.
func (p Polyline) Orient(source, target network.Optional[network.Point]) {
	gain := 0.0
	if source.Set {
		gain += geometry.MetresApart(p[0], source.Value) - geometry.MetresApart(p.last(), source.Value)
	}
	if target.Set {
		gain += geometry.MetresApart(p.last(), target.Value) - geometry.MetresApart(p[0], target.Value)
	}
	if gain > 0 {
		slices.Reverse(p)
	}
}
