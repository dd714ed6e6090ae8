package tables_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

type in = readtest.Input

func outlineAndPrices(net *network.Network) string {
	return readtest.Outline(net) + " $ " + readtest.PriceList(net)
}

func TestAFewFlawsDoNotStopAFile(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"one end", in{Net: "from,to,x\na,b,1\nq,,2\nNew York,,\nb,c,\nc,a,"}, "a b c | 1:a-b{x=1} 4:b-c 5:c-a", []string{"net:3: left out 2 links with an end missing"}},
		{"one end in GML", in{Net: "graph [ node [ id 1 ] edge [ source 1 ] edge [ source 1 target 1 ] edge [ source 1 target 1 ] ]"}, "1 | 2:1-1 3:1-1", []string{"net:1: left out 1 link"}},
		{"a credit", in{Net: "FROM_NODE,TO_NODE,SOURCE\na,b,survey"}, "a b | 1:a-b{SOURCE=survey}", []string{`net:1: "FROM_NODE" is read as the source`}},
		{"a credit beside loose names", in{Net: "node1,node2,source\na,b,map\nb,c,map"}, "a b c | 1:a-b{source=map} 2:b-c{source=map}", []string{`net:1: "node1" is read as the source`}},
		{"a credit in JSON", in{Net: `{"nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": "survey", "from": 1, "to": 2}]}`}, "1 2 | 1:1-2{source=survey}", nil},
		{"ids that became dates", in{Net: "from,to\n1-Mar,b"}, "1-Mar b | 1:1-Mar-b", []string{"net:2: 1 row with an id that looks like a date"}},
		{"half a position", in{Net: "from,to\na,b", Nodes: "id,lon,lat\na,1,2\nb,3,"}, "a b{lon=3} | 1:a-b", []string{"nodes:3: half a position is read as none for 1 node"}},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{in{Net: "from,to\na,b\nc,\nd,"}, `net:3: the row with "c" has no value for "to"`},
		{in{Net: "from,to\na,b", Nodes: "id,lon\na,1\nb,3"}, "nodes:2: this node has only one of lon and lat"},
		{in{Net: "Dear all,\nthe plan is late.\nWe dig in May, or in June, or never.\nYours"}, "net: unknown format"},
	})
}

func TestEdgeListsOfLibraries(t *testing.T) {
	readtest.CheckReadings(t, outlineAndPrices, []readtest.Reading{
		{"counts on two lines", in{Net: "3\n2\n1 2 4\n2 3 5"}, "1 2 3 | 1:1-2 2:2-3 $ 1=4 2=5", nil},
		{"wrong counts", in{Net: "3 4\n1 2 4\n2 3 5"}, "1 2 3 | 1:1-2 2:2-3 $ 1=4 2=5", []string{"net:1: the file starts with the counts [3 4]"}},
		{"a dictionary", in{Net: "a b {'cost': np.float64(3.5), 'owner': \"O'Hara, Inc\", 'x': None, 'srlg': ['p', 'q']}"}, "a b | 1:a-b{owner=O'Hara, Inc} $ 1=3.5{owner=O'Hara, Inc}", nil},
		{"commas", in{Net: "New York,b,{'weight': 3}"}, "New York b | 1:New York-b $ 1=3", nil},
		{"tuples", in{Net: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}"}, "(0, 0) (0, 1) (1, 1) | 1:(0, 0)-(0, 1) 2:(0, 1)-(1, 1) $ 1=1 2=1", nil},
	})
}

func TestTablesOfShapes(t *testing.T) {
	const rows = "name;geom;Length (m)\nAsh;POINT (7 50);\nElm;POINT (7.01 50);\nrun;LINESTRING (7 50, 7.01 50);812,5\nlost;;\n"
	summary := func(net *network.Network) string {
		return net.Nodes[net.Links[0].Target].ID + " " + net.Links[0].Cost.String()
	}
	readtest.CheckReadings(t, summary, []readtest.Reading{
		{"points and lines", in{Net: rows}, "Elm 0.8125", []string{"net:5: 1 row with no geometry"}},
		{"named ends come first", in{Net: "from,to,wkt\na,b,\"LINESTRING (7 50, 8 50)\""}, "b 1", []string{`net:2: "wkt" holds a line`}},
	})
}

func FuzzLibraryTables(f *testing.F) {
	f.Add("a b {'cost': 3, 'srlg': ['p']}\n(0, 1) b {}", "0 1 0 0 0 0 2 0 0")
	f.Add("3\n2\n1 2 4\n2 3 5", "")
	f.Add("WKT,km\n\"LINESTRING (7 50, 8 50)\",3\nPOINT (7 50),", "")
	f.Add("Circuit ID,Side A,Side Z,Distance\nc,a,b,3 mi\n", "")
	f.Add("circuit,term_side,site\nc,A,x\nc,Z,y\n", "")
	f.Fuzz(func(t *testing.T, net, demands string) { readtest.CheckOutcome(t, in{Net: net, Demands: demands}) })
}
