package netfile_test

import (
	"strings"
	"testing"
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
	checkReadings(t, outline, []reading{
		{"plain", input{net: dimacsFile}, tiny, nil},
		{"CRLF", input{net: strings.ReplaceAll(dimacsFile, "\n", " \r\n")}, tiny, nil},
		{"long opening comment", input{net: strings.Repeat("c and so on\n", 5000) + dimacsFile}, tiny, nil},
		{"closing comment", input{net: dimacsFile + "c"}, tiny, nil},
		{"table of nodes", input{net: "p sp 2 1\na 2 1 7", nodes: "id,name\n2,Ulm"}, "1 2(Ulm) | 1:2-1", nil},
		{"table of demands", input{net: "p sp 2 1\na 2 1 7", demands: "source,target,demand\n2,1,5"}, "1 2 | 1:2-1 | 2>1=5", nil},
	})
	checkReadings(t, priceList, []reading{
		{"weights", input{net: dimacsFile}, "1=10 2=10 3=4.5 4=0 arcs", nil},
		{"cost by hops", input{net: "p sp 2 1\na 2 1 7", cost: "hops"}, "1=1{cost=7} arcs", nil},
	})
}

func TestDIMACSIsToldByContent(t *testing.T) {
	for _, test := range []struct{ net, want string }{
		{dimacsFile, "dimacs"},
		{stpGraph("Nodes 2\nEdges 1\nE 1 2 3") + "EOF", "stp"},
		{"c x,source,target\np sp 2 1,a,b", "csv"},
		{"Creator \"x\"\np 1\ngraph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "gml"},
	} {
		if file, err := (input{net: test.net}).read(t.Context()); err != nil || file.Format != test.want {
			t.Errorf("%q: got %+v, %v, want %s", test.net, file, err, test.want)
		}
	}
}

func TestBadDIMACS(t *testing.T) {
	checkRefusals(t, []refusal{
		{input{net: "c nothing else"}, "net: unknown format"},
		{input{net: "p sp 0 0"}, "net: the network is empty"},
		{input{net: "c flow\np max 2 1\nn 1 s"}, `net:2: the DIMACS problem type is "max", which is not read`},
		{input{net: "p tw 2 1\n1 2"}, `net:1: the DIMACS problem type is "tw"`},
		{input{net: "p aux sp co 2\nv 1 0 0"}, `net:1: the DIMACS problem type is "aux"`},
		{input{net: "p sp 2"}, `net:1: "p sp 2" has 3 words, not 4`},
		{input{net: "p sp -2 1"}, `net:1: the count of nodes is "-2"`},
		{input{net: "p sp 2 many"}, `net:1: the count of arcs is "many"`},
		{input{net: "p sp 2000001 0"}, "net:1: 2000001 nodes are more than the limit"},
		{input{net: "p sp 2 999999999999"}, "net:1: line 1 calls for 999999999999 arcs"},
		{input{net: "p sp 2 2\na 1 2 3\n"}, "net:2: line 1 calls for 2 arcs, but the file has 1; if the file was cut short"},
		{input{net: "p sp 2 1\na 1 2 3\na 2 1 3"}, "net:3: line 1 calls for 1 arc, but the file has 2; correct the count"},
		{input{net: "p sp 2 1\np sp 2 1"}, "net:2: a p line is also on line 1"},
		{input{net: "c\na 1 2 3\np sp 2 1"}, "net:2: an arc comes before the nodes are counted"},
		{input{net: "p sp 2 1\na 0 2 3"}, `net:2: there is no node "0"`},
		{input{net: "p sp 2 1\na 1 3 3"}, `net:2: there is no node "3"`},
		{input{net: "p sp 2 1\na 1 2"}, `net:2: "a 1 2" has 3 words, not 4`},
		{input{net: "p sp 2 1\na 1 2 -3"}, `net:2: "weight" is "-3", which is negative`},
		{input{net: "p sp 2 1\ne 1 2"}, `net:2: "e" is not read in a DIMACS shortest-path file`},
	})
}
