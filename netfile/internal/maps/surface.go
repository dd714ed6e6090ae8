package maps

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

// surface measures on the globe, which is the zero value, or on a plane. Between its vertices a line
// is straight in the surface's own coordinates, and goes the short way round the globe.
type surface struct{ metresPerUnit float64 }

const (
	radiansPerDegree = math.Pi / 180
	metresPerDegree  = 111_196 // of a great circle, rounded up
)

func (g *Geometry) surface() surface {
	if metres, onPlane := g.Plane(); onPlane {
		return surface{metres}
	}
	return surface{}
}

func (s surface) isPlane() bool { return s.metresPerUnit != 0 }

func (s surface) kind() record.Surface {
	if s.isPlane() {
		return record.Plane
	}
	return record.Globe
}

// vector is in metres.
func (s surface) vector(p network.Point) geometry.Vector {
	if s.isPlane() {
		return geometry.Vector{p.X * s.metresPerUnit, p.Y * s.metresPerUnit}
	}
	return geometry.OnGlobe(p)
}

// arc turns a squared distance between vectors into metres over the surface.
func (s surface) arc(squared float64) float64 {
	if s.isPlane() {
		return math.Sqrt(squared)
	}
	return geometry.ArcMetres(squared)
}

func (s surface) apart(a, b network.Point) float64 {
	return s.arc(s.vector(a).SquaredDistance(s.vector(b)))
}

// length rounds nothing, since a surveyed route has thousands of short steps.
func (s surface) length(p Polyline) (metres float64) {
	from := s.vector(p[0])
	for _, point := range p[1:] {
		to := s.vector(point)
		metres += s.arc(from.SquaredDistance(to))
		from = to
	}
	return metres
}

// wrap brings a longitude, or a difference of two, within ±180.
func (s surface) wrap(x float64) float64 {
	if s.isPlane() || math.Abs(x) <= 180 {
		return x
	}
	return math.Remainder(x, 360)
}

// segment is the stretch between two vertices of a line.
type segment struct {
	surface
	from, to network.Point
}

func (s segment) east() float64  { return s.wrap(s.to.X - s.from.X) }
func (s segment) north() float64 { return s.to.Y - s.from.Y }

// at returns the point that is a share of the way along.
func (s segment) at(share float64) network.Point {
	if share == 1 {
		return s.to
	}
	return network.Point{X: s.wrap(s.from.X + float64(share*s.east())), Y: s.from.Y + float64(share*s.north())}
}

// squeeze is how much shorter a step east is than a step north.
func (s surface) squeeze(at network.Point) float64 {
	if s.isPlane() {
		return 1
	}
	return math.Cos(at.Y * radiansPerDegree)
}

// closest returns where the segment comes nearest to p, and 1 if it has no length. It flattens the globe
// by the squeeze at p, so it is for points that are much nearer to the segment than to a pole.
func (s segment) closest(p network.Point, squeeze float64) (share float64) {
	east, north := s.east()*squeeze, s.north()
	squared := float64(east*east) + float64(north*north)
	switch {
	case squared == 0 || p == s.to:
		return 1
	case p == s.from:
		return 0
	}
	middle := s.at(0.5)
	towards := float64(east*squeeze*s.wrap(p.X-middle.X)) + float64(north*(p.Y-middle.Y))
	return min(max(0.5+towards/squared, 0), 1)
}

// metresTo measures from the start to a point of the segment, so that the two sides add up to the whole.
func (s segment) metresTo(p network.Point) float64 {
	from, here, to := s.vector(s.from), s.vector(p), s.vector(s.to)
	before := s.arc(from.SquaredDistance(here))
	if before == 0 {
		return 0
	}
	return s.arc(from.SquaredDistance(to)) * (before / (before + s.arc(here.SquaredDistance(to))))
}

// stringTogether makes one route of lines, each turned to start near the end of the one before.
// The gaps between them add nothing to the length.
func (s surface) stringTogether(lines []Polyline) (route Polyline, metres, widestGap float64) {
	if len(lines) == 1 {
		return lines[0], s.length(lines[0]), 0
	}
	for i, line := range lines {
		if i == 1 && s.gapTo(line, route[0]) < s.gapTo(line, route.last()) {
			slices.Reverse(route)
		}
		if i > 0 {
			if s.apart(route.last(), line.last()) < s.apart(route.last(), line[0]) {
				slices.Reverse(line)
			}
			widestGap = max(widestGap, s.apart(route.last(), line[0]))
		}
		route = append(route, line...)
		metres += s.length(line)
	}
	return route, metres, widestGap
}

// gapTo is the distance from the nearer end.
func (s surface) gapTo(line Polyline, point network.Point) float64 {
	return min(s.apart(line[0], point), s.apart(line.last(), point))
}

// orient reverses the line if that brings its ends nearer to whichever of these are known.
func (s surface) orient(line Polyline, source, target network.Optional[network.Point]) {
	gain := 0.0
	if source.Set {
		gain += s.apart(line[0], source.Value) - s.apart(line.last(), source.Value)
	}
	if target.Set {
		gain += s.apart(line.last(), target.Value) - s.apart(line[0], target.Value)
	}
	if gain > 0 {
		slices.Reverse(line)
	}
}
