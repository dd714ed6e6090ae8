package graphs_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func TestGML(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{
			"repeated labels and undeclared parallel links",
			readtest.Input{Net: `graph [ node [ id 0 label "X" ] node [ id 1 label "X" ] edge [ source 0 target 1 id "e7" ] edge [ source 0 target 1 ] ]`},
			"0(X) 1(X) | e7:0-1 2:0-1", nil,
		},
		{"no spaces", readtest.Input{Net: `Graph[Node[ID 0 label"a]#"]]`}, "0(a]#)", nil},
		{"entities", readtest.Input{Net: `graph [ node [ id 0 label "AT&amp;T &auml;&#xe9; R&D ?a&copy=1" ] ]`}, "0(AT&T äé R&D ?a&copy=1)", nil},
		{"name before label", readtest.Input{Net: `graph [ node [ id 0 label "a" name "b" tags 1 tags 2 ] ]`}, "0(b){label=a}", nil},
		{"demands", readtest.Input{Net: `graph [ demands [ a [ b 1 ] ] node [ id 0 ] ]`}, "0", []string{"net:1: demands are not read from GML"}},
	})
}

func TestBadGML(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "graph [ ]"}, "net: the network is empty"},
		{readtest.Input{Net: "graph [\nnode [ id 1 ]\n"}, "net:1: a [ opens here and never closes"},
		{readtest.Input{Net: "graph [\nnode [ id"}, "net:2: the GML ends where a value should be"},
		{readtest.Input{Net: "graph [\nnode [ id 1\nnode [ id 2 ] ] ]"}, "net:3: this node is inside the list that opens on line 2"},
		{readtest.Input{Net: "graph [ node [ id 1 ] ]\nedge [ source 1 target 1 ]"}, "net:2: this edge is outside the graph"},
		{readtest.Input{Net: "graph [ node [ id 1 ] ]\ngraph [ ]"}, "net:2: a second graph starts here"},
		{readtest.Input{Net: "graph [ note \"a\nb\" node [ id 1 2 ] ]"}, `net:2: found "2 ] ]" where a key should be`},
		{readtest.Input{Net: "graph [ node 1 ]"}, `net:1: found "1 ]" where [ should be`},
		{readtest.Input{Net: "graph [\nnode [ label \"a ] ]"}, "net:2: a string opens here and never closes"},
		{readtest.Input{Net: "graph [ node [ id 1 ]\nnode [ id 1 ] ]"}, `net:2: the node id "1" is also on line 1`},
		{readtest.Input{Net: `graph [ node [ id 1 label "2" ] edge [ source 1 target 2 ] ]`}, `net:1: no node has the id "2"`},
		{readtest.Input{Net: "graph [ node [ id 1 ] edge [ source 1 ] ]"}, `net:1: this link has no value for "target"`},
		{readtest.Input{Net: "graph [ " + strings.Repeat("a [ ", 1e5)}, "net:1: values are nested more than 100 deep"},
	})
}

func FuzzGML(f *testing.F) {
	f.Add(readtest.Sample(f, "triangle.gml"), readtest.Sample(f, "triangle-nodes.csv"))
	f.Add("graph [ node [ id 1 pos 3.5 pos 4 ] node [ id 2 graphics [ x 1 y 2 ] ] ]", "")
	f.Fuzz(func(t *testing.T, net, nodes string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Nodes: nodes})
	})
}
