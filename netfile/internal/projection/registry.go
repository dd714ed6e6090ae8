package projection

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:generate sh -c "sqlite3 -bail -readonly /usr/share/proj/proj.db < registry.sql | gzip -9n > registry.tsv.gz"

// packedRegistry has values from the EPSG Geodetic Parameter Dataset, which IOGP owns, and from Esri. registry.sql lists its columns.
//
//go:embed registry.tsv.gz
var packedRegistry []byte

type registryIndex struct {
	rows         map[string]string // by key, without it
	datumsByName map[string]string // keys, by plainName
}

var registry = sync.OnceValue(func() registryIndex {
	// The tests read every row, so unpacking cannot fail.
	unpacked, _ := gzip.NewReader(bytes.NewReader(packedRegistry))
	text, _ := io.ReadAll(unpacked)
	index := registryIndex{map[string]string{}, map[string]string{}}
	for line := range strings.SplitSeq(string(text), "\n") {
		key, row, _ := strings.Cut(line, "\t")
		index.rows[key] = row
		datumKey, isDatum := strings.CutPrefix(key, "D")
		if !isDatum {
			continue
		}
		cells := strings.Split(row, "\t")
		for name := range strings.SplitSeq(cells[0]+"|"+cells[5], "|") {
			if plain := plainDatumName(name); plain != "" && index.datumsByName[plain] == "" {
				index.datumsByName[plain] = datumKey
			}
		}
	}
	return index
})

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64) // what is missing is 0
	return value
}

// registeredDatum returns one that is not valid for an unknown key.
func registeredDatum(key string) datum {
	cells := strings.Split(registry().rows["D"+key], "\t")
	if len(cells) == 1 {
		return datum{}
	}
	found := datum{ellipsoid: newEllipsoid(number(cells[1]), number(cells[2])), meridian: number(cells[3])}
	for i, term := range strings.Fields(cells[4]) {
		found.shift[i] = number(term)
	}
	return found
}

func registered(key, label string) (System, bool) {
	row, found := registry().rows[key]
	if !found {
		return System{}, false
	}
	if strings.HasPrefix(row, "PROJCS[") {
		return FromWKT(row), true
	}
	cells := strings.Split(row, "\t")
	if len(cells) == 1 {
		return registered(row, label)
	}
	name := cells[0] + " (" + label + ")"
	on := registeredDatum(cells[1])
	if cells[3] == "0" {
		return newGeographic(name, on, number(cells[2])), true
	}
	by := conversion{method: methodNamed(cells[3])}
	for parameter := range strings.FieldsSeq(cells[4]) {
		code, value, _ := strings.Cut(parameter, "=")
		by.set(code, number(value), degree, 1)
	}
	return newProjected(name, on, number(cells[2]), by), true
}

func isWebMercator(code int) bool {
	return slices.Contains([]int{3857, 3785, 900913, 102100, 102113, 41001}, code)
}

// FromCode finds a system by its code, such as "EPSG", 32633. It never fails: what it does not know is Unrecognised.
// Files confuse the codes of EPSG and Esri, which hardly overlap, so either name finds both.
func FromCode(authority string, code int) System {
	authority = strings.ToUpper(authority)
	label := authority + ":" + strconv.Itoa(code)
	switch {
	case authority != "EPSG" && authority != "ESRI" && authority != "OSGEO":
		return Unrecognised(label)
	case code == 4326: // the usual two need no table
		return newGeographic("WGS 84", datum{ellipsoid: wgs84}, 1)
	case isWebMercator(code):
		return newProjected("Web Mercator ("+label+")", datum{ellipsoid: wgs84}, 1, conversion{method: webMercator})
	}
	for _, owner := range []string{authority, "EPSG", "ESRI"} {
		if system, found := registered(owner+strconv.Itoa(code), label); found {
			return system
		}
	}
	return Unrecognised(label)
}

// codeInName passes over a version, as in urn:ogc:def:crs:EPSG:6.6:3857 and …/def/crs/EPSG/0/3857.
var codeInName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(epsg|esri|osgeo)(?:\.xml#|[:/][\d.]*[:/]|[:/ _=]\s*)(\d+)`)
})

// FromName takes a code such as "EPSG:3857" or "3857", a URN or an address that holds one, or well-known text.
// Blank text states no system.
func FromName(name string) System {
	if strings.Contains(name, "[") || strings.TrimSpace(name) == "" {
		return FromWKT(name)
	}
	name = name[:min(len(name), 200)]
	if code, err := strconv.Atoi(name); err == nil {
		return FromCode("EPSG", code)
	}
	if match := codeInName().FindStringSubmatch(name); match != nil {
		code, _ := strconv.Atoi(match[2]) // one that overflows is unknown
		return FromCode(match[1], code)
	}
	switch plain := strings.TrimSuffix(plainName(name), "h"); {
	case strings.HasSuffix(plain, "crs84") || plain == "wgs84":
		return FromCode("EPSG", 4326)
	case strings.HasSuffix(plain, "crs83"):
		return FromCode("EPSG", 4269)
	case strings.HasSuffix(plain, "crs27"):
		return FromCode("EPSG", 4267)
	}
	return Unrecognised(name)
}
