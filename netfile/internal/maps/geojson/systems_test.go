package geojson_test

import (
	"fmt"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func inSystem(crs, coordinates string) readtest.Input {
	return readtest.Input{Net: `{"features": [` + geoLine(coordinates, "") + `], "crs": ` + crs + `, "type": "FeatureCollection"}`}
}

// lengthsAndNotes gives the start of each note.
func lengthsAndNotes(net *network.Network) string {
	lengths := readtest.Joined(net.Links, func(link network.Link) string { return link.Length.Value.String() })
	return fmt.Sprintf("%s %v %.42q", lengths, net.Geographic, net.Notes)
}

const (
	// One degree east at 60° north, which Web Mercator draws twice as long as it is.
	mercatorLine = "[0, 8399737.89], [111319.49, 8399737.89]"
	inverted     = `55.597 true ["Positions are converted from \"Web Mercator"]`
)

var systemReadings = []readtest.Reading{
	{"by name", inSystem(`{"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}`, mercatorLine), inverted, nil},
	{"by code", inSystem(`{"type": "EPSG", "properties": {"code": 900913}}`, mercatorLine), inverted, nil},
	{"by link", inSystem(`{"type": "link", "properties": {"href": "http://example.com/ref/epsg/3857/proj4/", "type": "proj4"}}`, mercatorLine), inverted, nil},
	{"as text", inSystem(`"ESRI:102100"`, mercatorLine), inverted, nil},
	{"in the geometry", geoMap(`{"properties": {"crs": "EPSG:4326"}, "geometry": {"type": "LineString", "coordinates": [` + mercatorLine + `], "crs": "EPSG:3857"}}`), inverted, nil},
	{"null", inSystem("null", "[0, 60], [1, 60]"), "55.597 true []", nil},
	{"small", inSystem(`"EPSG:3857"`, "[10, 10], [80, 20]"), `0.071 true ["Positions are converted from \"Web Mercator"]`, []string{`net:1: the map is read in "Web Mercator`}},
	{"mislabelled degrees", inSystem(`"EPSG:3857"`, "[0, 60], [1, 60]"), "55.597 true []", []string{`net:1: the map says that it is in "Web Mercator`}},
	{"degrees under an unknown name", inSystem(`"ours"`, "[0.5, 0], [30.5, 0]"), "3335.852 true []", []string{`net:1: the map says that it is in "ours"`}},
	{"a plane", inSystem(`"EPSG:28992"`, "[150000, 400000], [153000, 404000]"), `5 false ["The map's system, \"Amersfoort / RD New (EP"]`, nil},
	{"a plane in feet", inSystem(`"LOCAL_CS[\"Campus\",UNIT[\"Foot\",0.3048]]"`, "[0, 0], [3000, 4000]"), `1.524 false ["The map's system, \"Campus\", is not one tha"]`, nil},
	{"an unknown code", inSystem(`"EPSG:999999"`, "[0, 0], [3000, 4000]"), `5 false ["The map's system, \"EPSG:999999\", is unknow"]`, []string{`net:1: the system "EPSG:999999" is unknown`}},
	{"not degrees", inSystem(`"CRS84"`, "[150000, 400000], [153000, 404000]"), `5 false ["The map is read on the plane, taking its u"]`, []string{"net:1: the positions are not degrees"}},
	{"a sequence", readtest.Input{Net: "\x1e" + geoLine("[0, 0], [1, 0]", "") + "\n\x1e" + geoLine("[1, 0], [3e0, 0]", "") + "\n"}, "111.195 222.39 true []", nil},
}

func TestSystems(t *testing.T) { readtest.CheckReadings(t, lengthsAndNotes, systemReadings) }

func TestSystemRefusals(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{inSystem(`"EPSG:32633"`, "[5e8, 0], [0, 0]"), "net:1: the position 500000000, 0 is outside the map's system"},
		{inSystem(`"EPSG:28992"`, "[1e200, 0], [0, 0]"), "net:1: the position 1e+200, 0 is on no map"},
		{geoMap(pointA, `{"crs": "EPSG:28992", "geometry": {"type": "Point", "coordinates": [1e5, 4e5]}}`), `net:2: this feature is in "Amersfoort`},
		{geoMap(geoPoint("1e5, 4e5", ""), `{"crs": "EPSG:3857", "geometry": {"type": "Point", "coordinates": [1e5, 4e5]}}`), "net:1: the position 100000, 400000 is not in degrees"},
	})
}
