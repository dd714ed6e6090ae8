package tsplib

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
)

// metric is an EDGE_WEIGHT_TYPE that is a function of coordinates, as defined in
// Reinelt's "TSPLIB 95". Each distance is a whole number.
type metric struct {
	dimensions int
	distance   func(a, b geometry.Vector) float64
}

// In two dimensions z is 0, so one function serves both.
var metrics = map[string]metric{
	"EUC_2D":  {2, roundedEuclidean},
	"EUC_3D":  {3, roundedEuclidean},
	"MAN_2D":  {2, roundedManhattan},
	"MAN_3D":  {3, roundedManhattan},
	"MAX_2D":  {2, roundedMaximum},
	"MAX_3D":  {3, roundedMaximum},
	"CEIL_2D": {2, func(a, b geometry.Vector) float64 { return math.Ceil(math.Sqrt(a.SquaredDistance(b))) }},
	"ATT":     {2, func(a, b geometry.Vector) float64 { return math.Ceil(math.Sqrt(a.SquaredDistance(b) / 10)) }},
	"GEO":     {2, idealisedSphereKm},
}

func nearestWhole(x float64) float64 { return math.Floor(x + 0.5) }

func roundedEuclidean(a, b geometry.Vector) float64 {
	return nearestWhole(math.Sqrt(a.SquaredDistance(b)))
}

func roundedManhattan(a, b geometry.Vector) float64 {
	return nearestWhole(math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1]) + math.Abs(a[2]-b[2]))
}

func roundedMaximum(a, b geometry.Vector) float64 {
	return nearestWhole(max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2])))
}

// decimalDegrees converts DDD.MM. The degrees are truncated: the published optima depend on it.
func decimalDegrees(degreesAndMinutes float64) float64 {
	degrees := math.Trunc(degreesAndMinutes)
	return degrees + 5*(degreesAndMinutes-degrees)/3
}

// idealisedSphereKm takes latitude, then longitude. Its short π is part of the definition.
func idealisedSphereKm(a, b geometry.Vector) float64 {
	const pi, radiusKm = 3.141592, 6378.388
	radians := func(x float64) float64 { return pi * decimalDegrees(x) / 180 }
	latitudeA, latitudeB := radians(a[0]), radians(b[0])
	q1, q2, q3 := math.Cos(radians(a[1])-radians(b[1])), math.Cos(latitudeA-latitudeB), math.Cos(latitudeA+latitudeB)
	cosine := 0.5 * (float64((1+q1)*q2) - float64((1-q1)*q3))
	return math.Floor(float64(radiusKm*math.Acos(min(max(cosine, -1), 1))) + 1)
}
