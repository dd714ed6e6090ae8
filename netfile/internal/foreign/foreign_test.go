package foreign_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/foreign"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

var others = []struct{ text, name string }{
	{"network:\n  nodes:\n    A: {}\n  links:\n    - source: A\n", "YAML, like a NetGraph scenario"},
	{"name: lab\ntopology:\n  links:\n    - endpoints: [\"a:e1\", \"b:e1\"]\n", "YAML, like a containerlab lab"},
	{"---\n- source: a\n  target: b\n", "YAML"},
	{"nodes: [a, b]\nlinks: [a-b]\n", "YAML"},
	{"<mxfile><diagram/></mxfile>", "a draw.io diagram"},
	{`<?xml version="1.0"?><gexf><graph><nodes><node id="a"/></nodes></graph></gexf>`, "GEXF"},
	{`<osm><node id="1"/></osm>`, "OpenStreetMap XML"},
	{"%PDF-1.7\n\x00\x01", "a PDF document"},
	{readtest.Zip(map[string]string{"[Content_Types].xml": "<Types/>", "_rels/.rels": "<r/>", "visio/document.xml": "<d/>"}), "a Visio drawing"},
	{"#g.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n0 1 2\n1 2 3\n2 3 0\n", "an adjacency list of NetworkX"},
	{"#g.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n0 1\n1 {}\n1 0\n", "an adjacency list of NetworkX"},
	{">>graph6<<C|\n", "graph6"},
	{"%%MatrixMarket matrix\n2 2 1\n1 2 5", "a Matrix Market file"},
	{"<gpx></gpx>", "GPX"},
	{"<!DOCTYPE html>\n<p>a,b", "an HTML page"},
	{"<lab><node/></lab>", "XML with the root <lab>"},
	{`{"type": "Topology", "objects": {}, "arcs": []}`, "TopoJSON"},
	{`[{"a": 1}]`, "a JSON list"},
	{"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", "a Pajek network"},
	{"Version 300\nCharset \"Neutral\"\nDelimiter \",\"\n", "a MapInfo MIF file"},
	{"  0\nSECTION\n  2\nHEADER\n", "a DXF drawing"},
	{"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "a Git LFS pointer"},
}

func TestNamesTheFormat(t *testing.T) {
	var tests []readtest.Refusal
	for _, other := range others {
		tests = append(tests, readtest.Refusal{Input: readtest.Input{Net: other.text}, Want: "net: this is " + other.name + ", which is not read"})
	}
	readtest.CheckRefusals(t, tests)
}

func TestLeavesTablesAlone(t *testing.T) {
	for _, text := range []string{
		"Links:\nsource,target\na,b\n",
		"Title: mine\n  source,target\n  a,b\n",
		"a b {'weight': 3}\n",
		"version release\nrelease charset\n",
		"0 1\n2 3\n",
		"# GMT Mon\n0 1\n1 0\n",
		`{"arcs": 1, "nodes": [{"id": "a"}], "links": []}`,
	} {
		if _, err := (readtest.Input{Net: text}).Read(t.Context()); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestNamesLGLByItsEnding(t *testing.T) {
	src := &input.Source{Path: "ring.lgl", Text: "# a\nb 2\nc 3\n# b\nc 4\n"}
	if !foreign.Detect(src) {
		t.Error("its neighbours and weights would be read as the ends of links")
	}
}

func FuzzRefuse(f *testing.F) {
	for _, other := range others {
		f.Add(other.text)
	}
	f.Fuzz(func(t *testing.T, net string) { readtest.CheckOutcome(t, readtest.Input{Net: net}) })
}
