package projection

import "math"

type ellipsoid struct {
	radius     float64 // at the equator, in metres
	flattening float64
}

var wgs84 = ellipsoid{6378137, 1 / 298.257223563}

// newEllipsoid takes an inverse flattening of 0 for a sphere.
func newEllipsoid(radius, inverseFlattening float64) ellipsoid {
	if inverseFlattening == 0 {
		return ellipsoid{radius, 0}
	}
	return ellipsoid{radius, 1 / inverseFlattening}
}

// valid is true only of something like the Earth.
func (e ellipsoid) valid() bool {
	return e.radius > 6.3e6 && e.radius < 6.5e6 && e.flattening >= 0 && e.flattening < 0.01
}

func (e ellipsoid) squaredEccentricity() float64 { return e.flattening * (2 - e.flattening) }

func (e ellipsoid) thirdFlattening() float64 { return e.flattening / (2 - e.flattening) }

// parallelRadius is in metres.
func (e ellipsoid) parallelRadius(lat float64) float64 {
	sin, cos := math.Sincos(lat)
	return e.radius * cos / math.Sqrt(1-e.squaredEccentricity()*sin*sin)
}

// isometric is the northing of a latitude on a Mercator map of radius 1.
func (e ellipsoid) isometric(lat float64) float64 {
	eccentricity := math.Sqrt(e.squaredEccentricity())
	return math.Asinh(math.Tan(lat)) - eccentricity*math.Atanh(eccentricity*math.Sin(lat))
}

// fromConformal is the latitude that has this conformal latitude.
func (e ellipsoid) fromConformal(conformal float64) float64 {
	n := e.thirdFlattening()
	terms := [4]float64{
		n * (2 + n*(-2.0/3+n*(-2+n*116/45))),
		n * n * (7.0/3 + n*(-8.0/5-n*227/45)),
		n * n * n * (56.0/15 - n*136/35),
		n * n * n * n * 4279 / 630,
	}
	return real(addSines(complex(conformal, 0), terms))
}

func (e ellipsoid) fromIsometric(isometric float64) float64 {
	return e.fromConformal(math.Atan(math.Sinh(isometric)))
}

// addSines is z + terms[0] sin 2z + terms[1] sin 4z + …, by Clenshaw's recurrence.
func addSines(z complex128, terms [4]float64) complex128 {
	sin, cos := math.Sincos(2 * real(z))
	growth := math.Exp(2 * imag(z))
	sinh := (growth - 1/growth) / 2
	cosh := (growth + 1/growth) / 2
	twiceCosine := complex(2*cos*cosh, -2*sin*sinh)
	var sum, previous complex128
	for i := len(terms) - 1; i >= 0; i-- {
		sum, previous = complex(terms[i], 0)+twiceCosine*sum-previous, sum
	}
	return z + sum*complex(sin*cosh, cos*sinh)
}

// helmert is a shift as TOWGS84 gives it: three translations in metres, three rotations of the
// position vector in seconds of arc, and a change of scale in parts per million.
type helmert [7]float64

type datum struct {
	ellipsoid
	meridian float64 // degrees east of Greenwich
	shift    helmert
}

// isCentred takes a datum with the radius of WGS 84 for a modern one, which lies within a metre or two of it.
func (d *datum) isCentred() bool { return d.radius == wgs84.radius }

// toWGS84 takes and gives degrees, at height 0.
func (d *datum) toWGS84(lon, lat float64) (float64, float64) {
	lon += d.meridian
	if d.shift == (helmert{}) {
		return lon, lat
	}
	sinLat, cosLat := math.Sincos(lat * degree)
	sinLon, cosLon := math.Sincos(lon * degree)
	normal := d.radius / math.Sqrt(1-d.squaredEccentricity()*sinLat*sinLat)
	x, y, z := d.shift.apply(normal*cosLat*cosLon, normal*cosLat*sinLon, normal*(1-d.squaredEccentricity())*sinLat)
	// The first guess is exact on the ellipsoid. One step takes out the height that the shift gives.
	e2, fromAxis := wgs84.squaredEccentricity(), math.Hypot(x, y)
	sinLat = z / math.Hypot(z, (1-e2)*fromAxis)
	lat = math.Atan2(z+e2*wgs84.radius*sinLat/math.Sqrt(1-e2*sinLat*sinLat), fromAxis)
	return math.Atan2(y, x) / degree, lat / degree
}

func (h *helmert) apply(x, y, z float64) (float64, float64, float64) {
	const second = degree / 3600
	aboutX, aboutY, aboutZ := h[3]*second, h[4]*second, h[5]*second
	scale := 1 + h[6]/1e6
	return h[0] + scale*(x-aboutZ*y+aboutY*z),
		h[1] + scale*(y+aboutZ*x-aboutX*z),
		h[2] + scale*(z-aboutY*x+aboutX*y)
}
