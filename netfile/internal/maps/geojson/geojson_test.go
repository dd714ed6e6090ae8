package geojson_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

// geoMap puts feature i on line i + 1.
func geoMap(features ...string) readtest.Input {
	return readtest.Input{Net: `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",\n") + "]}"}
}

func geoFeature(kind, coordinates, properties string) string {
	outline := "null"
	if kind != "" {
		outline = fmt.Sprintf(`{"type": %q, "coordinates": [%s]}`, kind, coordinates)
	}
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": %s}`, properties, outline)
}

func geoPoint(coordinates, properties string) string {
	return geoFeature("Point", coordinates, properties)
}

func geoLine(coordinates, properties string) string {
	return geoFeature("LineString", coordinates, properties)
}

func readMap(t *testing.T, in readtest.Input, options netfile.Options) (*netfile.File, error) {
	t.Helper()
	return netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(in.Net)}}, "net", options)
}

var pointA, pointB = geoPoint("0,0", `"id": "a"`), geoPoint("1,0,35", `"id": "b"`)

func TestGeoJSONJoinsLines(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"by id, whatever the positions", geoMap(geoLine("[5,5],[6,6]", `"source": "b", "target": "a", "owner": "x"`), pointA, pointB), "a b | 1:b-a{owner=x}", []string{"net:1: the node that is named lies far away from 2"}},
		{"by name", geoMap(geoPoint("0,0", `"id": 7, "name": "Ulm"`), pointB, geoLine("[0,0],[1,0]", `"source": "Ulm", "target": "b"`)), "7(Ulm) b | 1:7-b", nil},
		{"by id, with no points", geoMap(geoLine("[0,0],[1,0]", `"source": 1, "target": 2`), geoLine("[2,0],[1,0]", `"source": 2, "target": 3`)), "1 2 3 | 1:1-2 2:2-3", nil},
		{"unknown ids", geoMap(pointA, geoLine("[0,0],[1,0]", `"source": "A", "target": "z"`)), "a z | 1:a-z", []string{`net:2: no point has 2 ids that lines name ("A", "z")`}},
		{"ids that are no nodes", geoMap(geoLine("[0,0],[1,0]", `"source": "s", "target": "t"`), geoLine("[1,0],[2,0]", `"source": "s", "target": "t"`)),
			"s t | 1:s-t 2:s-t", []string{`net:2: the node that is named lies far away from 2 line ends ("s", "t")`}},
		{"synonyms", geoMap(geoPoint("0,0", `"Site ID": "a"`), pointB, geoLine("[5,5],[6,6]", `"source": "survey", "FROM": "b", "to_node": "a", "link_id": "k", "built": 1999`)),
			"a b | k:b-a{source_property=survey built=1999}", []string{"net:3: the node that is named lies far away from 2"}},
		{"a source that credits the data", geoMap(pointA, pointB, geoLine("[0,0],[1,0]", `"source": "survey"`)), "a b | 1:a-b{source_property=survey}", nil},
		{"to the nearest point", geoMap(pointA, geoPoint("0.00008,0", `"id": "c"`), pointB, geoLine("[0.00005,0],[1,0]", ""), geoLine("[0,0],[1,0]", "")), "a c b | 1:c-b 2.1:a-c 2.2:c-b", nil},
		{"end to end", geoMap(geoPoint("0,0", `"name": "n1"`), geoLine("[0,0],[1,0]", ""), geoLine("[1.00008,0],[2,0]", "")), "n1(n1) n2 n3 | 1:n1-n2 2:n2-n3", nil},
		{"across the antimeridian", geoMap(geoLine("[179,0],[179.99997,0]", ""), geoLine("[-179.99997,0],[-179,0]", "")), "n1 n2 n3 | 1:n1-n2 2:n2-n3", nil},
		{"at a pole", geoMap(geoLine("[0,89],[0,90]", ""), geoLine("[120,90],[120,89]", "")), "n1 n2 n3 | 1:n1-n2 2:n2-n3", nil},
		{"past 180", geoMap(geoPoint("-179,0", `"id": "w"`), geoLine("[179,0],[181,0]", "")), "w n1 | 1:n1-w", []string{"net:2: longitudes beyond 180 in 1 feature"}},
		{"near miss", geoMap(pointA, pointB, geoLine("[0,0],[0.9997,0]", "")), "a b n1 | 1:a-n1",
			[]string{`net:3: lines nearly meet a line or a site in 1 place: "n1" at (0.99970, 0.00000) is 34 m from "b"; to join them, use --snap 34`}},
		{"a line through a point", geoMap(pointB, geoLine("[0,0],[1,0],[2,0]", "")), "b n1 n2 | 1.1:n1-b 1.2:b-n2", nil},
		{"repeated names and several points", geoMap(geoPoint("0,0", `"name": "x"`), geoPoint("1,0", `"name": "x", "lat": 3`), geoFeature("MultiPoint", "[2,0],[3,0]", `"id": "m"`)), "n1(x) n2(x) m.1 m.2", nil},
		{"skipped", geoMap(pointA, geoFeature("Polygon", "[[0,0],[1,0],[1,1],[0,0]]", ""), geoFeature("", "", "")), "a", []string{`net:2: skipped 2 features with a geometry of "Polygon", "null"`}},
		{"a bare geometry", readtest.Input{Net: `{"coordinates": [[0,0],[1,0]], "type": "LineString"}`}, "n1 n2 | 1:n1-n2", nil},
		{"a lone feature", readtest.Input{Net: `{"type": "Feature", "id": 9, "properties": null, "geometry": {"type": "GeometryCollection", "geometries": [{"type": "LineString", "coordinates": [[0,0],[1,0]]}]}}`}, "n1 n2 | 9:n1-n2", nil},
	})
}

func TestGeoJSONRoutesAndLengths(t *testing.T) {
	readtest.CheckReadings(t, readtest.RouteList, []readtest.Reading{
		{"measured and turned", geoMap(pointA, pointB, geoLine("[1,0],[2,0],[0,0]", `"source": "a", "target": "b"`)), "1=333.585/333.585[{0 0} {2 0} {1 0}]", nil},
		{"given", geoMap(geoLine("[0,0],[1,0]", `"length": 120, "cost": 7`)), "1=7/120[{0 0} {1 0}]", nil},
		{"given by synonyms", geoMap(geoLine("[0,0],[1,0]", `"length_m": 5, "length_km": 120, "Price": 7`)), "1=7/120[{0 0} {1 0}]{length_m=5 length_km=120}", nil},
		{"given in metres", geoMap(geoLine("[0,0],[1,0]", `"length": 111195`)), "1=111195/111195[{0 0} {1 0}]", []string{"net:1: the length of 1 link"}},
		{"schematic", geoMap(pointA, pointB, geoLine("[0,0],[1,0]", `"source": "a", "target": "b", "cost": 2, "schematic": true`)), "1=2/none[]", nil},
		{"cut at the antimeridian", geoMap(geoFeature("MultiLineString", "[[179,0],[180,0]],[[-180,0],[-179,0]]", "")), "1=222.39/222.39[{179 0} {180 0} {-180 0} {-179 0}]", nil},
		{"parts of one link", geoMap(geoFeature("MultiLineString", "[[1,0],[0,0]],[[3,0],[2,0]]", `"source": "a", "target": "b"`)), "1=222.39/222.39[{0 0} {1 0} {2 0} {3 0}]", []string{"net:1: the gaps between the parts of 1 feature"}},
		{"parts as links", geoMap(geoFeature("MultiLineString", "[[0,0],[1,0]],[[1,0],[3,0]]", `"id": "m", "cost": 10`)),
			"m.1=3.333/111.195[{0 0} {1 0}] m.2=6.667/222.39[{1 0} {3 0}]", []string{`net:1: each part of 1 feature ("m") is a link`}},
	})
}

var mapWithoutGeometry = `{"demands": [{"source": "a", "target": "b", "demand": 2.5}], "directed": true, "name": "flat", "features": [` +
	geoFeature("", "", `"source": "a", "target": "b", "cost": 4`) + "," + geoFeature("", "", `"id": "a", "x": 500, "y": 1`) + "," +
	geoFeature("", "", `"id": "b", "terminal": true`) + `], "type": "FeatureCollection"}`

func TestGeoJSONWithoutGeometry(t *testing.T) {
	readtest.CheckReadings(t, func(net *network.Network) string {
		return net.Name + ": " + readtest.Outline(net) + "; " + readtest.PriceList(net)
	},
		[]readtest.Reading{{"foreign members", readtest.Input{Net: mapWithoutGeometry}, "flat: a b* | 1:a-b | a>b=2.5; 1=4 a@500,1 arcs", nil}})
}

func TestGeoJSONRefusals(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{geoMap(pointA, geoPoint("530000,180000", "")), "net:2: the position 530000, 180000 is not in degrees; correct it"},
		{geoMap(geoPoint("35,139", "")), "net:1: the position 35, 139 has a latitude beyond 90"},
		{geoMap(geoPoint("35", "")), `net:1: the position "35", "" is not two numbers`},
		{geoMap(geoLine("[0,0]", "")), "net:1: this line has only one position"},
		{geoMap(geoLine("[[0,0],[1,1]]", "")), "net:1: the coordinates are nested too deep"},
		{geoMap(`{"geometry": {"type": "Point"}}`), "net:1: this geometry lacks"},
		{geoMap(geoLine("[0,0],[1,0]", `"cost": 1`), geoLine("[1,0],[2,0]", `"cost": null`)), `net:2: link "2" has no "cost"`},
		{geoMap(), "net: this map has no points or lines"},
		{readtest.Input{Net: pointA + "\n," + pointB}, `net:2: found ",{`},
		{readtest.Input{Net: `{"type": "FeatureCollection"}`}, `net: this JSON has no list "features"`},
		{geoMap(`{"geometry": ` + strings.Repeat(`{"geometries": [`, 60)), "net:1: values are nested more than"},
		{geoMap(geoFeature("MultiPoint", strings.Repeat("[0,0],", 2000)+"[0,0]", strings.Repeat(`"k": 1,`, 2000)+`"k": 1`)), "net:1: this feature has too many parts"},
	})
}

func TestSnapOption(t *testing.T) {
	in := geoMap(pointA, pointB, geoLine("[0,0],[0.9997,0]", ""))
	for snap, want := range map[float64]string{33: "a b n1 | 1:a-n1", 34: "a b | 1:a-b", math.Inf(1): "a b | 1:a-b"} {
		if file, err := readMap(t, in, netfile.Options{Snap: snap}); err != nil || readtest.Outline(file.Network) != want {
			t.Errorf("snap %v: got %+v, %v; want %s", snap, file, err, want)
		}
	}
	for _, snap := range []float64{-1, math.NaN()} {
		if _, err := readMap(t, in, netfile.Options{Snap: snap}); err == nil || !strings.Contains(err.Error(), "--snap") {
			t.Errorf("snap %v: got %v", snap, err)
		}
	}
}

func TestEndsSnapToTheNearestOfManyPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	somewhere := func() string {
		return fmt.Sprintf("%v,%v", math.Remainder(179+2*random.Float64(), 360), 60+random.Float64())
	}
	var features []string
	for range 400 {
		features = append(features, geoPoint(somewhere(), ""), geoLine("["+somewhere()+"],["+somewhere()+"]", ""))
	}
	file, err := readMap(t, geoMap(features...), netfile.Options{Snap: 1e5, NoSplit: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, link := range file.Network.Links {
		chosen := network.GreatCircleKm(link.Route[0], file.Network.Nodes[link.Source].Position.Value)
		for _, node := range file.Network.Nodes {
			if network.GreatCircleKm(link.Route[0], node.Position.Value).Cmp(chosen) < 0 {
				t.Fatalf("link %s starts nearer to %s than to its source", link.ID, node.ID)
			}
		}
	}
}

func TestMapDetectorsLeaveOtherJSON(t *testing.T) {
	text := `{"type": "mesh", "links": [{"source": 1, "target": 1, "spans": [3], "networks": []}], "nodes": [{"id": 1, "type": "FeatureCollection"}]}`
	if file, err := readMap(t, readtest.Input{Net: text}, netfile.Options{}); err != nil || file.Format != "node-link" {
		t.Errorf("got %+v, %v", file, err)
	}
}

func BenchmarkGeoJSON(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			features := make([]string, count)
			for i := range features {
				x, y := i/2%1000, i/2000
				features[i] = geoLine(fmt.Sprintf("[%de-2,%de-2],[%de-2,%de-2]", x, y, x+i%2, y+1-i%2), "")
			}
			in := geoMap(features...)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := in.Read(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func FuzzGeoJSON(f *testing.F) {
	f.Add(mapWithoutGeometry)
	for _, reading := range systemReadings {
		f.Add(reading.Net)
	}
	f.Add(geoMap(pointA, pointB, geoLine("[0,0],[0.9997,0]", `"length": 3`), geoLine("[1,0],[181,2]", `"source": "b", "target": "c", "schematic": true`)).Net)
	f.Add(geoMap(geoFeature("MultiLineString", "[[0,0],[1,0]],[[1,0],[180,0]],[[-180,0],[3,3]]", `"id": "m", "cost": 9e17`), geoFeature("MultiPoint", "[0,0],[1,0]", `"name": "p"`)).Net)
	f.Fuzz(func(t *testing.T, net string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net})
	})
}
