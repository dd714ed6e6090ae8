package projection

import (
	"cmp"
	"math"
)

type method uint8

const (
	otherMethod method = iota
	transverseMercator
	southOrientated // Transverse Mercator, counting west and south
	lambertConic
	albers
	mercator
	webMercator // the formulas of a sphere, on the latitudes of the ellipsoid
)

// conversion is a method with its parameters, in radians and metres.
type conversion struct {
	method            method
	lat, lon          float64   // of the origin
	easting, northing float64   // of the origin
	scale             float64   // 0 for 1
	parallels         []float64 // where the scale is true
}

// inverse takes metres to radians, or to NaN.
type inverse func(x, y float64) (lon, lat float64)

// inverseOn returns nil for another method, or for parameters that make no projection.
func (c conversion) inverseOn(e ellipsoid) inverse {
	c.scale = cmp.Or(c.scale, 1)
	var fromOrigin inverse
	switch c.method {
	case transverseMercator:
		fromOrigin = c.transverseMercator(e)
	case southOrientated:
		c.scale = -c.scale
		fromOrigin = c.transverseMercator(e)
	case lambertConic:
		fromOrigin = c.lambertConic(e)
	case albers:
		fromOrigin = c.albers(e)
	case mercator:
		fromOrigin = c.mercator(e)
	case webMercator:
		fromOrigin = c.mercator(ellipsoid{radius: e.radius})
	case otherMethod:
		return nil
	}
	if lon, lat := fromOrigin(0, 0); math.IsNaN(lon + lat) {
		return nil
	}
	return func(x, y float64) (float64, float64) {
		lon, lat := fromOrigin(x-c.easting, y-c.northing)
		if math.Abs(lon) > 2*math.Pi { // web maps run on past the antimeridian, but not twice round
			return math.NaN(), math.NaN()
		}
		return c.lon + lon, lat
	}
}

// transverseMercator uses Krüger's series to the fourth order, which is right to a millimetre within 5,000 km of the meridian.
func (c conversion) transverseMercator(e ellipsoid) inverse {
	n := e.thirdFlattening()
	forward := [4]float64{
		n * (1.0/2 + n*(-2.0/3+n*(5.0/16+n*41/180))),
		n * n * (13.0/48 + n*(-3.0/5+n*557/1440)),
		n * n * n * (61.0/240 - n*103/140),
		n * n * n * n * 49561 / 161280,
	}
	backward := [4]float64{
		-n * (1.0/2 + n*(-2.0/3+n*(37.0/96-n/360))),
		-n * n * (1.0/48 + n*(1.0/15-n*437/1440)),
		-n * n * n * (17.0/480 - n*37/840),
		-n * n * n * n * 4397 / 161280,
	}
	radius := c.scale * e.radius / (1 + n) * (1 + n*n/4 + n*n*n*n/64)
	conformalOrigin := math.Atan(math.Sinh(e.isometric(c.lat)))
	origin := real(addSines(complex(conformalOrigin, 0), forward))
	return func(x, y float64) (float64, float64) {
		north := y/radius + origin
		east := x / radius
		if math.Abs(east) > 1.5 || math.Abs(north) > 2 { // the series fail, or the pole is far behind
			return math.NaN(), math.NaN()
		}
		onSphere := addSines(complex(north, east), backward)
		sin, cos := math.Sincos(real(onSphere))
		sinh := math.Sinh(imag(onSphere))
		return math.Atan2(sinh, cos), e.fromConformal(math.Atan2(sin, math.Hypot(sinh, cos)))
	}
}

func (c conversion) mercator(e ellipsoid) inverse {
	radius := c.scale * e.radius
	if len(c.parallels) > 0 {
		radius = e.parallelRadius(c.parallels[0])
	}
	return func(x, y float64) (float64, float64) { return x / radius, e.fromIsometric(y / radius) }
}

// standardParallels are equal where a cone only touches the globe.
func (c conversion) standardParallels() (first, second float64) {
	if len(c.parallels) == 0 {
		return c.lat, c.lat
	}
	return c.parallels[0], c.parallels[len(c.parallels)-1]
}

// aroundApex gives a point's longitude and its distance from the apex of a cone. Distances have the sign of cone,
// which is the share of a circle that the unrolled cone covers.
func aroundApex(x, belowApex, cone float64) (lon, distance float64) {
	sign := math.Copysign(1, cone)
	return math.Atan2(sign*x, sign*belowApex) / cone, sign * math.Hypot(x, belowApex)
}

func (c conversion) lambertConic(e ellipsoid) inverse {
	first, second := c.standardParallels()
	firstIsometric := e.isometric(first)
	cone := math.Sin(first)
	if math.Abs(first-second) > 1e-9 {
		cone = math.Log(e.parallelRadius(first)/e.parallelRadius(second)) / (e.isometric(second) - firstIsometric)
	}
	toFirst := c.scale * e.parallelRadius(first) / cone
	toOrigin := toFirst * math.Exp(cone*(firstIsometric-e.isometric(c.lat)))
	if math.Abs(c.lat) > math.Pi/2-1e-9 {
		toOrigin = 0
	}
	return func(x, y float64) (float64, float64) {
		lon, distance := aroundApex(x, toOrigin-y, cone)
		return lon, e.fromIsometric(firstIsometric - math.Log(distance/toFirst)/cone)
	}
}

func (c conversion) albers(e ellipsoid) inverse {
	e2 := e.squaredEccentricity()
	// area is that between the equator and a parallel, over π.
	area := func(lat float64) float64 {
		sin := math.Sin(lat)
		if e2 == 0 {
			return 2 * sin * e.radius * e.radius
		}
		return (1 - e2) * (sin/(1-e2*sin*sin) + math.Atanh(math.Sqrt(e2)*sin)/math.Sqrt(e2)) * e.radius * e.radius
	}
	first, second := c.standardParallels()
	firstSquared := math.Pow(e.parallelRadius(first), 2)
	cone := math.Sin(first)
	if math.Abs(first-second) > 1e-9 {
		cone = (firstSquared - math.Pow(e.parallelRadius(second), 2)) / (area(second) - area(first))
	}
	constant := firstSquared + cone*area(first)
	toOrigin := math.Sqrt(constant-cone*area(c.lat)) / cone
	hemisphere := area(math.Pi / 2)
	fromAuthalic := [4]float64{e2 * (1.0/3 + e2*(31.0/180+e2*517/5040)), e2 * e2 * (23.0/360 + e2*251/3780), e2 * e2 * e2 * 761 / 45360}
	return func(x, y float64) (float64, float64) {
		lon, distance := aroundApex(x, toOrigin-y, cone)
		authalic := math.Asin((constant - distance*distance*cone*cone) / cone / hemisphere)
		return lon, real(addSines(complex(authalic, 0), fromAuthalic))
	}
}
