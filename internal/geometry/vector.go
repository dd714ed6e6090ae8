// Package geometry is geometry in three dimensions. There, straight distances between places on
// the globe rank as great circles do, and neither the antimeridian nor a pole is special.
package geometry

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
