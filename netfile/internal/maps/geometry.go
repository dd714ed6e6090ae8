package maps

import (
	"fmt"
	"math"
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/network"
)

// farthest keeps the squares of distances on a plane finite.
const farthest = 1e15

// Geometry is the points and lines of a feature: in WGS 84 degrees, unless it is on a Plane.
type Geometry struct {
	System  projection.System // of the file's coordinates; set it before the first position
	Points  []network.Point
	Lines   []Polyline
	Unused  string // the type of a part that is neither, such as "Polygon"
	wrapped bool   // a longitude was beyond ±180
	given   extent
}

// Polyline has two points or more.
type Polyline []network.Point

// Plane reports whether the points are left in the file's own unit, and how many metres that has.
func (g *Geometry) Plane() (metresPerUnit float64, onPlane bool) { return g.System.Plane() }

// Position is Locate for coordinates in text.
func (g *Geometry) Position(lon, lat string, at input.Place) (network.Point, error) {
	x, y, err := ParsePair(lon, lat, at)
	if err != nil {
		return network.Point{}, err
	}
	return g.Locate(x, y, at)
}

// ParsePair reads the two numbers of a position.
func ParsePair(east, north string, at input.Place) (x, y float64, err error) {
	x, errX := strconv.ParseFloat(east, 64)
	y, errY := strconv.ParseFloat(north, 64)
	if errX != nil || errY != nil || math.IsNaN(x) || math.IsNaN(y) {
		return 0, 0, at.Errorf("the position %.30q, %.30q is not two numbers; give a longitude and a latitude", east, north)
	}
	return x, y, nil
}

// Locate checks and counts a position, east first, and takes it out of the file's system.
func (g *Geometry) Locate(x, y float64, at input.Place) (network.Point, error) {
	g.given.add(x, y)
	if g.given.vertices > MaxVertices() {
		return network.Point{}, tooManyVertices(at)
	}
	if !(math.Abs(x) < farthest && math.Abs(y) < farthest) {
		return network.Point{}, at.Errorf("the position %s is on no map; correct it, or remove the feature", pair(x, y))
	}
	east, north := g.System.Invert(x, y)
	switch {
	case g.System.Geographic():
		return g.checkDegrees(east, north, at)
	case math.IsNaN(east + north):
		return network.Point{}, at.Errorf("the position %s is outside the map's system, %.80q; correct the one that is wrong", pair(x, y), g.System.Name())
	}
	return network.Point{X: east, Y: north}, nil
}

// notDegreesError marks the error that Read may answer by trying a plane.
type notDegreesError struct{ error }

func (e notDegreesError) Unwrap() error { return e.error }

// checkDegrees lets longitudes run on past 180, as maps of the Pacific do.
func (g *Geometry) checkDegrees(x, y float64, at input.Place) (network.Point, error) {
	switch {
	case math.Abs(y) > 90 && math.Abs(y) <= 180 && math.Abs(x) <= 90:
		return network.Point{}, at.Errorf("the position %s has a latitude beyond 90; put the longitude first", pair(x, y))
	case math.Abs(x) > 360 || math.Abs(y) > 90:
		return network.Point{}, notDegreesError{at.Errorf("the position %s is not in degrees; correct it, or if the map is projected, state its system or export it in WGS 84 (EPSG:4326)", pair(x, y))}
	case math.Abs(x) > 180:
		x -= math.Copysign(360, x)
		g.wrapped = true
	}
	return network.Point{X: x, Y: y}, nil
}

// CheckRoom refuses so many more positions before they are read, if they would pass the limit.
func (g *Geometry) CheckRoom(positions int, at input.Place) error {
	if positions > MaxVertices()-g.given.vertices {
		return tooManyVertices(at)
	}
	return nil
}

func pair(x, y float64) string { return fmt.Sprintf("%.12g, %.12g", x, y) }

func tooManyVertices(at input.Place) error {
	return at.Errorf("this map has more than the limit of %d vertices, which is what fits the memory that `ulimit -v` allows; simplify its lines, or export a part of it", MaxVertices())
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
	_, onPlane := g.Plane()
	if last := len(g.Lines) - 1; last >= 0 && !onPlane {
		if end := g.Lines[last].last(); math.Abs(end.X) == 180 && points[0] == (network.Point{X: -end.X, Y: end.Y}) {
			g.Lines[last] = append(g.Lines[last], points...)
			return nil
		}
	}
	g.Lines = append(g.Lines, points)
	return nil
}

func (p Polyline) last() network.Point { return p[len(p)-1] }

// AsOneRoute strings the lines together, each turned to start near the end of the one before.
// The gaps between them add nothing to the length.
func (g *Geometry) AsOneRoute() (route Polyline, metres float64) {
	route, metres, _ = g.surface().stringTogether(g.Lines)
	return route, metres
}

// Orient reverses a line on the globe if that brings its ends nearer to whichever of these are known.
func (p Polyline) Orient(source, target network.Optional[network.Point]) {
	surface{}.orient(p, source, target)
}
