package tsplib_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

// tsplibPair has its nodes on lines 5 and 6.
func tsplibPair(weightType, first, second string) readtest.Input {
	return readtest.Input{Net: "TYPE : TSP (remark)\nDIMENSION:2\nEDGE_WEIGHT_TYPE: " + weightType + "\nNODE_COORD_SECTION\n 1 " + first + "\n2 " + second + "\n EOF\n"}
}

// tsplibMatrix has four nodes, and its weights from line 5.
func tsplibMatrix(layout, weights string) readtest.Input {
	return readtest.Input{Net: "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + " \nEDGE_WEIGHT_SECTION\n" + weights + "\n"}
}

func TestTSPLIBDistances(t *testing.T) {
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"EUC_2D down", tsplibPair("EUC_2D", "0 0", "1 1"), "1-2=1 1@0,0 2@1,1", nil},
		{"EUC_2D half", tsplibPair("EUC_2D", "0 0", "1.5e+00 -2"), "1-2=3 1@0,0 2@1.5,-2", nil},
		{"EUC_3D", tsplibPair("EUC_3D", "0 0 0", "2 3 6"), "1-2=7 1@0,0 2@2,3", nil},
		{"CEIL_2D", tsplibPair("CEIL_2D", "0 0", "1 1"), "1-2=2 1@0,0 2@1,1", nil},
		{"CEIL_2D whole", tsplibPair("CEIL_2D", "0 0", "3 4"), "1-2=5 1@0,0 2@3,4", nil},
		{"MAN_2D", tsplibPair("MAN_2D", "0 0", "1.3 -1.3"), "1-2=3 1@0,0 2@1.3,-1.3", nil},
		{"MAN_3D", tsplibPair("MAN_3D", "0 0 0", "1 2 3"), "1-2=6 1@0,0 2@1,2", nil},
		{"MAX_2D", tsplibPair("MAX_2D", "0 0", "1 -2.6"), "1-2=3 1@0,0 2@1,-2.6", nil},
		{"MAX_3D", tsplibPair("MAX_3D", "0 0 0", "1 2 9"), "1-2=9 1@0,0 2@1,2", nil},
		{"ATT", tsplibPair("ATT", "0 0", "10 0"), "1-2=4 1@0,0 2@10,0", nil},
		{"ATT whole", tsplibPair("ATT", "0 0", "30 10"), "1-2=10 1@0,0 2@30,10", nil},
		// A degree is 111.32 km, so 1° 30′ is 166.99.
		{"GEO", tsplibPair("GEO", "0 -0.45", "0 0.45"), "1-2=167 1@-0.75,0 2@0.75,0 degrees", nil},
		{"GEO at one place", tsplibPair("GEO", "38.24 20.42", "38.24 20.42"), "1-2=1 1@20.7,38.4 2@20.7,38.4 degrees", nil},
	})
}

func TestTSPLIBLayouts(t *testing.T) {
	var tests []readtest.Reading
	for layouts, weights := range map[string]string{
		"FULL_MATRIX":                   "-1 1 2 3\n1 -1 4 5 2 4\n9999 6 3 5 6 0",
		"UPPER_ROW LOWER_COL":           "1 2 3 4 5 6",
		"LOWER_ROW UPPER_COL":           "1\n2 4\n3 5 6",
		"UPPER_DIAG_ROW LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
		"LOWER_DIAG_ROW UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
	} {
		for layout := range strings.FieldsSeq(layouts) {
			tests = append(tests, readtest.Reading{layout, tsplibMatrix(layout, weights), "1-2=1 1-3=2 1-4=3 2-3=4 2-4=5 3-4=6", nil})
		}
	}
	readtest.CheckReadings(t, readtest.PriceList, tests)
}

func TestTSPLIB(t *testing.T) {
	const want = "1-2=5 1@0,0 2@3,4"
	pair := tsplibPair("EUC_2D", "0 0", "3 4")
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"CRLF", pair.Replacing("\n", "\r\n"), want, nil},
		{"comments", readtest.Input{Net: "COMMENT: a, b\nCOMMENT: c\n" + pair.Net}, want, nil},
		{"nodes out of order", pair.Replacing("1 0 0\n2 3 4", "2 3 4\n1 0 0"), want, nil},
		{"no last line break", pair.Replacing("\n EOF\n", ""), want, []string{"net:6: the file ends with neither EOF nor a line break"}},
		{"fixed edges", pair.Replacing("NODE_", "FIXED_EDGES_SECTION\n1 2\n-1\nNODE_"), want, []string{`net:4: "FIXED_EDGES_SECTION" is not read`}},
		{"display beside coordinates", pair.Replacing(" EOF", "DISPLAY_DATA_SECTION\n1 7 7\n2 8 8"), want, nil},
		{
			"display beside weights", tsplibMatrix("UPPER_ROW", "1 2 3 4 5 6.5\nDISPLAY_DATA_SECTION\n1 0 0\n2 0 1\n3 1 0\n4 1 1"),
			"1-2=1 1-3=2 1-4=3 2-3=4 2-4=5 3-4=6.5 1@0,0 2@0,1 3@1,0 4@1,1", nil,
		},
		{"cost by length", readtest.Input{Net: tsplibPair("GEO", "0 0", "0 1").Net, Cost: "length"}, "1-2=111.195{cost=112} 1@0,0 2@1,0 degrees", nil},
		{"CSV with a like header", readtest.Input{Net: "name:string,source,target\nname,a,b"}, "1=1{name:string=name}", nil},
	})
	file, err := readtest.Input{Net: "NAME: tiny\n" + pair.Net}.Read(t.Context())
	if err != nil || file.Format != "tsplib" || file.Network.Name != "tiny" {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestBadTSPLIB(t *testing.T) {
	pair := tsplibPair("EUC_2D", "0 0", "3 4")
	readtest.CheckRefusals(t, []readtest.Refusal{
		{pair.Replacing("TSP", "ATSP"), "net:1: TYPE is ATSP, and asymmetric instances are not read"},
		{pair.Replacing("TSP (remark)", "CVRP"), `net:1: TYPE is "CVRP"`},
		{pair.Replacing("EUC_2D", "XRAY1"), `net:3: EDGE_WEIGHT_TYPE is "XRAY1"`},
		{pair.Replacing(":2", ":3201"), "net:2: 3201 nodes are more than the limit"},
		{pair.Replacing(":2", ":3"), "net:7: line 2 calls for 3 nodes, but the section has 2; if the file was cut short"},
		{pair.Replacing(":2", ":1"), `net:6: there is no node "2"`},
		{pair.Replacing("DIMENSION:2\n", ""), "net:3: the data starts too early"},
		{pair.Replacing(" EOF", "DIMENSION: 9"), `net:7: "DIMENSION" is also on line 2`},
		{pair.Replacing(" EOF", "SIZE: 9"), `net:7: "SIZE:" is not a keyword`},
		{pair.Replacing(" EOF", "EDGE_DATA_SECTION"), "net:7: EDGE_DATA_SECTION makes the graph incomplete"},
		{pair.Replacing(" EOF", "EDGE_WEIGHT_SECTION"), "net:7: weights are listed, but EDGE_WEIGHT_TYPE is EUC_2D"},
		{pair.Replacing("2 3 4", "1 3 4"), "net:6: node 1 is also on line 5"},
		{pair.Replacing("2 3 4", "2 3"), `net:6: "2 3" has 2 words, not 3`},
		{pair.Replacing("3 4", "3 Inf"), `net:6: "y" is "Inf"`},
		{pair.Replacing("3 4", "3 1e300"), "net:6: the distance from node 1 to node 2 has more than 15 digits"},
		{readtest.Input{Net: "NAME: a\nTYPE: TSP\n"}, "net:2: the file ends with no NODE_COORD_SECTION"},
		{tsplibMatrix("FUNCTION", "1"), "net:4: the layout of these weights is not known"},
		{tsplibMatrix("UPPER_ROW", "1 2 3 4 5"), "net:5: line 1 calls for 6 weights, but the section has 5"},
		{tsplibMatrix("UPPER_ROW", "1 2 3 4 5 6 7"), "net:5: line 1 calls for 6 weights, but the section has 7"},
		{tsplibMatrix("UPPER_ROW", "1 -2"), `net:5: "weight" is "-2", which is negative`},
		{tsplibMatrix("FULL_MATRIX", "0 1 2 3\n7 0 4 5"), "net:6: the matrix is asymmetric: 2 to 1 is 7, but the way back is 1"},
	})
}

func FuzzTSPLIB(f *testing.F) {
	f.Add(tsplibPair("GEO", "38.24 20.42", "-39.57 26.15").Net, "length")
	f.Add(tsplibPair("MAX_3D", "1 2 3", "4e2 5 6").Net, "")
	f.Add(tsplibMatrix("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0\nFIXED_EDGES_SECTION\n1 2\n-1").Net, "")
	f.Fuzz(func(t *testing.T, net, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Cost: cost})
	})
}
