package corridor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
)

// span is a part of a route, counted as a Piece's From and To are.
type span struct{ from, to float64 }

var wholeRoute = span{0, math.Inf(1)}

// nearSearch finds the parts of a route that are within a distance of a part of another, by
// halving both until a pair of pieces is wholly near, wholly far, or straight.
type nearSearch struct {
	ctx                 context.Context
	own, others         *Map
	straight, precision float64
	steps               int

	part  span // of the other route
	found []span
}

// spans returns them in order. They are incomplete if the context has ended.
func (s *nearSearch) spans(link, other int, part span) []span {
	s.part = part
	s.found = nil
	p := s.own.Whole(link)
	q := s.others.Whole(other)
	s.compare(&p, &q)
	return united(s.found)
}

func (s *nearSearch) compare(p, q *Piece) {
	const stepsPerCheck = 1024
	if s.steps%stepsPerCheck == 0 && s.ctx.Err() != nil {
		return
	}
	s.steps++
	slack := p.Slack + q.Slack
	if q.To <= s.part.from || q.From >= s.part.to || geometry.SegmentsApart(p.A, p.B, q.A, q.B) > s.straight+slack {
		return
	}
	farthest := max(p.A.FromSegment(q.A, q.B).Length(), p.B.FromSegment(q.A, q.B).Length())
	switch {
	case farthest+slack <= s.straight && s.part.from <= q.From && q.To <= s.part.to:
		s.found = append(s.found, span{p.From, p.To})
	case s.isStraight(p) && s.isStraight(q):
		s.compareChords(p, q)
	case s.isStraight(q) || !s.isStraight(p) && size(p) >= size(q):
		first, second := s.own.Halves(p)
		s.compare(&first, q)
		s.compare(&second, q)
	default:
		first, second := s.others.Halves(q)
		s.compare(p, &first)
		s.compare(p, &second)
	}
}

func (s *nearSearch) isStraight(p *Piece) bool { return p.To-p.From <= 1 && p.Slack <= s.precision }

func size(p *Piece) float64 { return p.A.Minus(p.B).Length() + p.Slack }

// compareChords cuts p with the balls at q's ends and the tube between them. Together those are convex.
func (s *nearSearch) compareChords(p, q *Piece) {
	start := q.onChord(max(q.From, s.part.from))
	end := q.onChord(min(q.To, s.part.to))
	way := p.B.Minus(p.A)
	offset := p.A.Minus(start)
	parts := [...]span{inBall(offset, way, s.straight), inBall(p.A.Minus(end), way, s.straight), inTube(offset, way, end.Minus(start), s.straight)}
	hull := span{1, 0}
	for _, part := range parts {
		if part.from < part.to {
			hull = span{min(hull.from, part.from), max(hull.to, part.to)}
		}
	}
	if hull.from < hull.to {
		s.found = append(s.found, span{p.From + hull.from*(p.To-p.From), p.From + hull.to*(p.To-p.From)})
	}
}

func (p *Piece) onChord(position float64) geometry.Vector {
	return p.A.Plus(p.B.Minus(p.A).Times((position - p.From) / (p.To - p.From)))
}

// inBall returns the t from 0 to 1 for which offset + t × way is no longer than the radius.
func inBall(offset, way geometry.Vector, radius float64) span {
	speed := way.Dot(way)
	if speed <= 1e-18*radius*radius {
		if offset.Length() <= radius {
			return span{0, 1}
		}
		return span{}
	}
	nearest := -offset.Dot(way) / speed
	gap := offset.Plus(way.Times(nearest))
	half := math.Sqrt(max(0, radius*radius-gap.Dot(gap)) / speed)
	return span{max(0, nearest-half), min(1, nearest+half)}
}

// inTube is inBall for the tube around an axis that starts at the origin.
func inTube(offset, way, axis geometry.Vector, radius float64) span {
	squared := axis.Dot(axis)
	if squared == 0 {
		return span{}
	}
	along := offset.Dot(axis) / squared
	rate := way.Dot(axis) / squared
	inside := inBall(offset.Minus(axis.Times(along)), way.Minus(axis.Times(rate)), radius)
	switch {
	case rate != 0:
		atStart := -along / rate
		atEnd := (1 - along) / rate
		return span{max(inside.from, min(atStart, atEnd)), min(inside.to, max(atStart, atEnd))}
	case along < 0 || along > 1:
		return span{}
	}
	return inside
}

// united sorts spans, in place, and joins those that meet.
func united(spans []span) []span {
	const rounding = 1e-9
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	var joined []span
	for _, next := range spans {
		last := len(joined) - 1
		if last >= 0 && next.from <= joined[last].to+rounding {
			joined[last].to = max(joined[last].to, next.to)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// without takes united holes out of a span.
func (s span) without(holes []span) (rest []span) {
	first, _ := slices.BinarySearchFunc(holes, s.from, func(hole span, from float64) int { return cmp.Compare(hole.to, from) })
	for _, hole := range holes[first:] {
		if hole.from >= s.to {
			break
		}
		if hole.from > s.from {
			rest = append(rest, span{s.from, hole.from})
		}
		s.from = hole.to
	}
	if s.from < s.to {
		rest = append(rest, s)
	}
	return rest
}
