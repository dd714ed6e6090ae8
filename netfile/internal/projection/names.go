package projection

import (
	"strings"
	"unicode"
)

// plainName keeps only letters and digits, in lower case, since each dialect spaces its names in its own way.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// plainDatumName also drops the "D_" that Esri puts first.
func plainDatumName(name string) string {
	return plainName(strings.TrimPrefix(strings.ToLower(name), "d_"))
}

// methodNamed takes a name in any dialect, or an EPSG code.
func methodNamed(name string) method {
	switch plainName(name) {
	case "9807", "transversemercator", "gausskruger", "transversemercatorcomplex":
		return transverseMercator
	case "9808", "transversemercatorsouthorientated", "transversemercatorsouthoriented":
		return southOrientated
	case "9801", "9802", "lambertconformalconic", "lambertconformalconic1sp", "lambertconformalconic2sp",
		"lambertconicconformal1sp", "lambertconicconformal2sp":
		return lambertConic
	case "9822", "albers", "albersconicequalarea", "albersequalarea", "albersequalareaconic":
		return albers
	case "9804", "9805", "mercator", "mercator1sp", "mercator2sp", "mercatorvarianta", "mercatorvariantb":
		return mercator
	case "1024", "mercatorauxiliarysphere", "popularvisualisationpseudomercator", "mercator1spspherical":
		return webMercator
	}
	return otherMethod
}

// set takes a parameter by its name in any dialect, or by its EPSG code, with the sizes of its possible units.
func (c *conversion) set(name string, value, radians, metres float64) {
	switch plainName(name) {
	case "8801", "8821", "latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin":
		c.lat = value * radians
	case "8802", "8822", "centralmeridian", "longitudeofcenter", "longitudeoforigin", "longitudeofnaturalorigin", "longitudeoffalseorigin":
		c.lon = value * radians
	case "8823", "8824", "standardparallel1", "standardparallel2", "latitudeof1ststandardparallel", "latitudeof2ndstandardparallel":
		c.parallels = append(c.parallels, value*radians)
	case "8805", "scalefactor", "scalefactoratnaturalorigin":
		c.scale = value
	case "8806", "8826", "falseeasting", "eastingatfalseorigin":
		c.easting = value * metres
	case "8807", "8827", "falsenorthing", "northingatfalseorigin":
		c.northing = value * metres
	default:
		// An unknown parameter may change everything. Esri's Auxiliary_Sphere_Type is 0 in Web Mercator.
		if value != 0 {
			c.method = otherMethod
		}
	}
}

// namesWebMercator is for WKT 1, which has no method for it and so tells it from Mercator only by name.
func namesWebMercator(name string) bool {
	plain := plainName(name)
	for _, word := range []string{"pseudomercator", "webmercator", "sphericalmercator", "google", "popularvisuali"} {
		if strings.Contains(plain, word) {
			return true
		}
	}
	return false
}
