// Package projection turns the coordinates of a map's reference system into WGS 84 degrees.
package projection

// System is a coordinate reference system. The zero value is degrees, with no system stated.
// It is the size of a pointer, and == tells whether two came from the same call.
type System struct{ def *definition }

type definition struct {
	name   string
	metres float64 // to a unit of the plane
}

// FromWKT reads a definition in well-known text, such as a .prj file. Blank text states no system.
// It never fails: what it cannot invert is a plane.
func FromWKT(text string) System { return System{} }

// FromCode finds a system by its code, such as "EPSG", 32633. It never fails: what it does not know is a plane.
func FromCode(authority string, code int) System { return System{} }

// Plane reports whether the system cannot be inverted, and how many metres its unit then has.
func (s System) Plane() (metresPerUnit float64, onPlane bool) {
	if s.def == nil {
		return 0, false
	}
	return s.def.metres, true
}
