package netfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// drawnShape is the points and lines of a feature, in degrees.
type drawnShape struct {
	points  []network.Point
	lines   []polyline
	unused  string // the type of a part that is neither, such as "Polygon"
	wrapped bool   // a longitude was beyond ±180
}

// polyline has two points or more.
type polyline []network.Point

// position checks a pair of coordinates. Maps of the Pacific let longitudes run on past 180.
func (g *drawnShape) position(lon, lat string, at place) (network.Point, error) {
	x, errX := strconv.ParseFloat(lon, 64)
	y, errY := strconv.ParseFloat(lat, 64)
	switch {
	case errX != nil || errY != nil || math.IsNaN(x) || math.IsNaN(y):
		return network.Point{}, at.errorf("the position %.30q, %.30q is not two numbers; give a longitude and a latitude", lon, lat)
	case math.Abs(y) > 90 && math.Abs(y) <= 180 && math.Abs(x) <= 90:
		return network.Point{}, at.errorf("the position %.30s, %.30s has a latitude beyond 90; put the longitude first", lon, lat)
	case math.Abs(x) > 360 || math.Abs(y) > 90:
		return network.Point{}, at.errorf("the position %.30s, %.30s is not in degrees, so the map seems to be projected; export it in WGS 84 (EPSG:4326)", lon, lat)
	case math.Abs(x) > 180:
		x, g.wrapped = x-math.Copysign(360, x), true
	}
	return network.Point{X: x, Y: y}, nil
}

// addLine takes no points for an empty line, as RFC 7946 allows.
func (g *drawnShape) addLine(points []network.Point, at place) error {
	if len(points) == 1 {
		return at.errorf("this line has only one position; give it two or more")
	}
	if len(points) == 0 {
		return nil
	}
	// RFC 7946 has writers cut a line in two at the antimeridian, which makes no junction.
	if last := len(g.lines) - 1; last >= 0 {
		if end := g.lines[last].last(); math.Abs(end.X) == 180 && points[0] == (network.Point{X: -end.X, Y: end.Y}) {
			g.lines[last] = append(g.lines[last], points...)
			return nil
		}
	}
	g.lines = append(g.lines, points)
	return nil
}

// readJSON reads a GeoJSON geometry, or null.
func (g *drawnShape) readJSON(s *jsonScanner) error {
	if s.peek() == 'n' {
		return s.skip()
	}
	var kind string
	var coordinates *jsonScanner
	at, read := s.here(), false
	err := s.object(func(name string) (err error) {
		switch name {
		case "type":
			kind, err = s.scalar()
			return err
		case "coordinates":
			if read = kind != ""; read {
				return g.readCoordinates(s, kind)
			}
			return bookmark(&coordinates, s, name, s.skip)
		case "geometries":
			read = true
			return s.list(func() error { return g.readJSON(s) })
		}
		return s.skip()
	})
	switch {
	case err != nil || read:
		return err
	case coordinates == nil && kind == "":
		return nil
	case coordinates == nil || kind == "":
		return at.errorf(`this geometry lacks its "type" or its "coordinates"; give both`)
	}
	return g.readCoordinates(coordinates, kind)
}

func (g *drawnShape) readCoordinates(s *jsonScanner, kind string) (err error) {
	line := func() error {
		at := s.here()
		var points []network.Point
		if err := s.list(func() error { return g.readPosition(s, &points) }); err != nil {
			return err
		}
		return g.addLine(points, at)
	}
	switch strings.ToLower(kind) {
	case "point":
		return g.readPosition(s, &g.points)
	case "multipoint":
		return s.list(func() error { return g.readPosition(s, &g.points) })
	case "linestring":
		return line()
	case "multilinestring":
		return s.list(line)
	}
	g.unused = kind
	return s.skip()
}

// readPosition appends one position, without any altitude.
func (g *drawnShape) readPosition(s *jsonScanner, points *[]network.Point) error {
	var pair [2]string
	at, count := s.here(), 0
	err := s.list(func() error {
		if s.atContainer() {
			return s.here().errorf(`the coordinates are nested too deep for this type of geometry; correct its "type"`)
		}
		value, err := s.scalar()
		if count < len(pair) {
			pair[count] = value
		}
		count++
		return err
	})
	if err != nil || count == 0 {
		return err
	}
	point, err := g.position(pair[0], pair[1], at)
	*points = append(*points, point)
	return err
}

func (p polyline) last() network.Point { return p[len(p)-1] }

// metres rounds nothing, since a surveyed route has thousands of short steps.
func (p polyline) metres() (total float64) {
	from := geometry.OnGlobe(p[0])
	for _, point := range p[1:] {
		to := geometry.OnGlobe(point)
		total += geometry.ArcMetres(from.SquaredDistance(to))
		from = to
	}
	return total
}

// asOneRoute strings the lines together, each turned to start near the end of the one before.
// The gaps between them add nothing to the length.
func (g *drawnShape) asOneRoute() (route polyline, metres float64) {
	if len(g.lines) == 1 {
		return g.lines[0], g.lines[0].metres()
	}
	for i, line := range g.lines {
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
func (p polyline) gapTo(point network.Point) float64 {
	return min(geometry.MetresApart(p[0], point), geometry.MetresApart(p.last(), point))
}

// orient reverses the line if that brings its ends nearer to whichever of these are known.
func (p polyline) orient(source, target network.Optional[network.Point]) {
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
