package maps

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/network"
)

// extent sums up positions as the file gives them.
type extent struct {
	vertices     int
	likeDegrees  int // of the vertices, those that could be degrees, in either order
	hasFractions bool
	low, high    network.Point
}

func (e *extent) add(x, y float64) {
	if e.vertices == 0 {
		e.low = network.Point{X: x, Y: y}
		e.high = e.low
	}
	e.vertices++
	if math.Abs(x) > 360 || math.Abs(y) > 180 {
		return
	}
	e.likeDegrees++
	e.hasFractions = e.hasFractions || x != math.Trunc(x) || y != math.Trunc(y)
	e.include(network.Point{X: x, Y: y})
}

func (e *extent) include(p network.Point) {
	e.low = network.Point{X: min(e.low.X, p.X), Y: min(e.low.Y, p.Y)}
	e.high = network.Point{X: max(e.high.X, p.X), Y: max(e.high.Y, p.Y)}
}

func (e *extent) merge(other *extent) {
	if e.vertices == 0 {
		*e = *other
		return
	}
	e.vertices += other.vertices
	e.likeDegrees += other.likeDegrees
	e.hasFractions = e.hasFractions || other.hasFractions
	e.include(other.low)
	e.include(other.high)
}

func (e *extent) allLikeDegrees() bool { return e.vertices > 0 && e.likeDegrees == e.vertices }

// span is the longer side of the box round the positions, provided that all are like degrees.
func (e *extent) span() float64 { return max(e.high.X-e.low.X, e.high.Y-e.low.Y) }

// Survey follows the geometries of one map: how many vertices they have, and which systems they came in.
// The Joiner keeps one. A format that has no Joiner keeps its own.
type Survey struct {
	given   extent
	first   input.Place
	systems []projection.System // the first few that differ in name
}

// Add takes each geometry once it is read. A plane cannot share a map with any other system.
func (s *Survey) Add(g *Geometry, at input.Place) error {
	const mostSystems = 8
	if g.given.vertices == 0 {
		return nil
	}
	if s.systems == nil {
		s.first = at
		s.systems = append(s.systems, g.System)
	}
	s.given.merge(&g.given)
	if s.given.vertices > MaxVertices() {
		return tooManyVertices(at)
	}
	usual := s.systems[0]
	usualUnit, onPlane := usual.Plane()
	if unit, _ := g.Plane(); unit != usualUnit || onPlane && g.System.Name() != usual.Name() {
		return at.Errorf("this feature is in %s and others are in %s, which cannot be laid on one map; export all in one system", title(g.System), title(usual))
	}
	sameName := func(known projection.System) bool { return known.Name() == g.System.Name() }
	if len(s.systems) < mostSystems && !slices.ContainsFunc(s.systems, sameName) {
		s.systems = append(s.systems, g.System)
	}
	return nil
}

func title(system projection.System) string {
	if system.Name() == "" {
		return "no stated system"
	}
	return input.QuoteSome([]string{system.Name()})
}

// Report gives the notes and warnings on the map's systems.
func (s *Survey) Report(b *build.Builder) {
	const remedy = "state its system by an EPSG code, or export it in WGS 84 (EPSG:4326)"
	for _, system := range s.systems {
		switch {
		case system.Note() != "":
			b.Notef("%s", system.Note())
		case !system.Recognised() && system.Name() == "":
			b.Notef("The map is read on the plane, taking its unit for a metre; lengths are in km.")
			b.Warnf(s.first, "the positions are not degrees, so they are taken for metres on a plane, and lengths are wrong if they are feet or Web Mercator; %s", remedy)
		case !system.Recognised():
			b.Notef("The map's system, %s, is unknown, so it is read on the plane, taking its unit for a metre; lengths are in km.", title(system))
			b.Warnf(s.first, "the system %s is unknown, so positions are taken for metres on a plane; %s", title(system), remedy)
		}
	}
	if len(s.systems) == 1 && !s.systems[0].Geographic() && s.given.allLikeDegrees() {
		b.Warnf(s.first, "the map is read in %s, as it says, but all its positions could be degrees; if they are, give its system as EPSG:4326", title(s.systems[0]))
	}
}

// plainlyDegrees is true of a map that claims another system, but whose numbers make sense only as degrees.
func (s *Survey) plainlyDegrees() bool {
	const smallestMap = 20 // metres or feet across
	if len(s.systems) != 1 || s.systems[0].Geographic() || !s.given.allLikeDegrees() {
		return false
	}
	return s.given.span() < smallestMap || !s.systems[0].Recognised() && s.given.hasFractions
}
