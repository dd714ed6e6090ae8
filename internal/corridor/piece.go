package corridor

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

const radiansPerDegree = math.Pi / 180

// Piece is a part of a route. The distance of any point from it is within Slack of that from the chord A–B.
type Piece struct {
	A, B  geometry.Vector
	Slack float64
	// From and To count the route's points from 0. They are whole, or lie within one segment.
	From, To float64
	Link     int
}

// Whole returns all of a link's route.
func (m *Map) Whole(link int) Piece {
	vectors := m.routes[link].vectors
	last := len(vectors) - 1
	return m.piece(link, 0, float64(last), vectors[0], vectors[last])
}

// Halves divides a piece at its middle point, or in the middle of its one segment.
func (m *Map) Halves(p *Piece) (first, second Piece) {
	r := &m.routes[p.Link]
	middle := (p.From + p.To) / 2
	var at geometry.Vector
	switch {
	case p.To-p.From > 1:
		middle = math.Floor(middle)
		at = r.vectors[int(middle)]
	case r.direct && m.Globe:
		at = greatCircleMiddle(p.A, p.B)
	default:
		at = m.Vector(m.PointAt(p.Link, middle))
	}
	return m.piece(p.Link, p.From, middle, p.A, at), m.piece(p.Link, middle, p.To, at, p.B)
}

// PointAt returns the point of a drawn route at a position that is counted as a Piece's From is.
func (m *Map) PointAt(link int, position float64) network.Point {
	points := m.routes[link].points
	segment := min(int(position), len(points)-2)
	east, north := m.step(points[segment], points[segment+1])
	share := position - float64(segment)
	point := network.Point{X: points[segment].X + share*east, Y: points[segment].Y + share*north}
	if m.Globe {
		point.X = math.Remainder(point.X, 360)
	}
	return point
}

// step takes the shorter way round the globe.
func (m *Map) step(from, to network.Point) (east, north float64) {
	east, north = to.X-from.X, to.Y-from.Y
	if m.Globe && math.Abs(east) > 180 {
		east -= math.Copysign(360, east)
	}
	return east, north
}

// greatCircleMiddle takes any way between antipodes.
func greatCircleMiddle(a, b geometry.Vector) geometry.Vector {
	sum := a.Plus(b)
	if sum.Length() < 1e-3 {
		sum = geometry.Vector{-a[1], a[0], 0}
	}
	if sum.Length() < 1e-3 {
		sum = geometry.Vector{1, 0, 0}
	}
	return sum.Times(geometry.EarthRadius / sum.Length())
}

func (m *Map) piece(link int, from, to float64, a, b geometry.Vector) Piece {
	r := &m.routes[link]
	p := Piece{A: a, B: b, From: from, To: to, Link: link}
	if share := to - from; share > 1 {
		p.Slack = r.slack[int(from+to)/2]
	} else {
		p.Slack = m.segmentSlack(r, int(from)) * share * share
	}
	return p
}

// segmentSlack bounds how far a segment bulges from its chord: by an eighth of its greatest acceleration.
func (m *Map) segmentSlack(r *route, segment int) float64 {
	if !m.Globe {
		return 0
	}
	start := r.vectors[segment]
	if r.direct {
		arc := m.Apart(start, r.vectors[segment+1])
		return arc * arc / (8 * geometry.EarthRadius)
	}
	east, north := m.step(r.points[segment], r.points[segment+1])
	east = math.Abs(east) * radiansPerDegree
	north = math.Abs(north) * radiansPerDegree
	widestParallel := min(1, math.Sqrt(start[0]*start[0]+start[1]*start[1])/geometry.EarthRadius+north)
	return geometry.EarthRadius * (widestParallel*east*east + 2*east*north + north*north) / 8
}

// measureSlack fills in the tree between two points. Its depth is the logarithm of their number.
func (m *Map) measureSlack(r *route, from, to int) float64 {
	if to-from == 1 {
		return m.segmentSlack(r, from)
	}
	middle := (from + to) / 2
	halves := max(m.measureSlack(r, from, middle), m.measureSlack(r, middle, to))
	r.slack[middle] = halves + r.vectors[middle].FromSegment(r.vectors[from], r.vectors[to]).Length()
	return r.slack[middle]
}

// Reaches reports whether a piece comes within a straight distance of a point. It halves the
// piece until that is certain, or until it strays less than the precision.
func (m *Map) Reaches(p *Piece, point geometry.Vector, straight, precision float64) bool {
	distance := point.ToSegment(&p.A, &p.B)
	if p.Slack <= precision || math.Abs(distance-straight) > p.Slack {
		return distance <= straight
	}
	first, second := m.Halves(p)
	return m.Reaches(&first, point, straight, precision) || m.Reaches(&second, point, straight, precision)
}

// Nearest returns the straight distance from a point to a piece, to within the precision, or else
// the limit if that is less.
func (m *Map) Nearest(p *Piece, point geometry.Vector, limit, precision float64) float64 {
	distance := point.ToSegment(&p.A, &p.B)
	if p.Slack <= precision || distance-p.Slack >= limit {
		return min(distance, limit)
	}
	first, second := m.Halves(p)
	if point.ToSegment(&second.A, &second.B) < point.ToSegment(&first.A, &first.B) {
		first, second = second, first
	}
	return m.Nearest(&second, point, m.Nearest(&first, point, limit, precision), precision)
}
