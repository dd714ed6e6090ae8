package ofds_test

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

// A chain a, b, c, whose first span is drawn backwards, and a dead span to the dead node d.
const (
	recipeNodes = `{"type": "FeatureCollection", "features": [
{"properties": {"network": "Net", "identifier": "a", "name": "Ash (old)", "status": null}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
{"properties": {"network": "Net", "identifier": "b"}, "geometry": {"type": "Point", "coordinates": [1, 0]}},
{"properties": {"network": "Net", "identifier": "c"}, "geometry": {"type": "Point", "coordinates": [2, 0]}},
{"properties": {"network": "Net", "identifier": "d", "status": "decommissioned"}, "geometry": null}]}`
	recipeSpans = `{"type": "Feature", "properties": {"network": "Net", "identifier": "s", "status": "operational", "start": "Ash (old) (a)", "end": "b (b)"}, "geometry": {"type": "LineString", "coordinates": [[1, 0], [0, 0]]}}
{"type": "Feature", "properties": {"network": "Net", "identifier": "t", "status": "planned", "start": "b (b)", "end": " (c)"}, "geometry": {"type": "LineString", "coordinates": [[1, 0], [2, 0]]}}
{"type": "Feature", "properties": {"network": "Net", "identifier": "u", "status": "Decommissioned", "start": "c (c)", "end": "d (d)"}, "geometry": null}`

	nodeLines = `{"id": "a", "name": "Ash (old)", "location": {"type": "Point", "coordinates": [0, 0]}}
{"id": "b", "location": {"type": "Point", "coordinates": [1, 0]}}
{"id": "c", "location": {"type": "Point", "coordinates": [2, 0]}}
{"id": "d", "status": "decommissioned"}`
	spanLines = `{"id": "s", "status": "operational", "start": "a", "end": "b", "route": {"type": "LineString", "coordinates": [[1, 0], [0, 0]]}}
{"id": "t", "status": "planned", "start": "b", "end": "c", "route": {"type": "LineString", "coordinates": [[1, 0], [2, 0]]}}
{"id": "u", "status": "decommissioned", "start": "c", "end": "d"}`
)

func TestLaterFormsAgree(t *testing.T) {
	files := []string{"nodes.geojson", recipeNodes, "spans.geojson", recipeSpans, "nodes.jsonl", nodeLines, "spans.jsonl", spanLines}
	const want = "a(Ash (old)) b c | s:a-b{status=operational} t:b-c{status=planned}; true false"
	wantNotes := []string{`Left out 1 decommissioned node: "d".`, `Left out 1 decommissioned link: "u".`}
	for i := 0; i < len(files); i += 2 {
		file, err := readFolder(t, files[i], files...)
		if err != nil {
			t.Fatal(err)
		}
		net := file.Network
		if got := readtest.Outline(net) + "; " + builtLinks(net); got != want || !slices.Equal(net.Notes, wantNotes) || len(file.Warnings) > 0 {
			t.Errorf("%s: got %s, notes %q, warnings %q", files[i], got, net.Notes, file.Warnings)
		}
	}
}

func TestDereferencedSpansPlaceTheirNodes(t *testing.T) {
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"alone", readtest.Input{Net: recipeSpans}, "s=111.195{status=operational} t=111.195{status=planned} a@0,0 b@1,0 c@2,0 degrees", []string{"net: the nodes are those that the spans embed"}},
	})
}

func TestNetworksOneOnEachLine(t *testing.T) {
	one := strings.ReplaceAll(fibreSpans(`"id": "s", "existing": true`).Net, "\n", "")
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"two", readtest.Input{Net: one + "\n" + one + "\n"}, "1:a 1:b 2:a 2:b | 1:s:1:a-1:b 2:s:2:a-2:b", []string{"net: 2 networks are read side by side"}},
	})
}

func TestDecommissionedNodeInUseIsKept(t *testing.T) {
	text := strings.Replace(fibreSpans(`"existing": true`).Net, `"id": "a"`, `"id": "a", "status": "decommissioned"`, 1)
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"kept", readtest.Input{Net: text}, "a{status=decommissioned} b | 1:a-b", []string{`net:1: kept 1 decommissioned node ("a")`}},
	})
}

func TestFibreLengthInMetres(t *testing.T) {
	for _, test := range []struct {
		length, unit, want string
		warns              bool
	}{{"120000", "", "120000", true}, {"120000", "m", "120", false}, {"120", "", "120", false}} {
		spans := `{"id": "s", "status": "planned", "start": "a", "end": "b", "fibreLength": ` + test.length + "}"
		folder := fstest.MapFS{"nodes": {Data: []byte(nodeLines)}, "spans": {Data: []byte(spans)}}
		file, err := netfile.ReadFS(t.Context(), folder, "spans", netfile.Options{LengthUnit: test.unit})
		if err != nil {
			t.Fatal(err)
		}
		lengths := readtest.Joined(file.Network.Links, func(link network.Link) string { return link.Length.Value.String() })
		if warns := strings.Contains(strings.Join(file.Warnings, ""), "--length-unit m"); lengths != test.want || warns != test.warns {
			t.Errorf("%+v: got %s and %q", test, lengths, file.Warnings)
		}
	}
}
