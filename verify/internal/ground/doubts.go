package ground

import (
	"math"
	"slices"
)

// stretch is a short part of a link, near which a place may have been missed.
type stretch struct {
	own    *course
	centre vector
	reach  float64   // the chord within which every place that hits it lies
	near   []*course // all that such a place can hit
}

// settle returns the sets of links that the stretches leave in doubt. It narrows them while work is allowed.
func (s *search) settle() (doubts [][]int) {
	const halvings = 7
	var narrow func(st stretch, middle, east, north vector, depth int)
	narrow = func(st stretch, middle, east, north vector, depth int) {
		// Landing brings no two points further apart, so this ball holds the square's image.
		centre, size := s.land(middle), east.plus(north).length()
		st.near = s.among(st.near, centre, size+s.farthest())
		links := numbers(st.near)
		if !holds(links, st.own.number) || s.isKnown(links) || s.isInClearZone(centre, size) {
			return
		}
		s.try(centre, st.near)
		if depth == halvings || s.stopped() {
			doubts = append(doubts, links)
			return
		}
		east, north = east.times(0.5), north.times(0.5)
		for _, corner := range []vector{east.plus(north), east.minus(north)} {
			narrow(st, middle.plus(corner), east, north, depth+1)
			narrow(st, middle.minus(corner), east, north, depth+1)
		}
	}
	for _, st := range s.stretches {
		if s.stopped() || s.isGlobe && st.reach > earthRadius {
			doubts = append(doubts, numbers(st.near))
			continue
		}
		halfSide := st.reach
		if s.isGlobe {
			halfSide = earthRadius * math.Tan(2*math.Asin(st.reach/(2*earthRadius)))
		}
		east, north := s.axes(st.centre)
		narrow(st, st.centre, east.times(halfSide), north.times(halfSide), 0)
	}
	slices.SortFunc(doubts, slices.Compare)
	return slices.DeleteFunc(slices.CompactFunc(doubts, slices.Equal), s.isKnown)
}

// isInClearZone reports whether a ball is too near one node for any place to lie in it.
func (s *search) isInClearZone(centre vector, size float64) bool {
	room := s.chord(s.clear-s.tolerance) - size
	return room > 0 && len(s.around(s.nodes, centre, room)) > 0
}
