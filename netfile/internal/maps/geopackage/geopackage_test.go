package geopackage_test

import (
	_ "embed"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

//go:embed testdata/sample.gpkg
var sample string

func TestEveryRowIsReadAndNoViewRuns(t *testing.T) {
	files := fstest.MapFS{"a.gpkg": {Data: []byte(sample)}, "a.gpkg-wal": {Data: []byte("edits")}}
	file, err := netfile.ReadFS(t.Context(), files, "a.gpkg", netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	links := file.Network.Links
	if len(links) != 40 || links[2].ID != "300" || links[2].Cost.String() != "1.5" {
		t.Fatal(readtest.RouteList(file.Network))
	}
	if got, want := readtest.Attributes(links[39].Attributes), "{note="+strings.Repeat("x", 2000)+"end owner=it's ours}"; got != want {
		t.Errorf("got %s", got)
	}
	for _, want := range []string{`"a.gpkg-wal" beside it`, `not read: "prices", "endless"`} {
		if !strings.Contains(strings.Join(file.Warnings, "\n"), want) {
			t.Errorf("%q lacks %s", file.Warnings, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	in := readtest.Input{Net: sample}
	looped := []byte(sample)
	for page := 512; page < len(looped); page += 512 {
		if looped[page] == 5 { // an interior page becomes its own last child
			looped[page+11] = byte(page/512 + 1)
		}
	}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{Input: readtest.Input{Net: sample[:len(sample)-600]}, Want: "net: the database is damaged"},
		{Input: readtest.Input{Net: string(looped)}, Want: "net: the database is damaged"},
		{Input: in.Replacing("gpkg_contents", "some_contents"), Want: "net: this SQLite database is not a GeoPackage"},
		{Input: in.Replacing("GP\x00", "XP\x00"), Want: `net[the "cables"]:1: the geometry of this row is damaged`},
	})
}

func FuzzGeoPackage(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, data string) { readtest.CheckOutcome(t, readtest.Input{Net: data}) })
}
