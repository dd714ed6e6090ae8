// Package geometry is geometry in three dimensions. There, straight distances between places on
// the globe rank as great circles do, and neither the antimeridian nor a pole is special.
package geometry

import "math"

// Vector is a position. The third coordinate of one on a plane is 0.
type Vector [3]float64

// SquaredDistance converts each product so that no processor fuses it with the sum and rounds differently.
func (v Vector) SquaredDistance(w Vector) float64 {
	x, y, z := v[0]-w[0], v[1]-w[1], v[2]-w[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// Box has its sides along the axes.
type Box struct{ Low, High Vector }

// Include grows the box to hold v.
func (b *Box) Include(v Vector) {
	for axis, x := range v {
		b.Low[axis], b.High[axis] = min(b.Low[axis], x), max(b.High[axis], x)
	}
}

// WidestAxis prefers the first among equals.
func (b *Box) WidestAxis() (widest int) {
	for axis := range b.Low {
		if b.High[axis]-b.Low[axis] > b.High[widest]-b.Low[widest] {
			widest = axis
		}
	}
	return widest
}

// Nearest returns the point of the box that is nearest to v.
func (b *Box) Nearest(v Vector) Vector {
	for axis, x := range v {
		v[axis] = min(max(x, b.Low[axis]), b.High[axis])
	}
	return v
}

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }

// Minus returns v − w.
func (v Vector) Minus(w Vector) Vector { return Vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

// Times scales v.
func (v Vector) Times(factor float64) Vector {
	return Vector{float64(v[0] * factor), float64(v[1] * factor), float64(v[2] * factor)}
}

// Dot is the scalar product.
func (v Vector) Dot(w Vector) float64 {
	return float64(v[0]*w[0]) + float64(v[1]*w[1]) + float64(v[2]*w[2])
}

// Length is the distance from the origin.
func (v Vector) Length() float64 { return math.Sqrt(v.Dot(v)) }

// FromSegment returns the way to v from the nearest point of the segment between a and b.
func (v Vector) FromSegment(a, b Vector) Vector {
	along, offset := b.Minus(a), v.Minus(a)
	reach, squared := offset.Dot(along), along.Dot(along)
	switch {
	case reach <= 0:
		return offset
	case reach >= squared:
		return v.Minus(b)
	}
	return offset.Minus(along.Times(reach / squared))
}

// ToSegment returns the length of FromSegment. It is written out, since the compiler keeps arrays out of registers.
func (v *Vector) ToSegment(a, b *Vector) float64 {
	alongX, alongY, alongZ := b[0]-a[0], b[1]-a[1], b[2]-a[2]
	x, y, z := v[0]-a[0], v[1]-a[1], v[2]-a[2]
	if reach := float64(x*alongX) + float64(y*alongY) + float64(z*alongZ); reach > 0 {
		share := min(1, reach/(float64(alongX*alongX)+float64(alongY*alongY)+float64(alongZ*alongZ)))
		x, y, z = x-float64(share*alongX), y-float64(share*alongY), z-float64(share*alongZ)
	}
	return math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
}

// Widened returns the box with a margin on every side.
func (b *Box) Widened(margin float64) Box {
	corner := Vector{margin, margin, margin}
	return Box{b.Low.Minus(corner), b.High.Plus(corner)}
}

// Meets reports whether two boxes have a point in common.
func (b *Box) Meets(other *Box) bool {
	for axis := range b.Low {
		if b.Low[axis] > other.High[axis] || other.Low[axis] > b.High[axis] {
			return false
		}
	}
	return true
}

// SegmentsApart returns the least distance between the segments a–b and c–d.
func SegmentsApart(a, b, c, d Vector) float64 {
	least := min(a.ToSegment(&c, &d), b.ToSegment(&c, &d), c.ToSegment(&a, &b), d.ToSegment(&a, &b))
	// Otherwise the nearest points are inside both. Seen along c–d, that is where a–b passes nearest to c.
	along := d.Minus(c)
	squared := along.Dot(along)
	if squared == 0 {
		return least
	}
	across := func(v Vector) Vector { return v.Minus(along.Times(v.Dot(along) / squared)) }
	start, step := across(a.Minus(c)), across(b.Minus(a))
	if share := -start.Dot(step) / step.Dot(step); share > 0 && share < 1 {
		least = min(least, a.Plus(b.Minus(a).Times(share)).FromSegment(c, d).Length())
	}
	return least
}
