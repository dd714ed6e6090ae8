package projection

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var everyCode = flag.Bool("every-code", false, "compare every projected system of the registry with PROJ")

func metresOff(lon, lat, wantLon, wantLat float64) float64 {
	return math.Hypot(math.Remainder(lon-wantLon, 360)*math.Cos(wantLat*degree), lat-wantLat) * degree * wgs84.radius
}

// withoutShift leaves the system's own degrees, from Greenwich.
func withoutShift(s System) System {
	def := *s.def
	def.datum.shift = helmert{}
	return System{&def}
}

// The values are the worked examples of IOGP's Guidance Note 7-2.
func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		code           int
		x, y, lon, lat float64
	}{
		{27700, 577274.99, 69740.50, 0.5, 50.5},
		{32040, 2963503.91, 254759.80, -96, 28.5},
		{24200, 255966.58, 142493.51, -(76 + 56.0/60 + 37.26/3600), 17 + 55.0/60 + 55.8/3600},
		{3002, 5009726.58, 569150.82, 120, -3},
		{3388, 165704.29, 5171848.07, 53, 53},
		{3857, -11169055.58, 2800000, -(100 + 20.0/60), 24 + 22.0/60 + 54.433/3600},
	} {
		lon, lat := withoutShift(FromCode("EPSG", c.code)).Invert(c.x, c.y)
		if !(metresOff(lon, lat, c.lon, c.lat) < 0.03) {
			t.Errorf("EPSG:%d: got %v, %v, want %v, %v", c.code, lon, lat, c.lon, c.lat)
		}
	}
}

func run(t *testing.T, input string, command ...string) string {
	t.Helper()
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skip("PROJ's programs are not installed")
	}
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Stdin = strings.NewReader(input)
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v", command, err)
	}
	return strings.TrimSpace(string(output))
}

// compareWithProj has PROJ take a point to WGS 84 by the given definition, and compares each system's answer.
func compareWithProj(t *testing.T, definition string, x, y, tolerance float64, systems map[string]System) {
	t.Helper()
	command := slices.Concat([]string{"cs2cs", "-f", "%.10f"}, strings.Fields(definition), []string{"+to", "+proj=longlat", "+datum=WGS84"})
	want := strings.Fields(run(t, fmt.Sprintf("%f %f\n", x, y), command...))
	for dialect, system := range systems {
		lon, lat := system.Invert(x, y)
		if off := metresOff(lon, lat, number(want[0]), number(want[1])); !(off < tolerance) {
			t.Errorf("%s, %s: got %v, %v, which is %.3f m from %v", system.Name(), dialect, lon, lat, off, want)
		}
	}
}

func TestEachDialectAgreesWithProj(t *testing.T) {
	for _, c := range []struct {
		code  string
		x, y  float64
		shift string // where PROJ would take a grid or none
	}{
		{code: "EPSG:32733", x: 166000, y: 8100000},
		{code: "EPSG:2193", x: 1750000, y: 5900000}, // north first
		{code: "EPSG:2048", x: 53000, y: 3755000},   // south-orientated
		{code: "EPSG:2263", x: 1010000, y: 210000},  // US survey feet
		{code: "EPSG:2222", x: 760000, y: 480000},   // feet
		{"ESRI:102718", 1010000, 210000, "0,0,0"},
		{code: "EPSG:3112", x: 1500000, y: -3900000}, // a southern cone
		{code: "EPSG:5070", x: -2000000, y: 2500000},
		{code: "EPSG:3577", x: 1500000, y: -3900000},
		{code: "EPSG:3395", x: 1500000, y: 7000000},
		{code: "EPSG:3994", x: 6000000, y: -3900000},
		{code: "EPSG:3857", x: 1500000, y: 7000000},
		{code: "ESRI:102113", x: 1500000, y: 7000000},
		{"EPSG:7405", 530000, 180000, "446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"}, // with heights
		{"EPSG:31370", 150000, 170000, "-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747"},
		{"EPSG:27572", 700000, 2400000, "-168,-60,320"}, // grads from Paris
		{"EPSG:2100", 480000, 4200000, "-199.87,74.79,246.62"},
		{"EPSG:4230", 2.5, 41, "-87,-98,-121"},
	} {
		t.Run(c.code, func(t *testing.T) {
			systems := map[string]System{"code": FromName(c.code)}
			for _, dialect := range []string{"WKT1:ESRI", "WKT1:GDAL", "WKT2:2015", "WKT2:2019"} {
				text := run(t, "", "projinfo", "-q", "-o", dialect, c.code)
				systems[dialect] = FromWKT(text)
				systems[dialect+" in lower case"] = FromWKT(strings.ToLower(text))
			}
			definition := run(t, "", "projinfo", "-q", "-o", "PROJ", c.code)
			if c.shift != "" {
				definition = "+towgs84=" + c.shift + " " + definition
				systems["bound"] = FromWKT(run(t, "", "projinfo", "-q", "-o", "WKT2:2019", definition))
				systems["TOWGS84"] = FromWKT(run(t, "", "projinfo", "-q", "-o", "WKT1:GDAL", definition))
			}
			compareWithProj(t, strings.ReplaceAll(definition, "+datum=NAD83", "+ellps=GRS80"), c.x, c.y, 0.01, systems)
		})
	}
}

// Each row must make a system. A sample of the projected ones is compared with PROJ, 50 km from the origin.
func TestRegistry(t *testing.T) {
	inverted := 0
	for _, key := range slices.Sorted(maps.Keys(registry().rows)) {
		if key == "" || key[0] == 'D' {
			continue
		}
		name := key[:4] + ":" + key[4:]
		system := FromName(name)
		if !system.is(projected) {
			continue
		}
		inverted++
		cells := strings.Split(registry().rows[key], "\t")
		if len(cells) < 5 || inverted%400 != 0 && !*everyCode {
			continue
		}
		var by conversion
		for parameter := range strings.FieldsSeq(cells[4]) {
			code, value, _ := strings.Cut(parameter, "=")
			by.set(code, number(value), degree, 1)
		}
		t.Run(name, func(t *testing.T) {
			x := (by.easting + 30000) / system.def.unit
			y := (by.northing + 40000) / system.def.unit
			words := slices.DeleteFunc(strings.Fields(run(t, "", "projinfo", "-q", "-o", "PROJ", name)), func(word string) bool {
				return strings.HasPrefix(word, "+towgs84") || strings.HasPrefix(word, "+nadgrids")
			})
			definition := strings.NewReplacer("+datum=NAD83", "+ellps=GRS80", "+datum=NAD27", "+ellps=clrk66").Replace(strings.Join(words, " "))
			if definition == "" || strings.Contains(definition, "+k=-1") {
				t.Skip("PROJ cannot invert this one")
			}
			compareWithProj(t, definition, x, y, 0.03, map[string]System{"code": withoutShift(system)})
		})
	}
	if inverted < 7000 {
		t.Errorf("only %d systems are inverted", inverted)
	}
}

func TestNames(t *testing.T) {
	for _, name := range []string{
		"EPSG:25832", "epsg:25832", "25832", "+init=epsg:25832", "EPSG:25832+5783", "urn:ogc:def:crs:EPSG::25832",
		"urn:x-ogc:def:crs:EPSG:6.6:25832", "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783",
		"http://www.opengis.net/def/crs/EPSG/0/25832", "http://www.opengis.net/gml/srs/epsg.xml#25832",
		"http://spatialreference.org/ref/epsg/25832/proj4/",
	} {
		if got := FromName(name).Name(); got != "ETRS89 / UTM zone 32N (EPSG:25832)" {
			t.Errorf("%s: got %q", name, got)
		}
	}
	for _, name := range []string{"", "urn:ogc:def:crs:OGC:1.3:CRS84", "OGC:CRS84h", "WGS 84", "EPSG:4326", "EPSG:4979", "EPSG:4269", "EPSG:4258", "EPSG:4283"} {
		system := FromName(name)
		if lon, lat := system.Invert(7.1, 50.7); !system.Geographic() || lon != 7.1 || lat != 50.7 || system.Note() != "" {
			t.Errorf("%s: got %v, %v and the note %q", name, lon, lat, system.Note())
		}
	}
}

const localDatum = `GEOGCS["x",DATUM["Ours",SPHEROID["Bessel",6377397.155,299.1528128]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`

func TestWhatIsNotInverted(t *testing.T) {
	for _, c := range []struct {
		name   string
		metres float64
		note   string
	}{
		{"EPSG:28992", 1, "on the plane, in metres"},
		{`LOCAL_CS["Campus",UNIT["Foot",0.3048]]`, 0.3048, "on the plane, in feet"},
		{`PROJCS["Flat cone",` + localDatum + `,PROJECTION["Albers"],UNIT["km",1000]]`, 1000, "units of 1000 m"},
		{`PROJCS["Turned",` + localDatum + `,PROJECTION["Mercator"],PARAMETER["Rotation",3],UNIT["m",1]]`, 1, "on the plane"},
		{localDatum, 0, "no shift of its datum"},
		{"EPSG:999999", 1, ""},
		{`PROJCS["Cut short",GEOGCS[`, 1, ""},
	} {
		system := FromName(c.name)
		metres, _ := system.Plane()
		if metres != c.metres || !strings.Contains(system.Note(), c.note) || system.Recognised() != (c.note != "") {
			t.Errorf("%s: got a unit of %v m and the note %q", c.name, metres, system.Note())
		}
	}
}

func TestFarPositionsAreNowhere(t *testing.T) {
	for _, code := range []int{32633, 3857, 5070} {
		if lon, lat := FromCode("EPSG", code).Invert(5e8, 5e6); !math.IsNaN(lon + lat) {
			t.Errorf("EPSG:%d: got %v, %v", code, lon, lat)
		}
	}
}

func FuzzFromName(f *testing.F) {
	f.Add("urn:ogc:def:crs:EPSG::27700")
	f.Add(`PROJCS["a",` + localDatum + `,PROJECTION["Lambert_Conformal_Conic"],PARAMETER["Standard_Parallel_1",40],UNIT["m",1]]`)
	f.Add(`BOUNDCRS[SOURCECRS[` + localDatum + `],TARGETCRS[GEOGCRS["WGS 84"]],ABRIDGEDTRANSFORMATION[PARAMETER["x",1],PARAMETER["y",2],PARAMETER["z",3]]]`)
	f.Fuzz(func(t *testing.T, text string) {
		system := FromName(text)
		if metres, onPlane := system.Plane(); onPlane && !isSize(metres) {
			t.Errorf("a unit of %v m", metres)
		}
		if lon, _ := system.Invert(10, 20); system.is(projected) && math.Abs(lon) > 180 {
			t.Errorf("a longitude of %v", lon)
		}
	})
}
