package disks

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
)

const onPlane = -1

// cell is a square of the plane, or of a face of the cube around the globe, seen from its centre.
type cell struct {
	face       int // or onPlane
	u, v, half float64
}

func rootCells(globe bool, bounds geometry.Box) (roots []cell) {
	if !globe {
		middle, size := bounds.Low.Plus(bounds.High).Times(0.5), bounds.High.Minus(bounds.Low)
		return []cell{{onPlane, middle[0], middle[1], max(size[0], size[1]) / 2}}
	}
	for face := range 6 {
		roots = append(roots, cell{face: face, half: 1})
	}
	return roots
}

func (c cell) quarters() [4]cell {
	h := c.half / 2
	return [4]cell{{c.face, c.u - h, c.v - h, h}, {c.face, c.u + h, c.v - h, h}, {c.face, c.u + h, c.v + h, h}, {c.face, c.u - h, c.v + h, h}}
}

// ball holds a cell: no point of it is farther than reach, straight, from its middle.
type ball struct {
	middle geometry.Vector
	reach  float64
}

func (c cell) ball() ball {
	corner := c.half * math.Sqrt2
	if c.face == onPlane {
		return ball{geometry.Vector{c.u, c.v}, corner}
	}
	var onCube geometry.Vector
	axis := c.face % 3
	onCube[axis] = 1 - 2*float64(c.face/3)
	onCube[(axis+1)%3] = c.u
	onCube[(axis+2)%3] = c.v
	// Projecting onto the sphere shrinks distances by at least the least distance from its centre.
	length := onCube.Length()
	return ball{onCube.Times(geometry.EarthRadius / length), geometry.EarthRadius * corner / max(1, length-corner)}
}
