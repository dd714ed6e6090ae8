// Package projection turns the coordinates of a map's reference system into WGS 84 degrees.
//
// The formulas are from IOGP's Guidance Note 7-2, "Coordinate Conversions and Transformations including Formulas",
// Snyder, "Map Projections: A Working Manual", and Karney, "Transverse Mercator with an accuracy of a few nanometers".
package projection

import (
	"fmt"
	"math"
)

const degree = math.Pi / 180

// System is a coordinate reference system. The zero value is degrees, with no system stated.
// Positions are always east first, as map files hold them whatever order a definition gives its axes.
type System struct{ def *definition }

type kind uint8

const (
	geographic kind = iota
	projected
	plane        // the unit is known, but not the way back to the globe
	unrecognised // a plane whose unit is taken for a metre
)

type definition struct {
	kind    kind
	name    string
	unit    float64 // in degrees if the system is geographic, else in metres
	datum   datum
	inverse inverse // if it is projected
}

func newGeographic(name string, on datum, degrees float64) System {
	if math.Abs(degrees-1) < 1e-6 { // definitions round the size of a degree
		degrees = 1
	}
	if !on.valid() || !isSize(degrees) {
		return Unrecognised(name)
	}
	return System{&definition{kind: geographic, name: name, unit: degrees, datum: on}}
}

func newProjected(name string, on datum, metres float64, by conversion) System {
	if !isSize(metres) {
		return Unrecognised(name)
	}
	def := &definition{kind: plane, name: name, unit: metres, datum: on}
	if on.valid() {
		def.inverse = by.inverseOn(on.ellipsoid)
	}
	if def.inverse != nil {
		def.kind = projected
	}
	return System{def}
}

func isSize(unit float64) bool { return unit > 1e-9 && unit < 1e6 }

// Unrecognised is a plane whose unit is taken for a metre. The name is empty if the file states no system.
func Unrecognised(name string) System {
	return System{&definition{kind: unrecognised, name: name, unit: 1}}
}

func (s System) is(k kind) bool { return s.def != nil && s.def.kind == k }

// Name is empty if no system is stated.
func (s System) Name() string {
	if s.def == nil {
		return ""
	}
	return s.def.name
}

// Geographic reports whether the coordinates are angles.
func (s System) Geographic() bool { return s.def == nil || s.is(geographic) }

// Recognised is false if not even the unit is known.
func (s System) Recognised() bool { return !s.is(unrecognised) }

// Plane reports whether the system cannot be inverted, and how many metres its unit then has.
func (s System) Plane() (metresPerUnit float64, onPlane bool) {
	if s.is(plane) || s.is(unrecognised) {
		return s.def.unit, true
	}
	return 0, false
}

// Invert returns WGS 84 degrees, or on a plane what it is given. It returns NaN for a position that is nowhere in a
// projection. It leaves the caller to check the range of geographic coordinates.
func (s System) Invert(x, y float64) (lon, lat float64) {
	def := s.def
	switch {
	case s.is(projected):
		lon, lat = def.inverse(x*def.unit, y*def.unit)
		lon, lat = def.datum.toWGS84(lon/degree, lat/degree)
		return math.Remainder(lon, 360), lat
	case s.is(geographic) && math.Abs(x*def.unit) <= 360 && math.Abs(y*def.unit) <= 90:
		return def.datum.toWGS84(x*def.unit, y*def.unit)
	}
	return x, y
}

// Note says what Invert does, or is empty if that is nothing worth a word.
func (s System) Note() string {
	def := s.def
	switch {
	case def == nil || def.kind == unrecognised:
		return ""
	case def.kind == plane:
		return fmt.Sprintf("The map's system, %.80q, is not one that can be turned into degrees, so it is read on the plane, in %s; lengths are in km.", def.name, unitName(def.unit))
	case def.datum.shift == helmert{} && !def.datum.isCentred():
		return fmt.Sprintf("Positions are read from %.80q with no shift of its datum, as none is known: they may lie some hundred metres off those of another file.", def.name)
	case def.datum.shift != helmert{}:
		return fmt.Sprintf("Positions are converted from %.80q to WGS 84, with a shift of datum that may be some metres off.", def.name)
	case def.kind == projected || def.unit != 1 || def.datum.meridian != 0:
		return fmt.Sprintf("Positions are converted from %.80q to WGS 84.", def.name)
	}
	return ""
}

func unitName(metres float64) string {
	switch {
	case metres == 1:
		return "metres"
	case math.Abs(metres-0.3048) < 1e-5:
		return "feet"
	}
	return fmt.Sprintf("units of %.6g m", metres)
}
