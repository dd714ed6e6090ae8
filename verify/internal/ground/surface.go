package ground

import (
	"math"

	"github.com/backhoe/backhoe/network"
)

const (
	earthRadius = 6_371_008.8 // metres
	degree      = math.Pi / 180
)

// vector is a point in space, where neither the antimeridian nor a pole is special.
type vector [3]float64

func (a vector) plus(b vector) vector   { return vector{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }
func (a vector) minus(b vector) vector  { return vector{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a vector) times(f float64) vector { return vector{a[0] * f, a[1] * f, a[2] * f} }
func (a vector) dot(b vector) float64   { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a vector) length() float64        { return math.Sqrt(a.dot(a)) }
func (a vector) to(b vector) float64    { return a.minus(b).length() }
func (a vector) unit() vector           { return a.times(1 / a.length()) }
func (a vector) halfway(b vector) vector {
	return a.plus(b).times(0.5)
}

func (a vector) cross(b vector) vector {
	return vector{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// foot returns the point of the straight line from a to b that is nearest to p.
func foot(p, a, b vector) vector {
	along := b.minus(a)
	square := along.dot(along)
	if square == 0 {
		return a
	}
	share := p.minus(a).dot(along) / square
	return a.plus(along.times(max(0, min(1, share))))
}

// surface is the globe, in metres, or a plane. Distances are compared as chords, which grow with them.
type surface struct{ isGlobe bool }

func (s surface) vector(p network.Point) vector {
	if !s.isGlobe {
		return vector{p.X, p.Y, 0}
	}
	sinLon, cosLon := math.Sincos(p.X * degree)
	sinLat, cosLat := math.Sincos(p.Y * degree)
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}.times(earthRadius)
}

func (s surface) point(v vector) network.Point {
	if !s.isGlobe {
		return network.Point{X: v[0], Y: v[1]}
	}
	return network.Point{X: math.Atan2(v[1], v[0]) / degree, Y: math.Atan2(v[2], math.Hypot(v[0], v[1])) / degree}
}

// chord returns the straight distance between two points that are this far apart over the surface.
func (s surface) chord(distance float64) float64 {
	if !s.isGlobe {
		return distance
	}
	if distance >= math.Pi*earthRadius {
		return 3 * earthRadius // more than any
	}
	return 2 * earthRadius * math.Sin(distance/(2*earthRadius))
}

// land returns the nearest point of the surface.
func (s surface) land(v vector) vector {
	if !s.isGlobe {
		return v
	}
	return v.unit().times(earthRadius)
}

// axes returns two unit vectors at right angles that lie flat at p.
func (s surface) axes(p vector) (first, second vector) {
	if !s.isGlobe {
		return vector{1, 0, 0}, vector{0, 1, 0}
	}
	aside := vector{0, 0, 1}
	if math.Abs(p[2]) > earthRadius/2 {
		aside = vector{1, 0, 0}
	}
	first = aside.cross(p).unit()
	return first, p.unit().cross(first)
}
