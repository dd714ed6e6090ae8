// Package corridor measures how near the routes of links run to points, and to one another.
//
// It works with straight distances in three dimensions, so the antimeridian and the poles are not
// special. Each route is a strip tree (Ballard, "Strip Trees: A Hierarchical Representation for
// Curves"): a piece of it is a chord with a bound on how far it strays, and halves into finer ones.
package corridor

import (
	"math"
	"sync"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// Map is the routes of a network. Its distances are metres over the globe, or the plane's own unit.
// Goroutines may share it.
type Map struct {
	Globe  bool
	routes []route // by link; empty where the link is not on the map
	boxes  func() *boxTree
}

// route is straight in longitude and latitude between its points, unless it is direct.
type route struct {
	points  []network.Point
	vectors []geometry.Vector
	slack   []float64 // at each inner point, that of the piece which is halved there
	direct  bool      // along the great circle between its two points
}

// OfRoutes maps the links that have a route and pass the test, in time linear in their points.
func OfRoutes(net *network.Network, wanted func(*network.Link) bool) *Map {
	m := &Map{Globe: net.Geographic, routes: make([]route, len(net.Links))}
	m.boxes = sync.OnceValue(m.newBoxTree)
	for i := range net.Links {
		if link := &net.Links[i]; len(link.Route) > 1 && wanted(link) {
			m.setRoute(i, link.Route, false)
		}
	}
	return m
}

// OfAllLinks also maps the links with no route whose ends have positions. They run straight, on the globe by the great circle.
func OfAllLinks(net *network.Network) *Map {
	m := OfRoutes(net, Every)
	for i := range net.Links {
		source, target := net.Nodes[net.Links[i].Source].Position, net.Nodes[net.Links[i].Target].Position
		if !m.Has(i) && source.Set && target.Set {
			m.setRoute(i, []network.Point{source.Value, target.Value}, true)
		}
	}
	return m
}

// Links returns how many links the network has, on the map or not.
func (m *Map) Links() int { return len(m.routes) }

// Point is the reverse of Vector.
func (m *Map) Point(v geometry.Vector) network.Point {
	if m.Globe {
		return network.Point{X: math.Atan2(v[1], v[0]) / radiansPerDegree, Y: math.Atan2(v[2], math.Hypot(v[0], v[1])) / radiansPerDegree}
	}
	return network.Point{X: v[0], Y: v[1]}
}

// Bounds returns a box that holds every route, if there is any.
func (m *Map) Bounds() (box geometry.Box, found bool) {
	if tree := m.boxes(); len(tree.routes) > 0 {
		return tree.nodes[1], true
	}
	return box, false
}

// Every is the test that all links pass.
func Every(*network.Link) bool { return true }

func (m *Map) setRoute(link int, points []network.Point, direct bool) {
	r := &m.routes[link]
	*r = route{points: points, direct: direct, vectors: make([]geometry.Vector, len(points)), slack: make([]float64, len(points))}
	for i, point := range points {
		r.vectors[i] = m.Vector(point)
	}
	m.measureSlack(r, 0, len(points)-1)
}

// Has reports whether a link is on the map.
func (m *Map) Has(link int) bool { return m.routes[link].points != nil }

// Vector returns a position in three dimensions.
func (m *Map) Vector(p network.Point) geometry.Vector {
	if m.Globe {
		return geometry.OnGlobe(p)
	}
	return geometry.Vector{p.X, p.Y}
}

// Straight turns a distance over the surface into one between vectors.
func (m *Map) Straight(distance float64) float64 {
	if m.Globe {
		return geometry.ChordMetres(distance)
	}
	return distance
}

// Apart returns the distance over the surface.
func (m *Map) Apart(a, b geometry.Vector) float64 {
	if m.Globe {
		return geometry.ArcMetres(a.SquaredDistance(b))
	}
	return math.Sqrt(a.SquaredDistance(b))
}

// Length returns that of a link's route.
func (m *Map) Length(link int) (length float64) {
	vectors := m.routes[link].vectors
	for i := 1; i < len(vectors); i++ {
		length += m.Apart(vectors[i-1], vectors[i])
	}
	return length
}
