package build_test

import (
	"fmt"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func positions(net *network.Network) string {
	surface := "plane "
	if net.Geographic {
		surface = "globe "
	}
	return surface + readtest.Joined(net.Nodes, func(node network.Node) string {
		if !node.Position.Set {
			return "-" + readtest.Attributes(node.Attributes)
		}
		return fmt.Sprintf("%v,%v%s", node.Position.Value.X, node.Position.Value.Y, readtest.Attributes(node.Attributes))
	})
}

func pairs(first, second, dist string) readtest.Input {
	return readtest.Input{Net: fmt.Sprintf(`{"nodes": [{"id": 1, "pos": [%s]}, {"id": 2, "pos": [%s]}],
		"edges": [{"source": 1, "target": 2, "dist": %s}]}`, first, second, dist)}
}

func TestPositions(t *testing.T) {
	readtest.CheckReadings(t, positions, []readtest.Reading{
		{"pairs that fit the lengths", pairs("8.5, 50", "8.5, 51", "140"), "globe 8.5,50 8.5,51", nil},
		{"pairs that do not", pairs("8.5, 50", "8.5, 51", "1"), "plane 8.5,50 8.5,51", nil},
		{"pairs with no lengths", pairs("8.5, 50, 7", "8.5, 51, 7", "null"), "globe 8.5,50 8.5,51", []string{`net: "pos" is taken as [lon, lat]`}},
		{"pairs out of range", pairs("8.5, 50", "8.5, 91", "null"), "plane 8.5,50 8.5,91", nil},
		{"a grid", pairs("0, 28", "1, 21", "785"), "plane 0,28 1,21", nil},
		{"a layout", pairs("-0.5, 1", "0.2, 0.3", "null"), "plane -0.5,1 0.2,0.3", nil},
		{"NetworkX's GML", readtest.Input{Net: "graph [ node [ id 1 pos 300 pos 4.5 ] ]"}, "plane 300,4.5", nil},
		{"yEd", readtest.Input{Net: `graph [ node [ id 1 graphics [ x 3 y -4 w 30 fill "#FFCC00" ] ] ]`}, "plane 3,-4", nil},
		{"lon and lat before x and y", readtest.Input{Net: `graph [ node [ id 1 x "9" y "8" lon 1 lat 2 ] node [ id 2 ] ]`}, "globe 1,2{x=9 y=8} -", nil},
		{
			"both surfaces", readtest.Input{Net: "graph [ node [ id 1 lon 1 lat 2 ] node [ id 2 x 3 y 4 ] ]"}, "globe 1,2 -{x=3 y=4}",
			[]string{`net: other nodes have lon and lat, so the plane position of 1 node is not used: "2"`},
		},
		{
			"off the globe", readtest.Input{Net: "graph [ node [ id 1 lon 1 lat 2 ]\nnode [ id 2 lon 37.8 lat -122.4 ] ]"}, "plane 1,2 37.8,-122.4",
			[]string{`net:2: node "2" is at lon 37.8, lat -122.4, off the globe`},
		},
		{"a table overrides", readtest.Input{Net: "graph [ node [ id 1 x 300 y 400 ] ]", Nodes: "id,Lat,Lng\n1,2,3"}, "globe 3,2", nil},
	})
}

func TestBadPositions(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: twoLinks, Nodes: "id,lon,lat\na,1,"}, "nodes:2: this node has only one of lon and lat; give both or neither"},
		{readtest.Input{Net: twoLinks, Nodes: "id,x,y\na,,1"}, "nodes:2: this node has only one of x and y"},
		{readtest.Input{Net: twoLinks, Nodes: "id,lon,lat\na,1,50N"}, `nodes:2: "lat" is "50N", which is not a number`},
		{readtest.Input{Net: twoLinks, Nodes: "id,x,y\na,NaN,1"}, `nodes:2: "x" is "NaN", which is not a number`},
		{pairs("1", "2, 3", "1"), `net:1: "pos" has one number; give two`},
	})
}
