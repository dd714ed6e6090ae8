package layers_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// inventedMap is a ring that is drawn through two of its sites, a chord, and a spur, near a place.
func inventedMap(lon, lat float64) (sites, cables []string) {
	corners := map[rune][2]float64{'A': {0, 0}, 'B': {0.1, 0.01}, 'C': {0.11, 0.1}, 'D': {0.01, 0.12}, 'E': {0.2, 0.15}}
	position := func(site rune) string { return fmt.Sprintf("[%.5f, %.5f]", lon+corners[site][0], lat+corners[site][1]) }
	feature := func(properties, kind, coordinates string) string {
		return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, properties, kind, coordinates)
	}
	for _, site := range "ABCDE" {
		sites = append(sites, feature(fmt.Sprintf(`"name": "%c-Süd"`, site), "Point", position(site)))
	}
	for _, route := range []string{"ABC", "CDA", "AC", "CE"} {
		var positions []string
		for _, site := range route {
			positions = append(positions, position(site))
		}
		properties := fmt.Sprintf(`"id": %q, "vulnerable": %t, "capacity": 2.5`, route, route != "CE")
		cables = append(cables, feature(properties, "LineString", "["+strings.Join(positions, ", ")+"]"))
	}
	return sites, cables
}

// outcome is a network's links and cheapest design, by the names of sites, and that design's cost.
func outcome(t *testing.T, path string) (text string, cost float64) {
	t.Helper()
	file, err := netfile.Read(t.Context(), path, netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net := file.Network
	answer, err := design.Solve(t.Context(), net, design.Options{Failures: 1})
	if err != nil || answer.Objective == nil {
		t.Fatal(path, answer, err)
	}
	var links []string
	for _, link := range net.Links {
		built := slices.Contains(answer.Links, link.ID)
		links = append(links, fmt.Sprintln(link.ID, describe(net, link.Source), describe(net, link.Target), link.Safe, link.Capacity.Value, built))
	}
	slices.Sort(links)
	return fmt.Sprintln(len(net.Nodes), net.Geographic, answer.Status, links), answer.Objective.Float64()
}

// describe rounds to about a kilometre, since a national grid has a datum of its own.
func describe(net *network.Network, node int) string {
	at := net.Nodes[node].Position.Value
	return fmt.Sprintf("%s(%.2f %.2f)", net.Nodes[node].ID, at.X, at.Y)
}

func TestEveryFormatAndProjectionOfGDALGivesOneAnswer(t *testing.T) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		t.Skip("ogr2ogr is not installed")
	}
	projected := []string{"map.geojson", "cables.shp", "map.shp.zip", "map.gpkg"}
	for _, test := range []struct {
		name, system string
		lon, lat     float64
		outputs      []string
	}{
		{"degrees", "EPSG:4326", 9, 48, append([]string{"map.kml", "map.kmz", "map.csv"}, projected...)},
		{"UTM", "EPSG:32733", 14, -9, projected},
		{"Web Mercator", "EPSG:3857", 18, 59, projected},
		{"British National Grid", "EPSG:27700", -2, 53, projected},
		{"state plane in feet", "EPSG:2263", -73.8, 40.7, projected},
		{"Albers", "EPSG:5070", -100, 40, projected},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			sources := t.TempDir()
			sites, cables := inventedMap(test.lon, test.lat)
			for name, features := range map[string][]string{"sites": sites, "cables": cables, "all": slices.Concat(sites, cables)} {
				text := `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",") + "]}"
				if err := os.WriteFile(filepath.Join(sources, name+".json"), []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			want, wantCost := outcome(t, filepath.Join(sources, "all.json"))
			if strings.Count(want, "true\n") != 5 {
				t.Fatalf("the design is not the ring and the spur: %s", want)
			}
			for _, name := range test.outputs {
				got, cost := outcome(t, export(t, sources, name, test.system))
				if got != want || math.Abs(cost/wantCost-1) > 2e-4 {
					t.Errorf("%s: got %v for %swant %v for %s", name, cost, got, wantCost, want)
				}
			}
		})
	}
}

func export(t *testing.T, sources, name, system string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	run := func(output, layer string, options ...string) {
		arguments := append([]string{"-t_srs", system, output, filepath.Join(sources, layer+".json")}, options...)
		if text, err := exec.CommandContext(t.Context(), "ogr2ogr", arguments...).CombinedOutput(); err != nil {
			t.Fatalf("%q: %v\n%s", arguments, err, text)
		}
	}
	switch name {
	case "cables.shp":
		run(path, "cables")
		run(filepath.Join(filepath.Dir(path), "sites.shp"), "sites")
	case "map.shp.zip", "map.gpkg":
		run(path, "cables")
		run(path, "sites", "-update")
	case "map.kml":
		run(path, "all", "-f", "KML")
	case "map.kmz":
		run(path, "all", "-f", "LIBKML")
	case "map.csv":
		run(path, "all", "-lco", "GEOMETRY=AS_WKT")
	default:
		run(path, "all")
	}
	return path
}
