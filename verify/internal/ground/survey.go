package ground

import (
	"context"
	"math"
	"slices"

	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// Hit is a place that is certainly allowed, with the links that it certainly hits, in ascending order.
type Hit struct {
	Place plan.Place
	Links []int
}

// Survey is what a search for places found.
type Survey struct {
	// Hits has none whose links another's include. A dig among them has two links or more.
	Hits []Hit
	// Doubts are sets of links that lie close enough for a place that the search missed to hit some of them.
	Doubts [][]int
	// Finished says that the links of every place, if it has several, lie within one hit or one doubt.
	Finished bool
}

// IsComplete reports whether no place was missed.
func (s Survey) IsComplete() bool { return s.Finished && len(s.Doubts) == 0 }

// search follows each link, and tries points wherever others run so near that a new place may lie there.
type search struct {
	*Map
	ctx       context.Context
	limit     int64
	found     []Hit
	hitsOf    map[int][]int // per link, its positions in found
	stretches []stretch
}

func (m *Map) newSearch(q *inquiry.Inquiry) *search {
	// A step here is a distance in space, worth many visits to a link.
	allowed := int64(inquiry.AffordableSteps / 10)
	switch {
	case q.PlanOnly:
		allowed /= 20
	case q.Exhaustive:
		allowed = inquiry.Unlimited
	}
	return &search{Map: m, ctx: q.Ctx, limit: m.steps + allowed, hitsOf: map[int][]int{}}
}

func (s *search) stopped() bool { return s.steps > s.limit || s.ctx.Err() != nil }

// Survey looks for the places that hit the most links, with as much work as the inquiry's effort allows.
func (m *Map) Survey(q *inquiry.Inquiry) Survey {
	s := m.newSearch(q)
	for _, c := range m.courses {
		if s.stopped() {
			break
		}
		centre, size := c.whole().ball()
		s.follow(c, c.whole(), m.around(m.links, centre, size+2*s.farthest()))
	}
	survey := Survey{Finished: !s.stopped()}
	survey.Doubts = s.settle()
	for i, hit := range s.found {
		// Only a later one can include it.
		if !s.isWithinHit(hit.Links, i+1) {
			survey.Hits = append(survey.Hits, hit)
		}
	}
	return survey
}

// farthest is the chord beyond which nothing is hit.
func (s *search) farthest() float64 { return s.chord(s.radius + s.tolerance) }

// isKnown reports whether a place that hit these links would be nothing new.
func (s *search) isKnown(links []int) bool {
	return len(links) == 0 || s.isDig && len(links) == 1 || s.isWithinHit(links, 0)
}

func (s *search) isWithinHit(links []int, first int) bool {
	for _, i := range slices.Backward(s.hitsOf[links[0]]) {
		s.steps++
		isMissing := func(link int) bool { return !holds(s.found[i].Links, link) }
		if i >= first && !slices.ContainsFunc(links, isMissing) {
			return true
		}
	}
	return false
}

// follow looks for the places that hit a span. Near includes all that such a place can hit.
func (s *search) follow(c *course, part span, near []*course) {
	if s.stopped() {
		return
	}
	centre, size := part.ball()
	near = s.among(near, centre, size+2*s.farthest())
	links := numbers(near)
	if s.isKnown(links) || s.isInClearZone(centre, size+s.farthest()) {
		return
	}
	s.try(part.a, near)
	if size > s.farthest()/2 {
		first, second := c.halves(part)
		s.follow(c, first, near)
		s.follow(c, second, near)
		return
	}
	landed := s.land(centre)
	s.tryAround(c, landed, size, near)
	if !s.isKnown(links) {
		s.stretches = append(s.stretches, stretch{c, landed, landed.to(centre) + size + s.farthest(), near})
	}
}

// try notes what a place hits among some links, if that is new.
func (s *search) try(centre vector, near []*course) {
	if math.IsNaN(centre.length()) {
		return
	}
	certain := s.chord(s.radius - s.tolerance)
	if s.isKnown(numbers(s.among(near, centre, certain))) || len(s.around(s.nodes, centre, s.chord(s.clear+s.tolerance))) > 0 {
		return
	}
	links := numbers(s.around(s.links, centre, certain))
	for _, link := range links {
		s.hitsOf[link] = append(s.hitsOf[link], len(s.found))
	}
	s.found = append(s.found, Hit{s.placeAt(centre, links), links})
}

// edge is the points at one chord from a course: the rim of a link's reach, or of a node's clear zone.
type edge struct {
	*course
	chord float64
}

// tryAround tries the points where the edge of a link's reach crosses other edges, since a region
// of centres with the same links has its corners there, and the points halfway to other links.
func (s *search) tryAround(c *course, centre vector, size float64, near []*course) {
	own := edge{c, s.chord(s.radius - 2*s.tolerance)}
	var zones []edge
	rim := s.chord(s.clear + 2*s.tolerance)
	for _, node := range s.around(s.nodes, centre, rim+size+s.farthest()) {
		zones = append(zones, edge{node, rim})
	}
	starts := s.ring(centre, own.chord)
	for _, start := range starts {
		s.try(start, near)
	}
	tryCrossings := func(first, second edge) {
		for _, start := range starts {
			if !s.stopped() {
				s.try(s.crossing(first, second, start), near)
			}
		}
	}
	links := numbers(near)
	for _, other := range near {
		if s.stopped() || s.isKnown(links) {
			return
		}
		if other.number > c.number {
			there := s.nearest(other, centre, s.precision)
			s.try(s.land(there.halfway(s.nearest(c, there, s.precision))), near)
			tryCrossings(own, edge{other, own.chord})
		}
	}
	for i, zone := range zones {
		tryCrossings(own, zone)
		for _, earlier := range zones[:i] {
			tryCrossings(earlier, zone)
		}
	}
}

// ring returns points all round a centre.
func (s *search) ring(centre vector, radius float64) (points []vector) {
	const count = 5
	first, second := s.axes(centre)
	for i := range count {
		sin, cos := math.Sincos(1 + 2*math.Pi*float64(i)/count)
		offset := first.times(cos * radius).plus(second.times(sin * radius))
		points = append(points, s.land(centre.plus(offset)))
	}
	return points
}

// crossing moves p towards a point on both edges by Newton's method. It may not get there.
func (s *search) crossing(first, second edge, p vector) vector {
	const mostRounds = 10
	lastGap := s.farthest()
	for round := range mostRounds {
		precision := max(s.precision, lastGap*lastGap/s.farthest()/100) // rough while the goal is far
		east, north := s.axes(p)
		u, firstGap := s.slope(first, p, precision)
		v, secondGap := s.slope(second, p, precision)
		gap := max(math.Abs(firstGap), math.Abs(secondGap))
		isStuck := round > 2 && gap > lastGap/2
		if gap+precision < s.tolerance/2 || isStuck {
			break
		}
		lastGap = gap
		determinant := u.dot(east)*v.dot(north) - u.dot(north)*v.dot(east)
		if !(math.Abs(determinant) > 1e-9) {
			break
		}
		toEast := (firstGap*v.dot(north) - secondGap*u.dot(north)) / determinant
		toNorth := (secondGap*u.dot(east) - firstGap*v.dot(east)) / determinant
		step := east.times(toEast).plus(north.times(toNorth))
		p = s.land(p.plus(step.times(min(1, s.farthest()/step.length()))))
	}
	return p
}

// slope returns the direction in which the distance from an edge's course grows, and how far the edge is that way.
func (s *search) slope(e edge, p vector, precision float64) (vector, float64) {
	away := p.minus(s.nearest(e.course, p, precision))
	return away.unit(), e.chord - away.length()
}
