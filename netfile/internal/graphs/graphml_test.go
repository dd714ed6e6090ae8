package graphs_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const (
	graphMLNodes = `<node id="a"/><node id="b"/><node id="c"/>`
	weightKey    = `<key id="w" for="edge" attr.name="weight" attr.type="double"/>`
	demandsKey   = `<key id="d" for="graph" attr.name="demands"/>`

	zooGraphML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
 <key id="d0" for="graph" attr.name="label"/>
 <key id="d1" for="node" attr.name="label"/><key id="d2" for="node" attr.name="id" attr.type="integer"/>
 <key id="d3" for="node" attr.name="Longitude"/><key id="d4" for="node" attr.name="Latitude"/>
 <key id="d5" for="edge" attr.name="id"/><key id="d6" for="edge" attr.name="key"/>
 <graph edgedefault="undirected"><data key="d0">Equator</data>
  <edge source="0" target="1"><data key="d5">e7</data><data key="d6">0</data></edge>
  <edge source="0" target="1"><data key="d6">1</data></edge>
  <node id="0"><data key="d1">K&#246;ln &amp; Bonn</data><data key="d2">0</data><data key="d3">0</data><data key="d4">0</data></node>
  <node id="1"><data key="d1"><![CDATA[<Ulm>]]></data><data key="d2">9</data><data key="d3">1</data><data key="d4">0</data></node>
 </graph>
</graphml>`

	yedGraphML = `<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key id="n" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge" yfiles.type="edgegraphics"/>
<key id="r" for="graphml" yfiles.type="resources"/><key id="u" for="node" attr.name="url"><default/></key>
<graph id="G" edgedefault="directed">
<node id="n0"><data key="n"><y:ShapeNode><y:Geometry x="10" y="20" width="30" height="10"/>
 <y:NodeLabel hasText="false"/><y:NodeLabel>Data
 centre<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
<node id="n1" yfiles.foldertype="group"><graph edgedefault="directed">
 <node id="n1::n0"><data key="n"><y:RectD X="-4" Y="0" Width="2" Height="2"/><y:Label Text="Depot"/></data></node></graph></node>
<edge id="e0" source="n0" target="n1::n0"><data key="e"><y:PolyLineEdge>
 <y:Arrows source="none" target="none"/><y:EdgeLabel>10G</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph><data key="r"><y:Resources/></data></graphml>`
)

// graphML puts keys on line 1 and starts the graph's members on line 2.
func graphML(keys, members string) readtest.Input {
	return readtest.Input{Net: "<graphml>" + keys + "<graph edgedefault=\"undirected\">\n" + members + "</graph></graphml>"}
}

func TestGraphML(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"Topology Zoo", readtest.Input{Net: zooGraphML}, "0(Köln & Bonn) 1(<Ulm>){data_id=9} | e7:0-1{key=0} 2:0-1{key=1}", nil},
		{
			"yEd", readtest.Input{Net: yedGraphML}, "n0(Data centre) n1::n0(Depot) | e0:n0-n1::n0{label=10G}",
			[]string{"net:4: the graph is marked directed, but no edge is drawn with an arrow", `net:8: nested graphs are flattened; those of their enclosing nodes that have no edge are left out: "n1"`},
		},
		{
			"NetworkX multigraph",
			graphML("", graphMLNodes+`<edge id="0" source="a" target="b"/><edge id="1" source="a" target="b"/><edge id="0" source="b" target="c"/>`),
			"a b c | 1:a-b{key=0} 2:a-b{key=1} 3:b-c{key=0}", nil,
		},
		{
			"repeated words as ids", graphML("", graphMLNodes+`<edge id="x" source="a" target="b"/>`+"\n"+`<edge id="x" source="b" target="c"/>`),
			"a b c | 1:a-b{key=x} 2:b-c{key=x}",
			[]string{`net:3: the edge id "x" repeats`},
		},
		{
			"data named like the tag's attributes",
			graphML(`<key id="s" attr.name="Source"/><key id="id"/>`, graphMLNodes+`<edge id="e" source="a" target="b"><data key="s">survey</data><data key="id">f</data></edge>`),
			"a b c | e:a-b{data_Source=survey data_id=f}", nil,
		},
		{
			"a default for all", graphML(`<key id="o" for="all" attr.name="owner"><desc>who</desc><default>us</default></key>`,
				`<node id="a"/><node id="b"><data key="o">them</data></node><node id="c"><data key="o"/></node><edge source="a" target="b"/>`),
			"a{owner=us} b{owner=them} c | 1:a-b{owner=us}", nil,
		},
		{
			"demands", graphML(demandsKey, `<data key="d">[{"source": "a", "target": "c", "demand": 0.5}, {"source": "a", "target": "c", "demand": 2}]</data>`+graphMLNodes),
			"a b c |  | a>c=0.5 a>c=2", nil,
		},
		{"demands in words", graphML(demandsKey, `<data key="d">many</data>`+graphMLNodes), "a b c", []string{`net:2: the graph's "demands" is not a JSON list`}},
		{
			"an edge to a group", graphML("", `<node id="g"><graph><node id="a"/></graph></node><edge source="g" target="a"/>`),
			"g a | 1:g-a",
			[]string{"net:2: nested graphs are flattened; a node that holds one is not joined"},
		},
		{
			"ports", graphML("", `<node id="a"><port name="p"/></node><node id="b"/><edge source="a" sourceport="p" target="b"/>`),
			"a b | 1:a-b{sourceport=p}",
			[]string{"net:2: ports are not read"},
		},
		{"a misspelt element", graphML("", graphMLNodes+`<egde/><egde/>`), "a b c", []string{"net:2: skipped 2 unknown elements, starting with this <egde>"}},
		{"prefixes and XML 1.1", readtest.Input{Net: "\n<?xml version='1.1'?><g:graphml xmlns:g='u'><g:graph><g:node id=' a '/></g:graph></g:graphml>"}, "a", nil},
	})
}

func TestGraphMLCostsPositionsAndDirection(t *testing.T) {
	twoEdges := func(first, second string) readtest.Input {
		return graphML("", graphMLNodes+`<edge source="a" target="b" `+first+"/>\n"+`<edge source="b" target="c" `+second+"/>")
	}
	yed := []string{"net:4: the graph is marked directed", "net:8: nested"}
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"Topology Zoo", readtest.Input{Net: zooGraphML}, "e7=111.195{key=0} 2=111.195{key=1} 0@0,0 1@1,0 degrees", nil},
		{"yEd", readtest.Input{Net: yedGraphML}, "e0=1{label=10G} n0@25,25 n1::n0@-3,1", yed},
		{"yEd with arrows", readtest.Input{Net: yedGraphML}.Replacing(`target="none"`, `target="standard"`), "e0=1{label=10G} n0@25,25 n1::n0@-3,1 arcs", yed[1:]},
		{
			"a key for each type, both with the default",
			graphML(`<key id="i" for="edge" attr.name="weight"><default>7</default></key><key id="f" for="edge" attr.name="weight"><default>7</default></key>`,
				graphMLNodes+`<edge source="a" target="b"><data key="f">0.5</data></edge><edge source="b" target="c"/>`),
			"1=0.5 2=7", nil,
		},
		{
			"NaN is not given", graphML(`<key id="x" attr.type="double"/><key id="y" attr.type="double"/>`,
				`<node id="a"><data key="x">NaN</data><data key="y">nan</data></node><node id="b"><data key="x">1</data><data key="y">2</data></node>`),
			" b@1,2", nil,
		},
		{"an undeclared key", graphML("", graphMLNodes+`<edge source="a" target="b"><data key="cost">4</data></edge>`), "1=4", []string{`net:2: no <key> declares "cost"`}},
		{"fields in the tag", twoEdges(`weight="3"`, `weight="4"`), "1=3 2=4", nil},
		{"directed by default", twoEdges("", "").Replacing("undirected", "directed"), "1=1 2=1 arcs", nil},
		{"each edge directed", twoEdges(`directed="true"`, `directed="1"`), "1=1 2=1 arcs", nil},
		{"each edge undirected", twoEdges(`directed="false"`, `directed="false"`).Replacing("undirected", "directed"), "1=1 2=1", nil},
		{"mixed", twoEdges("", `directed="true"`), "1=1 2=1", []string{"net:3: this edge is directed but the one on line 2 is not"}},
	})
}

func TestGraphMLNameAndFormat(t *testing.T) {
	file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(zooGraphML)}}, "net", netfile.Options{Directed: true})
	if err != nil {
		t.Fatal(err)
	}
	if file.Format != "graphml" || file.Network.Name != "Equator" || !file.Network.Directed {
		t.Errorf("got %+v %+v", file, file.Network)
	}
}

func TestBadGraphML(t *testing.T) {
	var defaults strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&defaults, `<key id="k%d"><default>1</default></key>`, i)
	}
	weighted := func(data string) readtest.Input {
		return graphML(weightKey, graphMLNodes+`<edge source="a" target="b"><data key="w">1</data></edge>`+"\n"+`<edge source="b" target="c">`+data+`</edge>`)
	}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "<graphml></graphml>"}, "net: the network is empty"},
		{readtest.Input{Net: "<?xml version='1.0'?>"}, "net: the file holds no XML element"},
		{readtest.Input{Net: "<?xml version='1.0'\n?>\n<gexf/>"}, "net: this is GEXF"},
		{readtest.Input{Net: "<graphml><graph>\n<node id='a'/>"}, "net:2: the XML ends inside an element"},
		{readtest.Input{Net: zooGraphML + "\n<graphml/>"}, "net:14: <graphml> comes after the end of <graphml>"},
		{readtest.Input{Net: `<!DOCTYPE graphml [<!ENTITY e "a">]>` + graphML("", `<node id="&e;"/>`).Net}, "net:2: the XML has an invalid character entity &e;"},
		{graphML("", `<node id="AT&T"/>`), "net:2: the XML has an invalid character entity &T"},
		{graphML("", `<node id="a">`), "net:2: the XML is malformed (element <node> closed by </graph>)"},
		{graphML("", `</graph><graph>`), "net:2: a second graph starts here"},
		{graphML("", `<hyperedge/>`), "net:2: a hyperedge is not read"},
		{graphML("", `<locator/>`), "net:2: a <locator> points to another file"},
		{graphML("", `<node id="a"><node id="b"/></node>`), "net:2: this <node> is out of place"},
		{graphML("", weightKey), "net:2: this <key> is inside the graph"},
		{graphML("", `<node/>`), `net:2: this node has no value for "id"`},
		{graphML("", graphMLNodes+"\n<node id='a'/>"), `net:3: the node id "a" is also on line 2`},
		{graphML("", graphMLNodes+`<edge source="a"/>`), `net:2: this link has no value for "target"`},
		{graphML("", graphMLNodes+`<edge source="a" target="z"/>`), `net:2: no node has the id "z"`},
		{graphML("", graphMLNodes+`<edge source="a" target="b" directed="maybe"/>`), `net:2: "directed" is "maybe"`},
		{graphML("", graphMLNodes+`<edge id="e" source="a" target="b"/><edge id="e" source="b" target="a"/>`), `net:2: the link id "e" is also on line 2`},
		{graphML("", graphMLNodes).Replacing("undirected", "both"), `net:1: edgedefault is "both"`},
		{graphML("<key/>", ""), "net:1: this <key> has no id"},
		{graphML(weightKey+`<key id="w" attr.name="length"/>`, ""), `net:1: the key id "w" is also on line 1`},
		{graphML("", `<data key="w"/>`).Replacing("</graph>", "</graph>\n"+weightKey), `net:3: the key "w" is used on line 2, before it is declared`},
		{weighted(`<data>1</data>`), "net:3: this <data> has no key"},
		{weighted(`<data key="w"/>`), `net:3: link "2" has no "weight"`},
		{weighted(`<data key="w">1,5</data>`), `net:3: in "weight"`},
		{weighted(`<data key="w">1<b>2</b></data>`), `net:3: "weight" holds a list or an object`},
		{weighted(`<data key="w">1</data><data key="w">2</data>`), `net:3: "weight" is given twice`},
		{graphML(demandsKey, graphMLNodes+`<data key="d">[{"source": "a",`+"\n"+`"target": "b"}]</data>`), `net:2: this demand has no value for "demand"`},
		{graphML(demandsKey, graphMLNodes+`<data key="d">[]`+"\n"+`]</data>`), `net:3: found "]" where the end of the demands should be`},
		{readtest.Input{Net: yedGraphML}.Replacing(`x="10"`, `x="ten"`), `net:5: "x" is "ten"`},
		{graphML("", strings.Repeat("<node><graph>", 1e4)), "net:2: values are nested more than 100 deep"},
		{graphML(defaults.String(), strings.Repeat("<node/>", 2000)), "net: written out, the keys' defaults would"},
		{graphML(`<key id="groups"><default>`+strings.Repeat("a|", 1e4)+`</default></key>`, strings.Repeat("<edge/>", 1e4)), "net: written out, the keys' defaults would"},
		{graphML(`<key id="k" attr.name="`+strings.Repeat("a", 1001)+`"/>`, ""), "net:1: this key's attr.name is longer than 1000 bytes"},
	})
}

func FuzzGraphML(f *testing.F) {
	f.Add(zooGraphML, "")
	f.Add(yedGraphML, "hops")
	f.Add(graphML(demandsKey+`<key id="w" attr.name="cost"><default>2</default></key>`,
		`<data key="d">{"a": {"b": 1}}</data>`+graphMLNodes+`<edge id="0" source="a" target="b" directed="true"/><edge id="0" source="b" target="c"/>`).Net, "")
	f.Fuzz(func(t *testing.T, net, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Cost: cost})
	})
}
