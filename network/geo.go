package network

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
)

// GreatCircleKm returns the distance between two points on the globe, to the metre.
func GreatCircleKm(a, b Point) Amount {
	return NewAmount(int64(math.Round(geometry.MetresApart(a, b))), 3)
}
