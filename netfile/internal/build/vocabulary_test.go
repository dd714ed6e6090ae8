package build_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

// inEveryFormat writes one link with these names and values.
func inEveryFormat(fields ...string) map[string]string {
	var header, row, members, keys, data string
	for pair := range slices.Chunk(fields, 2) {
		header += "," + pair[0]
		row += "," + pair[1]
		members += fmt.Sprintf(", %q: %q", pair[0], pair[1])
		keys += fmt.Sprintf(" %s %q", strings.ReplaceAll(pair[0], " ", "_"), pair[1])
		data += fmt.Sprintf(`<data key=%q>%s</data>`, pair[0], pair[1])
	}
	var declared string
	for pair := range slices.Chunk(fields, 2) {
		declared += fmt.Sprintf(`<key id=%q/>`, pair[0])
	}
	return map[string]string{
		"csv":     "source,target" + header + "\na,b" + row + "\n",
		"json":    `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"` + members + `}]}`,
		"gml":     `graph [ node [ id "a" ] node [ id "b" ] edge [ source "a" target "b"` + keys + ` ] ]`,
		"graphml": `<graphml>` + declared + `<graph><node id="a"/><node id="b"/><edge source="a" target="b">` + data + `</edge></graph></graphml>`,
		"geojson": `{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": null, "properties": {"source": "a", "target": "b"` + members + `}}]}`,
	}
}

func readWithUnit(t *testing.T, text, unit string) *netfile.File {
	t.Helper()
	file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(text)}}, "net", netfile.Options{LengthUnit: unit})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestAFieldMeansTheSameInEveryFormat(t *testing.T) {
	for _, test := range []struct {
		fields              []string
		unit, want, warning string
	}{
		{[]string{"distance", "9"}, "", "9 9 0 0 []", ""},
		{[]string{"Length (km)", "9"}, "", "9 9 0 0 []", ""},
		{[]string{"length_m", "1500"}, "", "1.5 1.5 0 0 []", ""},
		{[]string{"Length (ft)", "5280"}, "", "1.609344 1.609344 0 0 []", ""},
		{[]string{"miles", "0.1"}, "", "0.1609344 0.1609344 0 0 []", ""},
		{[]string{"DistanceInMiles", "1", "cost", "2"}, "", "2 1.609344 0 0 []", ""},
		{[]string{"length", "10000000000000", "cost", "2"}, "mi", "2 16093440000000 0 0 []", ""},
		{[]string{"length_m", "1500", "km", "2"}, "", "2 2 0 0 []", ""},
		{[]string{"length", "1500", "length_unit", "Meters"}, "", "1.5 1.5 0 0 []", ""},
		{[]string{"length", "1500", "unit", "m"}, "", "1.5 1.5 0 0 []", ""},
		{[]string{"length", "1500", "unit", "7th"}, "", "1500 1500 0 0 []", ""},
		{[]string{"length", "1500"}, "m", "1.5 1.5 0 0 []", ""},
		{[]string{"length_ft", "10"}, "m", "0.003048 0.003048 0 0 []", "--length-unit m is not applied"},
		{[]string{"cost", "3"}, "m", "3 0 0 0 []", "--length-unit has no effect"},
		{[]string{"maxpaths", "2", "srlg", "x|y", "bandwidth", "40"}, "", "1 0 40 2 [x y]", ""},
		{[]string{"price", "4", "length", "9"}, "", "4 9 0 0 []", ""},
		{[]string{"metric", "4"}, "", "4 0 0 0 []", ""},
		{[]string{"igp_metric", "4", "length", "9"}, "", "9 9 0 0 []", `"igp_metric" is not read as the cost`},
		{[]string{"route_length", "4"}, "", "1 0 0 0 []", `"route_length" is not read as the cost`},
		{[]string{"weight", "1.0", "length", "9"}, "", "1 9 0 0 []", "use --cost length"},
	} {
		for format, text := range inEveryFormat(test.fields...) {
			t.Run(fmt.Sprint(format, test.fields), func(t *testing.T) {
				file := readWithUnit(t, text, test.unit)
				link := file.Network.Links[0]
				if got := fmt.Sprint(link.Cost, link.Length.Value, link.Capacity.Value, link.MaxPaths.Value, link.Groups); got != test.want {
					t.Errorf("got %s, want %s", got, test.want)
				}
				if got := strings.Join(file.Warnings, "\n"); !strings.Contains(got, test.warning) || test.warning == "" && got != "" {
					t.Errorf("got warnings %q, want %q", got, test.warning)
				}
			})
		}
	}
}

func TestMetricStaysAnAttribute(t *testing.T) {
	for format, text := range inEveryFormat("metric", "4") {
		got := readWithUnit(t, text, "").Network.Links[0].Attributes
		if !slices.Equal(got, []network.Attribute{{Name: "metric", Value: "4"}}) {
			t.Errorf("%s: got %v", format, got)
		}
	}
}

func TestDecommissionedLinksKeepTheirPositions(t *testing.T) {
	for text, want := range map[string]string{
		"source,target,Link Status\nx,y,Decommissioned\na,b,active\n":                                                                                     "a b | 2:a-b{Link Status=active}",
		`{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "gone", "status": "decommissioned"}, {"source": "a", "target": "b"}]}`: "a b | 2:a-b",
	} {
		net := readWithUnit(t, text, "").Network
		if got := readtest.Outline(net); got != want || !slices.Equal(net.Notes, []string{`Left out 1 decommissioned link: "1".`}) {
			t.Errorf("got %s and %q, want %s", got, net.Notes, want)
		}
	}
}

func TestOSMnxIsOnTheGlobeInMetres(t *testing.T) {
	net := readWithUnit(t, `<graphml><graph><data key="created_with">OSMnx 2.0.1</data><data key="crs">epsg:4326</data>
		<node id="1" x="7" y="50"/><node id="2" x="7.01" y="50"/>
		<edge source="1" target="2" length="812.5" geometry="LINESTRING (7.01 50, 7.005 50.001, 7 50)"/></graph></graphml>`, "").Network
	if got, want := readtest.RouteList(net), "1=0.8125/0.8125[{7 50} {7.005 50.001} {7.01 50}]"; got != want || !net.Geographic {
		t.Errorf("got %s, want %s on the globe", got, want)
	}
}
