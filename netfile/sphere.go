package netfile

import (
	"math"

	"github.com/backhoe/backhoe/network"
)

const earthRadiusMetres = 6_371_008.8 // the mean, as in network.GreatCircleKm

// vector is a place in metres from the Earth's centre, where neither the antimeridian nor a pole is special.
type vector [3]float64

func inSpace(p network.Point) vector {
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	return vector{earthRadiusMetres * cosLat * cosLon, earthRadiusMetres * cosLat * sinLon, earthRadiusMetres * sinLat}
}

func (v vector) squaredDistance(w vector) float64 {
	x, y, z := v[0]-w[0], v[1]-w[1], v[2]-w[2]
	return x*x + y*y + z*z
}

// arcMetres turns a squared straight distance into one over the surface.
func arcMetres(squaredChord float64) float64 {
	return 2 * earthRadiusMetres * math.Asin(min(math.Sqrt(squaredChord)/(2*earthRadiusMetres), 1))
}

func chordMetres(arc float64) float64 {
	return 2 * earthRadiusMetres * math.Sin(min(arc/(2*earthRadiusMetres), math.Pi/2))
}

func metresApart(a, b network.Point) float64 {
	return arcMetres(inSpace(a).squaredDistance(inSpace(b)))
}
