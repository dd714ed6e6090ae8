package graphs_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func TestHabitsOfWriters(t *testing.T) {
	type in = readtest.Input
	const yEd = `Creator "yFiles" graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 graphics [ fill "#000000" ] ] ]`
	const arcs = `{"directed": true, "nodes": [{"id": 0}, {"id": 1}], "links": [{"id": "x", "source": 0, "target": 1}, {"id": "x", "source": 1, "target": 0}]}`
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"yEd with no arrows", in{Net: yEd}, "1=1", []string{"net:1: the graph is marked directed"}},
		{"yEd with arrows", in{Net: yEd}.Replacing("fill", `targetArrow "standard" fill`), "1=1 arcs", nil},
		{"Gephi's signature in the graph", in{Net: `graph [ Creator "Gephi" node [ id 0 ] edge [ source 0 target 0 value 2.5 ] ]`}, "1=2.5", nil},
		{"numbers on GML's edges", in{Net: `graph [ node [ id 0 ] edge [ source 0 target 0 label "4" ] ]`}, "1=1{label=4}", []string{`net:1: every edge's "label"`}},
		{"numbers on GraphML's edges", in{Net: `<graphml><graph><node id="a"/><edge source="a" target="a" label="4"/></graph></graphml>`}, "1=1{label=4}", []string{`net:1: every edge's "label"`}},
		{"Gephi's value", in{Net: `Creator "Gephi" graph [ node [ id 0 ] edge [ source 0 target 0 value 2.5 ] ]`}, "1=2.5", nil},
		{"another's value", in{Net: `graph [ node [ id 0 ] edge [ source 0 target 0 value 2.5 ] ]`}, "1=1{value=2.5}", []string{`net:1: "value" is not read as the cost`}},
		{"two arcs under one id", in{Net: arcs}, "x=1 x:reverse=1 arcs", nil},
		{"tuples", in{Net: `{"nodes": [{"id": [0, 1], "x": 1, "y": 2}], "links": [{"source": [0, 1], "target": [0, 1]}]}`}, "1=1 (0, 1)@1,2", nil},
		{"a label that is an id", in{Net: `graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] ]`}, "", []string{`net:1: this node's label "1" is another node's id`}},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{{in{Net: arcs}.Replacing("true", "false"), `net:1: the link id "x" is also on line 1`}})
}
