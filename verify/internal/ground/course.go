package ground

import (
	"math"

	"github.com/backhoe/backhoe/network"
)

// course is where a link runs, or where a node stands. It is searched by halving, as in Ballard,
// "Strip trees: a hierarchical representation for curves".
type course struct {
	surface
	number        int // of the link or node
	points        []network.Point
	vertices      []vector
	slacks        []float64 // of each span of several segments, at the vertex that halves it
	isGreatCircle bool
}

// span is a part of a course. No point of it is further than slack from the straight line between
// its ends, nor the reverse.
type span struct {
	from, to float64 // vertex i is at i
	a, b     vector
	slack    float64
}

func newCourse(on surface, number int, points []network.Point, isGreatCircle bool) *course {
	c := &course{surface: on, number: number, points: points}
	c.vertices = make([]vector, len(points))
	for i, point := range points {
		c.vertices[i] = on.vector(point)
	}
	// Opposite points of the globe have no one great circle.
	c.isGreatCircle = isGreatCircle && on.isGlobe && c.vertices[0].plus(c.vertices[1]).length() > 1e-3
	c.slacks = make([]float64, len(points))
	c.measure(0, len(points)-1)
	return c
}

// measure fills in slacks, and returns that between two vertices.
func (c *course) measure(from, to int) float64 {
	if to-from == 1 {
		return c.span(float64(from), float64(to), c.vertices[from], c.vertices[to]).slack
	}
	middle := (from + to) / 2
	corner := c.vertices[middle]
	bend := corner.to(foot(corner, c.vertices[from], c.vertices[to]))
	c.slacks[middle] = bend + max(c.measure(from, middle), c.measure(middle, to))
	return c.slacks[middle]
}

// step returns the change in degrees along a segment, the short way round.
func (c *course) step(segment int) (lon, lat float64) {
	start, end := c.points[segment], c.points[segment+1]
	lon = end.X - start.X
	if math.Abs(lon) > 180 {
		lon = math.Remainder(lon, 360)
	}
	return lon, end.Y - start.Y
}

func (c *course) span(from, to float64, a, b vector) span {
	s := span{from: from, to: to, a: a, b: b}
	switch {
	case to-from > 1:
		s.slack = c.slacks[int(from+to)/2]
	case c.isGreatCircle:
		chord := b.minus(a)
		s.slack = chord.dot(chord) / (4 * earthRadius)
	case c.isGlobe:
		// A curve leaves its chord by at most an eighth of its greatest second derivative.
		lon, lat := c.step(int(from))
		turn := (math.Abs(lon) + math.Abs(lat)) * degree * (to - from)
		s.slack = earthRadius * turn * turn / 8
	}
	return s
}

func (c *course) whole() span {
	last := len(c.vertices) - 1
	return c.span(0, float64(last), c.vertices[0], c.vertices[last])
}

func (c *course) halves(s span) (first, second span) {
	at := (s.from + s.to) / 2
	var middle vector
	switch {
	case s.to-s.from > 1:
		at = math.Floor(at)
		middle = c.vertices[int(at)]
	case c.isGreatCircle || !c.isGlobe:
		middle = c.land(s.a.halfway(s.b))
	default:
		segment := int(s.from)
		lon, lat := c.step(segment)
		share := at - float64(segment)
		start := c.points[segment]
		middle = c.vector(network.Point{X: start.X + share*lon, Y: start.Y + share*lat})
	}
	return c.span(s.from, at, s.a, middle), c.span(at, s.to, middle, s.b)
}

// ball returns a centre and a radius that hold the span.
func (s span) ball() (vector, float64) {
	return s.a.halfway(s.b), s.a.to(s.b)/2 + s.slack
}

// ruler measures distances to courses, with an error of at most precision, and counts its work.
type ruler struct {
	precision float64
	steps     int64
}

// within reports whether a span comes within a chord of p.
func (r *ruler) within(c *course, s span, p vector, chord float64) bool {
	r.steps++
	distance := p.to(foot(p, s.a, s.b))
	if !(math.Abs(distance-chord) <= s.slack && s.slack > r.precision) {
		return distance <= chord
	}
	first, second := c.halves(s)
	return r.within(c, first, p, chord) || r.within(c, second, p, chord)
}

// nearest returns the point of a course that is nearest to p, to some precision.
func (r *ruler) nearest(c *course, p vector, precision float64) vector {
	best := c.vertices[0]
	least := math.Inf(1)
	var search func(s span, at vector)
	search = func(s span, at vector) {
		r.steps++
		distance := p.to(at)
		if !(distance-s.slack < least) {
			return
		}
		if s.slack <= precision {
			best = at
			least = min(least, distance-s.slack)
			return
		}
		first, second := c.halves(s)
		onFirst, onSecond := foot(p, first.a, first.b), foot(p, second.a, second.b)
		if p.to(onSecond) < p.to(onFirst) {
			first, second = second, first
			onFirst, onSecond = onSecond, onFirst
		}
		search(first, onFirst)
		search(second, onSecond)
	}
	whole := c.whole()
	search(whole, foot(p, whole.a, whole.b))
	return best
}
