package write

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// inTag are the fields that an element has as XML attributes.
var inTag = []string{"id", "source", "target"}

// declare writes the keys of nodes or edges, and returns what writes the elements.
func (g *xmlWriter) declare(element string, table rows) (write func()) {
	types := map[cellKind]string{textCell: "string", numberCell: "double", countCell: "long", booleanCell: "boolean", attributeCell: "string"}
	columns, position := table.columns()
	for i, column := range columns {
		if !slices.Contains(inTag, column.name) {
			opening := fmt.Sprintf(`  <key id="%s%d" for=%q attr.name="`, element, i, element)
			g.enclose(opening, column.name, fmt.Sprintf("\" attr.type=%q/>\n", types[column.kind]))
		}
	}
	return func() {
		for _, row := range table.all {
			fmt.Fprint(g.out, "    <", element)
			for ; len(row) > 0 && slices.Contains(inTag, row[0].name); row = row[1:] {
				g.enclose(" "+row[0].name+`="`, row[0].text, `"`)
			}
			fmt.Fprint(g.out, ">")
			for _, c := range row {
				g.enclose(fmt.Sprintf(`<data key="%s%d">`, element, position[vocab.NameField(c.name).Key]), c.text, "</data>")
			}
			fmt.Fprintf(g.out, "</%s>\n", element)
		}
	}
}

// GraphML puts demands, which GraphML has no place for, in the graph's data as JSON.
func GraphML(out *bufio.Writer, net *network.Network) error {
	g, direction := xmlWriter{out: out}, "undirected"
	if net.Directed {
		direction = "directed"
	}
	fmt.Fprint(out, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="graph" attr.name="name" attr.type="string"/>
  <key id="demands" for="graph" attr.name="demands" attr.type="string"/>
`)
	writeNodes, writeEdges := g.declare("node", nodeRows(net)), g.declare("edge", linkRows(net))
	fmt.Fprintf(out, "  <graph edgedefault=%q>\n", direction)
	g.enclose(`    <data key="name">`, net.Name, "</data>\n")
	if len(net.Demands) > 0 {
		fmt.Fprint(out, `    <data key="demands">`)
		writeJSONRows(out, demandRows(net)) // json.Marshal has escaped <, > and &
		fmt.Fprintln(out, "</data>")
	}
	writeNodes()
	writeEdges()
	fmt.Fprintln(out, "  </graph>\n</graphml>")
	return g.err
}
