package esri_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func routes(net *network.Network) string {
	return readtest.Outline(net) + "; " + readtest.Joined(net.Links, func(link network.Link) string { return fmt.Sprintf("%.4f", link.Route) })
}

func text(json string) readtest.Input { return readtest.Input{Net: json} }

const (
	line         = `{"attributes": {}, "geometry": {"paths": [[[0, 0], [1, 0]]]}}`
	mercatorLine = `{"geometry": {"paths": [[[0, 0], [111319.49, 0]]]}}`
	oneDegree    = "n1 n2 | 1:n1-n2; [{0.0000 0.0000} {1.0000 0.0000}]"
)

var readings = []readtest.Reading{
	{"only features", text(`{"features": [` + line + `]}`), oneDegree, nil},
	{"heights and measures", text(`{"hasZ": true, "hasM": true, "features": [{"geometry": {"paths": [[[0, 0, 5, null], [1, 0, 5, 2]]]}}]}`), oneDegree, nil},
	{"the system last", text(`{"features": [` + mercatorLine + `], "spatialReference": {"wkid": 7, "latestWkid": 3857}}`), oneDegree, nil},
	{"the system in the geometry", text(`{"spatialReference": {"wkid": 4326}, "features": [{"geometry": {"paths": [[[0, 0], [111319.49, 0]]], "spatialReference": {"wkid": 102100}}}]}`), oneDegree, nil},
	{"a bare geometry", text(`{"paths": [[[0, 0], [1, 0]]], "spatialReference": {"wkid": 4326}}`), oneDegree, nil},
	{"a bare list", text(`[` + line + `]`), oneDegree, nil},
	{"a geometry with a type", text(`{"features": [{"geometry": {"type": "polyline", "paths": [[[0, 0], [1, 0]]]}}]}`), oneDegree, nil},
	{"a task's result", text(`{"results": [{"paramName": "out", "value": {"geometryType": "esriGeometryPolyline", "spatialReference": {"wkid": "102100"}, "features": [` + mercatorLine + `]}}]}`), oneDegree, nil},
	{"found features", text(`{"results": [{"value": "x", "geometryType": "esriGeometryPolyline", "geometry": {"paths": [[[0, 0], [111319.49, 0]]], "spatialReference": {"wkid": 102100}}}]}`), oneDegree, nil},
	{"a stray click", text(`{"features": [` + line + `, {"geometry": {"paths": [[[5, 5]]]}}]}`), oneDegree, []string{"net:1: skipped 1 feature"}},
	{"quantised", text(`{"features": [{"geometry": {"paths": [[[2, 4], [2, 0], [0, -1]]]}}], "transform": {"originPosition": "upperLeft", "scale": [0.5, 0.25, 0, 0], "translate": [-1, 1, 0, 0]}}`),
		"n1 n2 | 1:n1-n2; [{0.0000 0.0000} {1.0000 0.0000} {1.0000 0.2500}]", nil},
	{"curves", text(`{"features": [{"attributes": {"id": "k"}, "geometry": {"curvePaths": [[[0, 0], {"c": [[2, 0], [1, 1]]}, {"b": [[3, 0], [9, 9], [8, 8]]}]]}}]}`),
		"n1 n2 | k:n1-n2; [{0.0000 0.0000} {1.0000 1.0000} {2.0000 0.0000} {3.0000 0.0000}]", []string{`net:1: the curves of 1 feature ("k")`}},
	{"cut short", text(`{"features": [` + line + `], "exceededTransferLimit": true}`), oneDegree, []string{"net: the server sent only some"}},
	{"the last of the pages is whole", text(`{"features": [` + line + `], "exceededTransferLimit": true}` + "\n" + `{"features": []}`), oneDegree, nil},
	{"points", text(`{"features": [{"attributes": {"id": "a"}, "geometry": {"x": 0, "y": 0, "z": 1}}, {"attributes": {"id": "e"}, "geometry": {"x": "NaN", "y": "NaN"}},
		{"attributes": {"id": "m"}, "geometry": {"points": [[1, 0], [2, 0]]}}, {"geometry": {"rings": [[[0, 0], [1, 1], [0, 0]]]}}]}`), "a e m.1 m.2; ", []string{`net:2: skipped 1 feature with a geometry of "Polygon"`}},
	{"aliases and coded statuses", text(`{"fields": [{"name": "F1", "alias": "Link ID"}, {"name": "F2", "alias": "Owner"},
		{"name": "ST", "alias": "Status", "domain": {"codedValues": [{"name": "Live", "code": 1}, {"name": "Decommissioned", "code": 2}]}}], "features": [
		{"attributes": {"F1": "k", "F2": "x", "ST": 1}, "geometry": {"paths": [[[0, 0], [1, 0]]]}}, {"attributes": {"F1": "l", "ST": 2}, "geometry": {"paths": [[[0, 0], [1, 0]]]}}]}`),
		"n1 n2 | k:n1-n2{F2=x Status=Live}; [{0.0000 0.0000} {1.0000 0.0000}]", nil},
	{"a web map", text(`{"operationalLayers": [{"url": "https://example.com/0"}, {"featureCollection": {"layers": [
		{"featureSet": {"features": [` + mercatorLine + `]}, "layerDefinition": {"extent": {"spatialReference": {"wkid": 102100}}}}]}}]}`), oneDegree, []string{"net:1: the file only links to 1 layer"}},
	{"GeoJSON from ArcGIS", text(`{"geometryType": "esriGeometryPolyline", "properties": {"exceededTransferLimit": true}, "features": [
		{"geometry": {"coordinates": [[0, 0], [1, 0]], "type": "LineString"}}], "type": "FeatureCollection"}`), oneDegree, []string{"net: the server sent only some"}},
}

func TestReadings(t *testing.T) { readtest.CheckReadings(t, routes, readings) }

func TestRefusals(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{text(`{"error": {"code": 499, "message": "Token Required"}}`), `net:1: this is not a map but a server's error, "Token Required"`},
		{text(`{"type": "Feature Layer", "geometryType": "esriGeometryPolyline", "fields": []}`), "net:1: this Esri JSON has no features"},
		{text(`{"geometryType": "esriGeometryPolyline", "features": []}`), "net: this map has no points or lines"},
		{text(`{"transform": {}, "features": [` + line + `]}`), `net:1: this "transform" has no "scale"`},
		{text(`{"features": [` + line + `, {"geometry": {"x": 1}}]}`), `net:1: the position "1", "" is not two numbers`},
		{text(`{"features": [` + line), "net:1: the JSON ends"},
		{text(strings.Repeat(`{"featureSet": `, 20) + "{}" + strings.Repeat("}", 20)), "net:1: layers are nested more than 8 deep"},
	})
}

func FuzzEsriJSON(f *testing.F) {
	for _, reading := range readings {
		f.Add(reading.Net)
	}
	f.Fuzz(func(t *testing.T, json string) { readtest.CheckOutcome(t, text(json)) })
}
