package corridor

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// Detail is how finely routes are drawn, leaving aside those that are one straight line.
type Detail struct {
	// Spacing is such that half of their length is in segments at least so long.
	Spacing float64
	// Rounding is the step of the last decimal that nine in ten of their inner points need. It is 0 on a plane.
	Rounding float64
}

// Detail is zero if no route has a bend.
func (m *Map) Detail() (detail Detail) {
	const mostDecimals = 6
	var segments []float64
	var needing [mostDecimals + 1]int
	inner := 0
	total := 0.0
	for _, r := range m.routes {
		if len(r.points) < 3 {
			continue
		}
		for i, end := range r.vectors[1:] {
			length := m.Apart(r.vectors[i], end)
			segments = append(segments, length)
			total += length
		}
		for _, point := range r.points[1 : len(r.points)-1] {
			needing[decimalsOf(point, mostDecimals)]++
			inner++
		}
	}
	slices.Sort(segments)
	passed := 0.0
	for i := 0; passed < total/2; i++ {
		passed += segments[i]
		detail.Spacing = segments[i]
	}
	if !m.Globe || inner == 0 {
		return detail
	}
	decimals := 0
	for covered := needing[0]; 10*covered < 9*inner; covered += needing[decimals] {
		decimals++
	}
	detail.Rounding = geometry.EarthRadius * radiansPerDegree / math.Pow10(decimals)
	return detail
}

func decimalsOf(point network.Point, most int) int {
	isWhole := func(value float64) bool { return math.Abs(value-math.Round(value)) < 1e-6 }
	for decimals := range most {
		if scale := math.Pow10(decimals); isWhole(point.X*scale) && isWhole(point.Y*scale) {
			return decimals
		}
	}
	return most
}
