package projection

import (
	"math"
	"strings"
)

// FromWKT reads a definition in well-known text, such as a .prj file: version 1 of Esri or the OGC, or version 2.
// Blank text states no system. It never fails: what it cannot invert is a plane, and what it cannot read is Unrecognised.
func FromWKT(text string) System {
	text = strings.TrimSpace(strings.TrimPrefix(text, "\uFEFF"))
	if text == "" {
		return System{}
	}
	text = text[:min(len(text), mostTextBytes)]
	root, _ := parseElement(text, 0)
	if root == nil {
		return Unrecognised(strings.ToValidUTF8(text[:min(len(text), 40)], ""))
	}
	return systemOf(root, nil)
}

// systemOf takes the transformation that a BOUNDCRS around the system gives, or nil.
func systemOf(e, bound *element) System {
	switch e.keyword {
	case "BOUNDCRS", "SOURCECRS", "COMPD_CS", "COMPOUNDCRS":
		if target := plainName(e.child("TARGETCRS").child("GEOGCRS", "GEODCRS").name()); target == "wgs84" {
			bound = e.child("ABRIDGEDTRANSFORMATION")
		}
		if len(e.children) > 0 {
			return systemOf(e.children[0], bound)
		}
	case "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS":
		if plainName(e.child("CS").name()) != "cartesian" {
			return newGeographic(e.name(), datumOf(e, bound), e.unit(degree)/degree)
		}
	case "PROJCS", "PROJCRS", "PROJECTEDCRS":
		base := e.child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS")
		return newProjected(e.name(), datumOf(base, bound), e.unit(0), conversionOf(e, base))
	case "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS":
		return newProjected(e.name(), datum{}, e.unit(0), conversion{})
	}
	return Unrecognised(e.keyword + " " + e.name())
}

func datumOf(system, bound *element) datum {
	given := system.child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE")
	shape := given.child("SPHEROID", "ELLIPSOID")
	found := datum{ellipsoid: newEllipsoid(shape.number(1)*shape.unit(1), shape.number(2))}

	meridian := system.child("PRIMEM", "PRIMEMERIDIAN")
	found.meridian = meridian.number(1) * meridian.unit(degree) / degree
	// Writers of version 1 give degrees, or against their custom but by the standard, the system's grads.
	if plainName(meridian.name()) == "paris" {
		found.meridian = 2.33722917
	}

	name := plainDatumName(given.name())
	switch {
	case given.child("TOWGS84") != nil:
		for i := range found.shift {
			found.shift[i] = given.child("TOWGS84").number(i)
		}
	case boundShift(bound) != helmert{}:
		found.shift = boundShift(bound)
	case name != "wgs1984" && !strings.HasPrefix(name, "worldgeodeticsystem1984"): // spares most files the table
		known := registeredDatum(registry().datumsByName[name])
		if math.Abs(known.radius-found.radius) < 1 {
			found.shift = known.shift
		}
	}
	return found
}

// boundShift reads an abridged transformation, whose scale is a ratio. It is zero for any but Helmert's.
func boundShift(transformation *element) (shift helmert) {
	parameters := transformation.all("PARAMETER")
	if len(parameters) != 3 && len(parameters) != len(shift) {
		return shift
	}
	for i, parameter := range parameters {
		shift[i] = parameter.number(1)
	}
	if shift[6] != 0 {
		shift[6] = (shift[6] - 1) * 1e6
	}
	if strings.HasPrefix(plainName(transformation.child("METHOD").name()), "coordinateframe") {
		for i := 3; i < 6; i++ {
			shift[i] = -shift[i]
		}
	}
	return shift
}

func conversionOf(system, base *element) conversion {
	holder := system.child("CONVERSION")
	if holder == nil {
		holder = system
	}
	by := conversion{method: methodNamed(holder.child("PROJECTION", "METHOD").name())}
	for _, parameter := range holder.all("PARAMETER") {
		by.set(parameter.name(), parameter.number(1), parameter.unit(base.unit(degree)), parameter.unit(system.unit(1)))
	}
	onSphere := strings.Contains(system.child("EXTENSION").value(1), "+b=6378137 ")
	if by.method == mercator && (onSphere || namesWebMercator(system.name()) || isWebMercator(int(system.child("AUTHORITY").number(1)))) {
		by.method = webMercator
	}
	if by.method == mercator && by.parallels == nil && by.lat != 0 {
		by.parallels = []float64{by.lat} // as GDAL reads it
	}

	reversed := 0
	for _, axis := range system.all("AXIS") {
		if direction := plainName(axis.value(1)); direction == "west" || direction == "south" {
			reversed++
		}
	}
	switch {
	case reversed == 2 && by.method == transverseMercator && by.easting == 0 && by.northing == 0 && by.scale >= 0:
		by.method = southOrientated
	case reversed > 0 && by.method != southOrientated:
		by.method = otherMethod
	}
	return by
}
