package dimacs_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const dimacsFile = `c tiny, with a repeated arc; node 4 is isolated
c
p sp 4 4
c-----
a 1 2 10

a 1 2 10
A	2	1	4.5
a 3 3 0
`

func TestDIMACS(t *testing.T) {
	const tiny = "1 2 3 4 | 1:1-2 2:1-2 3:2-1 4:3-3"
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"plain", readtest.Input{Net: dimacsFile}, tiny, nil},
		{"CRLF", readtest.Input{Net: strings.ReplaceAll(dimacsFile, "\n", " \r\n")}, tiny, nil},
		{"long opening comment", readtest.Input{Net: strings.Repeat("c and so on\n", 5000) + dimacsFile}, tiny, nil},
		{"closing comment", readtest.Input{Net: dimacsFile + "c"}, tiny, nil},
		{"table of nodes", readtest.Input{Net: "p sp 2 1\na 2 1 7", Nodes: "id,name\n2,Ulm"}, "1 2(Ulm) | 1:2-1", nil},
		{"table of demands", readtest.Input{Net: "p sp 2 1\na 2 1 7", Demands: "source,target,demand\n2,1,5"}, "1 2 | 1:2-1 | 2>1=5", nil},
	})
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"weights", readtest.Input{Net: dimacsFile}, "1=10 2=10 3=4.5 4=0 arcs", nil},
		{"cost by hops", readtest.Input{Net: "p sp 2 1\na 2 1 7", Cost: "hops"}, "1=1{cost=7} arcs", nil},
	})
}

func TestDIMACSIsToldByContent(t *testing.T) {
	for _, test := range []struct{ net, want string }{
		{dimacsFile, "dimacs"},
		{"SECTION Graph\nNodes 2\nEdges 1\nE 1 2 3\nEND\n" + "EOF", "stp"},
		{"c x,source,target\np sp 2 1,a,b", "csv"},
		{"Creator \"x\"\np 1\ngraph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "gml"},
	} {
		if file, err := (readtest.Input{Net: test.net}).Read(t.Context()); err != nil || file.Format != test.want {
			t.Errorf("%q: got %+v, %v, want %s", test.net, file, err, test.want)
		}
	}
}

func TestBadDIMACS(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "c nothing else"}, "net: unknown format"},
		{readtest.Input{Net: "p sp 0 0"}, "net: the network is empty"},
		{readtest.Input{Net: "c flow\np max 2 1\nn 1 s"}, `net:2: the DIMACS problem type is "max", which is not read`},
		{readtest.Input{Net: "p tw 2 1\n1 2"}, `net:1: the DIMACS problem type is "tw"`},
		{readtest.Input{Net: "p aux sp co 2\nv 1 0 0"}, `net:1: the DIMACS problem type is "aux"`},
		{readtest.Input{Net: "p sp 2"}, `net:1: "p sp 2" has 3 words, not 4`},
		{readtest.Input{Net: "p sp -2 1"}, `net:1: the count of nodes is "-2"`},
		{readtest.Input{Net: "p sp 2 many"}, `net:1: the count of arcs is "many"`},
		{readtest.Input{Net: "p sp 2000001 0"}, "net:1: 2000001 nodes are more than the limit"},
		{readtest.Input{Net: "p sp 2 999999999999"}, "net:1: line 1 calls for 999,999,999,999 arcs"},
		{readtest.Input{Net: "p sp 2 2\na 1 2 3\n"}, "net:2: line 1 calls for 2 arcs, but the file has 1; if the file was cut short"},
		{readtest.Input{Net: "p sp 2 1\na 1 2 3\na 2 1 3"}, "net:3: line 1 calls for 1 arc, but the file has 2; correct the count"},
		{readtest.Input{Net: "p sp 2 1\np sp 2 1"}, "net:2: a p line is also on line 1"},
		{readtest.Input{Net: "c\na 1 2 3\np sp 2 1"}, "net:2: an arc comes before the nodes are counted"},
		{readtest.Input{Net: "p sp 2 1\na 0 2 3"}, `net:2: there is no node "0"`},
		{readtest.Input{Net: "p sp 2 1\na 1 3 3"}, `net:2: there is no node "3"`},
		{readtest.Input{Net: "p sp 2 1\na 1 2"}, `net:2: "a 1 2" has 3 words, not 4`},
		{readtest.Input{Net: "p sp 2 1\na 1 2 -3"}, `net:2: "weight" is "-3", which is negative`},
		{readtest.Input{Net: "p sp 2 1\ne 1 2"}, `net:2: "e" is not read in a DIMACS shortest-path file`},
	})
}

func FuzzDIMACS(f *testing.F) {
	f.Add(dimacsFile, "")
	f.Add("p sp 2 1\na 2 1 0.5", "hops")
	f.Fuzz(func(t *testing.T, net, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Cost: cost})
	})
}
