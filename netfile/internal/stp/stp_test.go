package stp_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const steinLibFile = `33d32945 STP File, STP Format Version 1.0
Section Comment
Name    "tiny one"
End

SECTION Graph
Optimal unread
Nodes 4
Edges 3
# a comment
E 1 2 10
e	2	1	4.5
E 3 3 0
END

SECTION Terminals
Terminals 2
T 1
T 3
END

SECTION Coordinates
DD 1 8.5 50
DDD 2 9 51 7
END

EOF`

func stpGraph(lines string) string { return "SECTION Graph\n" + lines + "\nEND\n" }

// stpPairWith puts a section on line 6.
func stpPairWith(section string) readtest.Input {
	return readtest.Input{Net: stpGraph("Nodes 2\nEdges 1\nE 1 2 3") + "SECTION " + section + "\nEND\nEOF\n"}
}

func TestSTP(t *testing.T) {
	const tiny = "1* 2 3* 4 | 1:1-2 2:2-1 3:3-3"
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"SteinLib", readtest.Input{Net: steinLibFile}, tiny, nil},
		{"CRLF", readtest.Input{Net: strings.ReplaceAll(steinLibFile, "\n", " \r\n")}, tiny, nil},
		{"PACE", stpPairWith("Tree Decomposition\ns td 1 2 2\nb 1 1 2"), "1 2 | 1:1-2", nil},
		{"root", stpPairWith("Terminals\nTerminals 1\nRoot 2\nT 1"), "1* 2* | 1:1-2", nil},
		{"other section", stpPairWith("MaximumDegrees\nMD 1"), "1 2 | 1:1-2", []string{`net:6: the section "MaximumDegrees" is not read`}},
		{"table of nodes", readtest.Input{Net: steinLibFile, Nodes: "id,name\n4,Ulm"}, "1* 2 3* 4(Ulm) | 1:1-2 2:2-1 3:3-3", nil},
		{"CSV with a like header", readtest.Input{Net: "section id,source,target\nx,a,b"}, "a b | 1:a-b{section id=x}", nil},
	})
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"weights and positions", readtest.Input{Net: steinLibFile}, "1=10 2=4.5 3=0 1@8.5,50 2@9,51", nil},
		{"arcs", readtest.Input{Net: stpGraph("Nodes 2\nArcs 1\nA 2 1 7") + "EOF"}, "1=7 arcs", nil},
		{"cost by weight", readtest.Input{Net: stpPairWith("Comment").Net, Cost: "weight"}, "1=3", nil},
		{"cost by hops", readtest.Input{Net: stpPairWith("Comment").Net, Cost: "hops"}, "1=1{cost=3}", nil},
	})
	file, err := readtest.Input{Net: steinLibFile}.Read(t.Context())
	if err != nil || file.Format != "stp" || file.Network.Name != "tiny one" {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestBadSTP(t *testing.T) {
	graph := func(lines string) readtest.Input { return readtest.Input{Net: stpGraph(lines) + "EOF"} }
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "33D32945\nNodes 2"}, `net:2: "Nodes 2" is outside any section`},
		{readtest.Input{Net: "33D32945\nEOF"}, "net: the network is empty"},
		{readtest.Input{Net: "SECTION Graph\nNodes 2\nEdges 2\nE 1 2 3\n"}, "net:4: line 3 calls for 2 links, but the section has 1; if the file was cut short"},
		{graph("Nodes 2\nEdges 0\nE 1 2 3"), "net:5: line 3 calls for 0 links, but the section has 1; correct the count"},
		{graph("Nodes 2\nEdges 999999999999"), "net:4: line 3 calls for 999,999,999,999 links"},
		{graph("Nodes 2000001"), "net:2: 2000001 nodes are more than the limit"},
		{graph("Nodes -1"), `net:2: Nodes is "-1"`},
		{graph("Nodes 2\nNodes 1"), "net:3: Nodes is also on line 2"},
		{graph("Nodes 2\nE 1 2 3"), "net:4: the section Graph does not count its links"},
		{graph("E 1 2 3"), "net:2: a node is used before the nodes are counted"},
		{graph("Nodes 2\nE 0 2 3"), `net:3: there is no node "0"`},
		{graph("Nodes 2\nE 1 3 3"), `net:3: there is no node "3"`},
		{graph("Nodes 2\nE 1 2"), `net:3: "E 1 2" has 3 words, not 4`},
		{graph("Nodes 2\nE 1 2 -3"), `net:3: "weight" is "-3", which is negative`},
		{graph("Nodes 2\nEdges 1\nA 1 2 3"), "net:4: the graph has both edges and arcs"},
		{graph("Obstacles 1"), `net:2: "Obstacles" is not read in the section Graph`},
		{stpPairWith("Terminals\nTerminals 2\nT 1"), "net:9: line 7 calls for 2 terminals, but the section has 1"},
		{stpPairWith("Terminals\nTP 1 5"), `net:7: "TP" is not read in the section Terminals`},
		{stpPairWith("Coordinates\nDD 1 NaN 1"), `net:7: "x" is "NaN"`},
		{stpPairWith("Coordinates\nDD 1 1 1\nDD 1 2 2"), "net:8: node 1 also has coordinates on line 7"},
		{stpPairWith("Comment\nSECTION Terminals"), "net:7: the section that opens on line 6 has no END"},
		{readtest.Input{Net: steinLibFile, Cost: "price"}, `net: no link has a value for "price"`},
	})
}

func TestSTPCutAnywhereIsRefused(t *testing.T) {
	for length := range len(steinLibFile) {
		if _, err := (readtest.Input{Net: steinLibFile[:length]}).Read(t.Context()); err == nil {
			t.Errorf("the first %d bytes were accepted", length)
		}
	}
}

func FuzzSTP(f *testing.F) {
	f.Add(steinLibFile, "")
	f.Add(stpGraph("Nodes 2\nArcs 1\nA 2 1 0.5")+"EOF", "hops")
	f.Fuzz(func(t *testing.T, net, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Cost: cost})
	})
}
