package maps_test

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

// collection puts feature i on line i + 1.
func collection(features ...string) string {
	return `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",\n") + "]}"
}

func feature(kind, coordinates, properties string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": [%s]}}`, properties, kind, coordinates)
}

func site(coordinates, id string) string {
	return feature("Point", coordinates, fmt.Sprintf(`"id": %q`, id))
}

func line(coordinates string, properties ...string) string {
	return feature("LineString", coordinates, strings.Join(properties, ","))
}

func mapOf(features ...string) readtest.Input { return readtest.Input{Net: collection(features...)} }

func read(t *testing.T, options netfile.Options, features ...string) *netfile.File {
	t.Helper()
	file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(collection(features...))}}, "net", options)
	if err != nil {
		t.Fatal(err)
	}
	if err := file.Network.Validate(); err != nil {
		t.Fatal(err)
	}
	return file
}

func reading(name, want string, in readtest.Input, warnings ...string) readtest.Reading {
	return readtest.Reading{Name: name, Input: in, Want: want, Warnings: warnings}
}

// A ten-thousandth of a degree is 11.1 m on the equator.
var trunk = line("[0,0],[1,0]")

func TestSplitting(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		reading("a spur", "n1 n2 n3 n4 | 1.1:n1-n3 1.2:n3-n2 2:n3-n4", mapOf(trunk, line("[0.5,0.00008],[0.5,1]"))),
		reading("a crossing", "n1 n2 n3 n4 | 1:n1-n2 2:n3-n4", mapOf(trunk, line("[0.5,-1],[0.5,0],[0.5,1]"))),
		reading("spurs from both sides", "n1 n2 n3 n4 n5 | 1.1:n1-n3 1.2:n3-n2 2:n3-n4 3:n3-n5",
			mapOf(trunk, line("[0.5,0.00008],[0.5,1]"), line("[0.5,-0.00008],[0.5,-1]"))),
		reading("an end near a line and a site that is not", "s n1 n2 n3 | 1.1:n1-s 1.2:s-n2 2:s-n3",
			mapOf(trunk, site("0.5,0.00014", "s"), line("[0.5,0.00007],[0.5,1]"))),
		reading("ends in a row", "n1 n2 n3 n4 | 1:n1-n2 2:n1-n3 3:n1-n4",
			mapOf(line("[0,0],[0,1]"), line("[0.00008,0],[0,-1]"), line("[0.00016,0],[1,0]"))),
		reading("a ring", "a b | 1.1:a-b 1.2:b-a", mapOf(line("[0,0],[1,0],[1,1],[0,0]"), site("0,0", "a"), site("1,1", "b"))),
		reading("a ring with one site", "a | 1:a-a", mapOf(line("[0,0],[1,0],[1,1],[0,0]"), site("0,0", "a"))),
		reading("a figure of eight", "a n1 | 1.1:n1-a 1.2:a-a 1.3:a-n1", mapOf(line("[-1,-1],[1,1],[1,-1],[-1,1],[-1,-1]"), site("0,0", "a"))),
		reading("a line that ends on itself", "n1 n2 | 1.1:n1-n2 1.2:n2-n2", mapOf(line("[0,0],[2,0],[1,1],[1,0]"))),
		reading("slack at a site", "a n1 n2 | 1.1:n1-a 1.2:a-n2",
			mapOf(line("[-1,0],[0,0],[0.0002,0.0002],[-0.0002,0.0002],[0.00001,0],[1,0]"), site("0,0", "a"))),
		reading("slack at an end", "a n1 | 1:a-n1", mapOf(line("[0,0],[0.0002,0.0002],[-0.0002,0.0002],[0.00001,0],[1,0]"), site("0,0", "a"))),
		reading("a short trip to another site and back", "a b n1 n2 | 1.1:n1-a 1.2:a-b 1.3:b-a 1.4:a-n2",
			mapOf(line("[-1,0],[0,0],[0,0.0005],[0,0],[1,0]"), site("0,0", "a"), site("0,0.0005", "b"))),
		reading("a small lasso with a site", "a n1 n2 | 1.1:n1-n2 1.2:n2-a 1.3:a-n2", mapOf(line("[-1,0],[0.0004,0],[0.0004,0.0004],[0,0.00001]"), site("0.0004,0.0004", "a"))),
		reading("a repeated vertex", "a n1 n2 | 1.1:n1-a 1.2:a-n2", mapOf(line("[-1,-1],[0,0],[0,0],[1,-1]"), site("0,0.00005", "a"))),
		reading("a site across the antimeridian", "a n1 n2 | 1.1:n1-a 1.2:a-n2", mapOf(line("[179.99998,0],[179.99998,1],[179.99998,3]"), site("-179.99998,2", "a"))),
		reading("overlapping lines", "n1 n2 n3 n4 | 1.1:n1-n3 1.2:n3-n2 2.1:n3-n2 2.2:n2-n4", mapOf(trunk, line("[0.5,0],[2,0]"))),
		reading("sites a few metres apart", "a b n1 n2 | 1.1:n1-a 1.2:a-b 1.3:b-n2", mapOf(trunk, site("0.5,0", "a"), site("0.50003,0", "b"))),
		reading("sites abreast", "a b n1 n2 | 1.1:n1-b 1.2:b-n2", mapOf(trunk, site("0.5,0.00005", "a"), site("0.5,0", "b")),
			`net:2: no line is joined to 1 point ("a")`),
		reading("short steps", "n1 n2 n3 | 1:n1-n1 2:n1-n2 3:n2-n2 4:n2-n3",
			mapOf(line("[0,0],[0.00006,0]"), line("[0.00006,0],[0.00012,0]"), line("[0.00012,0],[0.00018,0]"), line("[0.00018,0],[0.00024,0]"))),
		reading("over the antimeridian", "a n1 n2 | 1.1:n1-a 1.2:a-n2", mapOf(line("[179,10],[-179,12]"), site("-179.5,11.5", "a"))),
		reading("cut at the antimeridian", "n1 n2 n3 | c.1:n1-n2 c.2:n2-n3", mapOf(line("[179,5],[180,5]", `"id": "c"`), line("[-180,5],[-179,5]", `"id": "c"`))),
		reading("along a parallel", "a n1 n2 | 1.1:n1-a 1.2:a-n2", mapOf(line("[-60,80],[60,80]"), site("0,80", "a"))),
		reading("a line that names its ends", "a b n1 n2 | 1:a-b 2:n1-n2", mapOf(line("[0,0],[1,0]", `"source": "a", "target": "b"`), line("[0.5,0],[0.5,1]")),
			`net:1: lines that name their ends pass 1 node ("n1")`),
		reading("a spur that names its ends", "a b n1 n2 | 1.1:n1-a 1.2:a-n2 2:a-b", mapOf(trunk, line("[0.5,0],[0.5,1]", `"source": "a", "target": "b"`))),
		reading("a decommissioned spur", "n1 n2 | 2:n1-n2", mapOf(line("[0.5,0],[0.5,1]", `"status": "decommissioned"`), trunk)),
		reading("a schematic line", "a n1 n2 | 1:n1-n2", mapOf(line("[0,0],[1,0]", `"schematic": true`), site("0.5,0", "a"))),
	})
}

func TestRepeatedAndCollidingIDs(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		reading("a part's id is taken", "s n1 n2 n3 | c.2:n1-s{part_of=c} c.3:s-n2{part_of=c} c.1:n2-n3",
			mapOf(line("[0,0],[1,0]", `"id": "c"`), line("[1,0],[2,0]", `"id": "c.1"`), site("0.5,0", "s"))),
		reading("a position is taken", "n1 n2 n3 | line-1:n1-n2 1:n2-n3", mapOf(trunk, line("[1,0],[2,0]", `"id": 1`))),
		reading("a cost in each feature", "n1 n2 n3 | c.1:n1-n2 c.2:n2-n3", mapOf(line("[0,0],[1,0]", `"id": "c", "cost": 5`), line("[1,0],[3,0]", `"id": "c", "cost": 5`)),
			`net:2: the cost or length of 1 feature ("c") repeats`),
		reading("a point twice", "a n1 | 1:a-n1", mapOf(site("0,0", "a"), site("0.00001,0", "a"), trunk)),
		reading("two points of one id", "a.1 a.2 b | 1:a.2-b", mapOf(site("5,5", "a"), site("0,0", "a"), site("1,0", "b"), line("[1,0],[0,0]", `"source": "a", "target": "b"`)),
			`net:1: an id is shared among 2 points`),
		reading("two points of one name", "n1(x) n2(x) | 1:n1-n2",
			mapOf(feature("Point", "0,0", `"name": "x"`), feature("Point", "1,0", `"name": "x"`), line("[0,0],[1,0]", `"source": "x", "target": "x"`))),
	})
}

// row has lines that start 7.8 m apart along the equator, and lead away to the north and the south in turn.
func row(count int) (lines []string) {
	for i := range count {
		x := 0.00007 * float64(i)
		lines = append(lines, line(fmt.Sprintf("[%f,0],[%f,%d]", x, x+0.01*float64(i-count/2), 1-i%2*2)))
	}
	return lines
}

func TestPlaceholders(t *testing.T) {
	for _, ends := range []string{`"from_node": 0, "to_node": 0`, `"From": "N/A", "To": "N/A"`, `"source": "-", "target": "-"`} {
		readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
			reading(ends, "n1 n2 n3 | 1:n1-n2 2:n2-n3", mapOf(line("[0,0],[1,0]", ends), line("[1,0],[2,0]", ends)), "net:1: a placeholder stands for both ends of 2 lines"),
		})
	}
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		reading("a true loop", "0 | 1:0-0", mapOf(line("[0,0],[1,0],[1,1],[0,0]", `"source": 0, "target": 0`))),
	})
	for _, length := range []string{"1,200 km", "n.a.", "350ft"} {
		readtest.CheckReadings(t, readtest.RouteList, []readtest.Reading{
			reading(length, "1=111.195/111.195[{0 0} {1 0}]{length="+length+"}", mapOf(line("[0,0],[1,0]", `"length": "`+length+`"`)), "net:1: the length of 1 line is no plain number"),
		})
	}
}

func TestGapsAreReported(t *testing.T) {
	count := func(net *network.Network) string { return fmt.Sprint(len(net.Links)) }
	readtest.CheckReadings(t, count, []readtest.Reading{
		reading("in one piece", "2", mapOf(trunk, line("[0,0],[0.5,1],[0.5,0.0003]")),
			`net:2: lines nearly meet a line or a site in 1 place: "n3" at (0.50000, 0.00030) is 34 m from link "1"; to join them, use --snap 34`),
		reading("an open ring", "1", mapOf(line("[0,0],[1,0],[1,1],[0,0.0002]")), `net:1: lines nearly meet a line or a site in 1 place: "n1" at (0.00000, 0.00000) is 23 m from "n2"`),
		reading("a site beside a line", "1", mapOf(trunk, site("0.5,0.001", "a")), `net:2: lines nearly meet a line or a site in 1 place: "a" at (0.50000, 0.00100) is 112 m from link "1"`),
		reading("a short stub is none", "3", mapOf(trunk, line("[0.5,0],[0.5,0.0003]"))),
		reading("between parts", "2", mapOf(feature("MultiLineString", "[[0,0],[1,0]],[[2,0],[3,0]]", "")), "net:1: each part", "net:1: there are gaps between the parts of 1 feature"),
		reading("stretches that carry the ends of the whole", "2",
			mapOf(line("[0,0],[0.01,0]", `"From": "a", "To": "b"`), line("[0.01,0],[0.02,0]", `"From": "a", "To": "b"`)), "net:2: the node that is named lies far away"),
		reading("a long row of ends", "7", mapOf(row(7)...), `net:1: ends lie in a row too long for one junction, which leaves 1 gap narrower than --snap open ("8 m at`),
		reading("a token line", "1", mapOf(site("0,0", "a"), site("0.04,0", "b"), line("[0,0],[0.001,0]", `"source": "a", "target": "b"`)), "net:3: the length measured along 1 line"),
	})
	if file := read(t, netfile.Options{Snap: 34}, trunk, line("[0,0],[0.5,1],[0.5,0.0003]")); len(file.Network.Links) != 3 || len(file.Warnings) > 0 {
		t.Errorf("the advice leaves %s, %q", readtest.Outline(file.Network), file.Warnings)
	}
}

func TestPartsShareCostAndLength(t *testing.T) {
	sites := []string{site("1,0", "a"), site("2,0", "b")}
	readtest.CheckReadings(t, readtest.RouteList, []readtest.Reading{
		reading("stated", "1.1=3.333/133.333[{0 0} {1 0}]{owner=x} 1.2=3.334/133.334[{1 0} {1.5 0} {2 0}]{owner=x} 1.3=3.333/133.333[{2 0} {3 0}]{owner=x}",
			mapOf(append(sites, line("[0,0],[1,0],[1.5,0],[2,0],[3,0]", `"cost": 10, "length": 400, "owner": "x"`))...)),
		reading("in another unit", "1.1=120/120[{0 0} {1 0}]{distance_m=120000} 1.2=120/120[{1 0} {2 0}]{distance_m=120000}",
			mapOf(append(sites, line("[0,0],[2,0]", `"distance_m": 240000`))...)),
		reading("measured", "1.1=111.195/111.195[{0 0} {1 0}] 1.2=111.195/111.195[{1 0} {2 0}] 1.3=222.39/222.39[{2 0} {4 0}]", mapOf(append(sites, line("[0,0],[4,0]"))...)),
	})
}

func TestLengthsInAnotherUnitNameTheFlag(t *testing.T) {
	for length, unit := range map[string]string{"120000": "m", "370000": "ft", "70": "mi"} {
		cable := line("[0,0],[1,0]", `"length": `+length)
		warnings := read(t, netfile.Options{}, cable, site("0.3,0", "a")).Warnings
		if mended := read(t, netfile.Options{LengthUnit: unit}, cable, site("0.3,0", "a")); len(mended.Warnings) > 0 {
			t.Errorf("length %s in %s: got %q", length, unit, mended.Warnings)
		}
		if len(warnings) != 1 || !strings.Contains(warnings[0], "use --length-unit "+unit+",") {
			t.Errorf("length %s: got %q", length, warnings)
		}
	}
}

func TestOnAPlaneNothingWraps(t *testing.T) {
	net := read(t, netfile.Options{}, line("[500000,7000],[503000,7000]"), line("[501000,7009],[501000,9009]")).Network
	want := "1.1=1/1[{500000 7000} {501000 7000}] 1.2=2/2[{501000 7000} {503000 7000}] 2=2/2[{501000 7009} {501000 9009}]"
	if got := readtest.RouteList(net); got != want || net.Geographic || len(net.Nodes) != 4 {
		t.Errorf("got %s", got)
	}
}

func TestNotesAndNoSplit(t *testing.T) {
	spur := line("[0.5,0.00005],[0.5,1]")
	want := []string{
		"Split 1 line into 2 links where sites or the ends of lines lie within 10 m; --no-split keeps lines whole.",
		"Joined lines to nodes across 1 gap of up to 6 m.",
	}
	if notes := read(t, netfile.Options{}, trunk, spur).Network.Notes; !slices.Equal(notes, want) {
		t.Errorf("got %q", notes)
	}
	whole := read(t, netfile.Options{NoSplit: true}, trunk, spur)
	if got := readtest.Outline(whole.Network); got != "n1 n2 n3 n4 | 1:n1-n2 2:n3-n4" || len(whole.Network.Notes) > 0 {
		t.Errorf("got %s, %q", got, whole.Network.Notes)
	}
	if len(whole.Warnings) != 1 || !strings.Contains(whole.Warnings[0], "leave out --no-split") {
		t.Errorf("got %q", whole.Warnings)
	}
}

func TestAnIDStandsForItsParts(t *testing.T) {
	net := read(t, netfile.Options{}, site("0.5,0", "s"), site("2.5,0", "t"),
		line("[0,0],[1,0]", `"id": "c"`), line("[1,0],[2,0]", `"id": "c.7"`), line("[2,0],[3,0]", `"name": "Coast"`)).Network
	for id, want := range map[string][]int{"c": {0, 1}, "c.2": {1}, "c.7": {2}, "3": {3, 4}, "Coast": {3, 4}} {
		safer, err := net.WithSafe([]string{id})
		if err != nil {
			t.Fatal(err)
		}
		for i, link := range safer.Links {
			if link.Safe != slices.Contains(want, i) {
				t.Errorf("safe %s: link %s is safe: %v", id, link.ID, link.Safe)
			}
		}
		if id == "Coast" {
			continue
		}
		condition, _ := network.ParseCondition("id!=" + id)
		marked, err := net.WithVulnerableIf(condition)
		if err != nil || !slices.EqualFunc(marked.Links, safer.Links, func(a, b network.Link) bool { return a.Safe == b.Safe }) {
			t.Errorf("id!=%s marks other links than --safe does: %v", id, err)
		}
	}
}
