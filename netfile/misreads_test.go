package netfile_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func TestLikelyMisreadsAreWarnedOf(t *testing.T) {
	features := func(lines string) readtest.Input {
		return readtest.Input{Net: `{"type": "FeatureCollection", "features": [` + lines + "]}"}
	}
	line := func(properties, points string) string {
		return `{"type": "Feature", "properties": {` + properties + `}, "geometry": {"type": "LineString", "coordinates": [` + points + "]}}"
	}
	point := func(id, at string) string {
		return `{"type": "Feature", "id": "` + id + `", "properties": {}, "geometry": {"type": "Point", "coordinates": [` + at + "]}},"
	}
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"a rate", readtest.Input{Net: "from,to,Cost/km,km\nA,B,1,3"}, "1=3{Cost/km=1}", []string{`net:2: "Cost/km" is not read as the cost`}},
		{"a rate in brackets", readtest.Input{Net: "from,to,Price (EUR per km),km\nA,B,1,3"}, "1=3{Price (EUR per km)=1}", []string{`net:2: "Price (EUR per km)" is not`}},
		{"a length over its unit", readtest.Input{Net: "from,to,Length/km\nA,B,3"}, "1=3", nil},
		{"an unknown cost", readtest.Input{Net: "from,to,Total cost\nA,B,7"}, "1=1{Total cost=7}", []string{`net:2: "Total cost" is not read as the cost`}},
		{"an unknown cost, not on the first link", readtest.Input{Net: "from,to,Total cost\nA,B,\nB,C,7"}, "1=1 2=1{Total cost=7}", []string{`net:3: "Total cost" is not read as the cost`}},
		{"ditto marks", readtest.Input{Net: "from,to,cost,note\nA,B,1,\"\nB,C,2,\"\nC,A,3,x"}, "1=1{note=B,C,2,} 2=3{note=x}", []string{"net:2: 1 row with a quoted cell that runs on"}},
		{"commas in a note", readtest.Input{Net: "from,to,note\nA,B,\"x,y,z\"\n"}, "1=1{note=x,y,z}", nil},
		{"Gephi", readtest.Input{Net: "Source,Target,Type\nA,B,Directed"}, "1=1{Type=Directed}", []string{`net:2: "Type" is "Directed"`}},
		{"Gephi, mixed", readtest.Input{Net: "Source,Target,Type\nA,B,Undirected\nB,C,Directed"}, "1=1{Type=Undirected} 2=1{Type=Directed}", []string{`net:3: "Type" is "Directed"`}},
		{"NetworkX", readtest.Input{Net: "0 1 {}\n1 2 {}\n"}, "1=1 2=1", nil},
		{"NetworkX with weights", readtest.Input{Net: "0 1 {'weight': 2.5}\n1 2 {'weight': 3}\n"}, "1=2.5 2=3", nil},
		{"German Excel", readtest.Input{Net: "from;to;cost;directed\nA;B;2;WAHR"}, "1=2 arcs", nil},
		{"length in degrees", features(line(`"length": 0.1`, "[7, 50], [7.1, 50]")), "1=0.1 n1@7,50 n2@7.1,50 degrees", []string{"net:1: the length of 1 link"}},
		{
			"a T-junction", features(line(`"cost": 1`, "[7, 50], [7.1, 50]") + "," + line(`"cost": 2`, "[7.03, 50], [7.03, 50.1]")),
			"1.1=0.3 1.2=0.7 2=2 n1@7,50 n2@7.1,50 n3@7.03,50 n4@7.03,50.1 degrees", nil,
		},
		{
			"a line that ends elsewhere", features(point("a", "7, 50") + point("b", "9, 50") + line(`"cost": 1, "from": "a", "to": "b"`, "[7, 50], [8, 50]")),
			"1=1 a@7,50 b@9,50 degrees", []string{"net:1: the node that is named lies far away"},
		},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{{readtest.Input{Net: "graph [ ]", Nodes: "id\n1"}, `nodes:2: unknown node "1", since net has no nodes`}})
}

func TestALineThatIsNoRouteIsNamed(t *testing.T) {
	files := fstest.MapFS{"net": {Data: []byte("source,target,WKT\na,b,\"LINESTRING (1 2,3 4)\"\n")}}
	file, err := netfile.ReadFS(t.Context(), files, "net", netfile.Options{})
	if err != nil || len(file.Warnings) != 1 || !strings.Contains(file.Warnings[0], `net:2: "WKT" holds a line`) {
		t.Errorf("got %+v, %v", file, err)
	}
}
