package geometry

import "math"

// EarthRadius is the mean one, in metres.
const EarthRadius = 6_371_008.8

// Degrees is a longitude and a latitude. It is an alias so that a network.Point passes for one.
type Degrees = struct{ X, Y float64 }

// InDegrees reports whether p is in the range of longitudes and latitudes. NaN is not.
func InDegrees(p Degrees) bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// OnGlobe returns a place in metres from the Earth's centre.
func OnGlobe(p Degrees) Vector {
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	return Vector{EarthRadius * cosLat * cosLon, EarthRadius * cosLat * sinLon, EarthRadius * sinLat}
}

// ArcMetres turns a squared straight distance into one over the surface.
func ArcMetres(squaredChord float64) float64 {
	return 2 * EarthRadius * math.Asin(min(math.Sqrt(squaredChord)/(2*EarthRadius), 1))
}

// ChordMetres turns a distance over the surface into a straight one.
func ChordMetres(arc float64) float64 {
	return 2 * EarthRadius * math.Sin(min(arc/(2*EarthRadius), math.Pi/2))
}

// MetresApart is the great-circle distance.
func MetresApart(a, b Degrees) float64 { return ArcMetres(OnGlobe(a).SquaredDistance(OnGlobe(b))) }
