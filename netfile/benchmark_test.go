package netfile_test

import (
	"bytes"
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
)

// layout writes a network whose nodes each have two links: to the next, and to one far away.
type layout struct{ start, node, middle, link, separator, end string }

func (l layout) write(links int) []byte {
	var text bytes.Buffer
	nodes := links / 2
	text.WriteString(l.start)
	for i := 0; i < nodes && l.node != ""; i++ {
		fmt.Fprintf(&text, l.node+l.separator, i, i%170, i%80)
	}
	text.Truncate(text.Len() - len(l.separator))
	text.WriteString(l.middle)
	for i := range links {
		fmt.Fprintf(&text, l.link+l.separator, i, i/2, (i/2+1+i%2*i*7919)%nodes, i%1000)
	}
	text.Truncate(text.Len() - len(l.separator))
	text.WriteString(l.end)
	return text.Bytes()
}

func BenchmarkReadTSPLIB(b *testing.B) {
	const nodes = 318
	text := fmt.Appendf(nil, "DIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n", nodes)
	for i := range nodes {
		text = fmt.Appendf(text, "%d %d %d\n", i+1, i*7919%3000, i*i%4000)
	}
	files := fstest.MapFS{"net": {Data: text}}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := netfile.ReadFS(b.Context(), files, "net", netfile.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, format := range []struct {
		name string
		layout
	}{
		{"csv", layout{start: "id,source,target,cost\n", link: "e%d,n%d,n%d,%d.25\n"}},
		{"csv-semicolons", layout{start: "Links\nID;From;To;Price\n", link: "e%d;n%d;n%d;1.%03d,25\n"}},
		{"edges", layout{link: "n%[2]d n%[3]d %[4]d.125\n"}},
		{"node-link", layout{
			start: `{"nodes": [`, node: `{"id": %d, "pos": [%d.5, %d.5]}`, middle: `], "edges": [`,
			link: `{"id": "e%d", "source": %d, "target": %d, "dist": %d.25}`, separator: ",\n", end: "]}",
		}},
		{"gml", layout{
			start: "graph [\n", node: "node [ id %d lon %d.5 lat %d.5 ]\n",
			link: "edge [ id \"e%d\" source %d target %d dist %d.25 ]\n", end: "]",
		}},
	} {
		for _, links := range []int{10_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", format.name, links), func(b *testing.B) {
				files := fstest.MapFS{"net": {Data: format.write(links)}}
				b.SetBytes(int64(len(files["net"].Data)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := netfile.ReadFS(b.Context(), files, "net", netfile.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
