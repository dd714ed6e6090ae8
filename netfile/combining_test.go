package netfile_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
)

// combination is the files a, b and c, and what an account of their network, or the error, must hold.
type combination struct {
	name    string
	a, b, c string
	options netfile.Options
	want    []string
}

func (c combination) account(t *testing.T) string {
	t.Helper()
	files := fstest.MapFS{"a": {Data: []byte(c.a)}, "b": {Data: []byte(c.b)}, "c": {Data: []byte(c.c)}}
	file, err := netfile.ReadFS(t.Context(), files, "a", c.options)
	if err != nil {
		return "error: " + err.Error()
	}
	net := file.Network
	if err := net.Validate(); err != nil {
		t.Error(err)
	}
	var nodes, links, demands []string
	for _, node := range net.Nodes {
		text := strings.TrimSuffix(node.ID+"="+node.Name, "=")
		if node.Position.Set {
			text += fmt.Sprint("@", node.Position.Value.X)
		}
		nodes = append(nodes, text)
	}
	for _, link := range net.Links {
		links = append(links, fmt.Sprintf("%s(%s-%s)%s", link.ID, net.Nodes[link.Source].ID, net.Nodes[link.Target].ID, strings.Join(link.Groups, "|")))
	}
	for _, demand := range net.Demands {
		demands = append(demands, fmt.Sprintf("%s>%s=%v", net.Nodes[demand.Source].ID, net.Nodes[demand.Target].ID, demand.Amount))
	}
	return fmt.Sprint("nodes", nodes, " links", links, " demands", demands, " notes", net.Notes, " warnings", file.Warnings)
}

func checkCombinations(t *testing.T, tests []combination) {
	t.Helper()
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got := test.account(t)
			for _, want := range test.want {
				if !strings.Contains(got, want) {
					t.Errorf("got  %s\nwant %s", got, want)
				}
			}
		})
	}
}

// Points and lines lie on the equator, where 0.0001° is 11 m.
func site(name string, lon float64) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{"name":%q},"geometry":{"type":"Point","coordinates":[%v,0]}}`, name, lon)
}

func cable(from, to float64) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[%v,0],[%v,0]]}}`, from, to)
}

func mapOf(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

const (
	pathABC    = "source,target\nA,B\nB,C\n"
	labelledAB = `graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 ] ]`
)

func TestNodesOfAnyFormat(t *testing.T) {
	nodes := netfile.Options{Nodes: "b"}
	points := mapOf(site("A", 1), site("B", 2), site("C", 3))
	checkCombinations(t, []combination{
		{"points for a table", pathABC, points, "", nodes, []string{"nodes[A=A@1 B=B@2 C=C@3]", "warnings[]"}},
		{"points for a graph", labelledAB, points, "", nodes, []string{"nodes[0=A@1 1=B@2]", `left out 1 node that the network lacks ("C")`}},
		{"points for lines", mapOf(cable(1, 3)), points, "", nodes, []string{"nodes[A=A@1 B=B@2 C=C@3]", "(A-B)", "(B-C)", "warnings[]"}},
		{"a table for lines", mapOf(cable(1, 3)), "name,lon,lat\nA,1,0\nC,3,0\n", "", nodes, []string{"links[1(A-C)]"}},
		{"a table that names the end of a line", mapOf(cable(1, 3)), "id,name\nn2,C\n", "", nodes, []string{"nodes[n1@1 n2=C@3]"}},
		{"a table that moves a point", mapOf(site("A", 1), cable(1, 3)), "id,lon,lat\nA,7,0\n", "", nodes, []string{"nodes[A=A@7 n1@3]"}},
		{"a row too many", labelledAB, "id,lon,lat\nZ,1,0\n", "", nodes, []string{`error: b:2: unknown node "Z"`}},
		{"numbered otherwise", labelledAB, `graph [ node [ id 1 label "A" ] ]`, "", nodes, []string{"matched by id, though"}},
		{"none fits", labelledAB, mapOf(site("Z", 1)), "", nodes, []string{"error: b:1: no node here"}},
		{"lines only", pathABC, mapOf(cable(1, 3)), "", nodes, []string{"error: b: this file, read as GeoJSON, has no nodes"}},
	})
}

func TestDemandsOfAnyFormat(t *testing.T) {
	demands := netfile.Options{Demands: "b"}
	const square = "4 2\n2 3\n3 1\n1 4\n"
	named := `{"nodes":[{"id":7,"name":"B"},{"id":8,"name":"A"}],"links":[],"demands":[{"source":7,"target":8,"demand":5}]}`
	checkCombinations(t, []combination{
		{"by name", labelledAB, named, "", demands, []string{"demands[1>0=5]"}},
		{"unknown end", "source,target\nA,C\n", named, "", demands, []string{`error: b: unknown node "B"`}},
		{"none", pathABC, labelledAB, "", demands, []string{"error: b: this file, read as GML, has no demands"}},
		{"one line", "3 2\n2 1\n", "0 0 7 0 0 0 0 1.5e1 0", "", demands, []string{"demands[1>3=7 3>2=15]"}},
		{"a series", labelledAB, "0,1,2,0\n0,3,4,0\n", "", demands, []string{"demands[0>1=1 1>0=2]", "only the first line"}},
		{"a square", square, "0 1 0 0\n0 0 0 0\n0 0 0 0\n2 0 0 0\n", "", demands, []string{"demands[1>2=1 4>1=2]"}},
		{"three rows may be a table with no header", "0 1\n1 2\n", "0 1 5\n1 2 6\n2 0 7\n", "", demands, []string{"error: b:1: "}},
		{"another size", square, "0 0 7 0 0 0 0 1 0", "", demands, []string{"3 × 3 and the network has 4 nodes"}},
		{"no order", pathABC, "0 0 7 0 0 0 0 1 0", "", demands, []string{"have no order"}},
		{"as the network", "0 0 7 0 0 0 0 1 0", "", "", netfile.Options{}, []string{"give this file with --demands"}},
	})
}

func TestWith(t *testing.T) {
	with := netfile.Options{With: []string{"b"}}
	west := mapOf(site("A", 1), site("B", 2), cable(1, 2))
	const directed = "source,target,directed\nA,B,yes\n"
	const drawn = `graph [ node [ id "A" x 5 y 5 ] node [ id "Z" x 6 y 6 ] edge [ source "A" target "Z" length 3 ] ]`
	checkCombinations(t, []combination{
		{"by position", west, mapOf(site("P", 2.00005), site("A", 3), cable(2.00005, 3)), "", with,
			[]string{"nodes[A=A@1 B=P@2 b:A=A@3] links[1(A-B) b:1(B-b:A)]", "joining 1 of its 2 sites within 10 m"}},
		{"a near miss", west, mapOf(cable(2.001, 3)), "", with, []string{"joining 0 of", "use --snap 112"}},
		{"its advice", west, mapOf(cable(2.001, 3)), "", netfile.Options{With: with.With, Snap: 112}, []string{"b:1(B-n2)", "warnings[]"}},
		{"far apart", west, mapOf(cable(3, 4)), "", with, []string{"no site is joined"}},
		{"by id", pathABC, "source,target\nC,D\n", "source,target\nD,A\n", netfile.Options{With: []string{"b", "c"}},
			[]string{"links[1(A-B) 2(B-C) b:1(C-D) c:1(D-A)]", "2 by id and 0 by name"}},
		{"by name", labelledAB, `graph [ node [ id 0 label "B" ] node [ id 1 label "Z" ] edge [ source 0 target 1 ] ]`, "", with,
			[]string{"b:1(1-b:1)", "0 by id and 1 by name"}},
		{"groups", "source,target,groups\nA,B,duct\n", "source,target,groups\nA,B,duct|pole\n", "", with, []string{"1(A-B)duct b:1(A-B)b:duct|pole"}},
		{"costs", "source,target,cost\nA,B,5\n", pathABC, "", with, []string{"error: b: its costs are 1 a link"}},
		{"direction", directed, pathABC, "", with, []string{"error: b: one of this file and a is directed"}},
		{"a drawing on a map", west, drawn, "", with, []string{"nodes[A=A@1 B=B@2 Z]", "on a plane"}},
		{"twice", pathABC, "", "", netfile.Options{With: []string{"a"}}, []string{"given twice"}},
		{"demands across files", pathABC, "source,target\nC,D\n", "source,target,demand\nA,D,4\n", netfile.Options{With: with.With, Demands: "c"}, []string{"demands[A>D=4]"}},
		{"a file's own demands", pathABC, "source,target,demand\nC,A,4\n", "", with, []string{"demands[C>A=4]", "The demands are all those of b"}},
		{"a column of one file", pathABC, "here,target\nC,D\n", "", netfile.Options{With: with.With, Columns: []netfile.Column{{Field: "source", Header: "here"}}}, []string{"b:1(C-D)"}},
		{"a column of none", pathABC, pathABC, "", netfile.Options{With: with.With, Columns: []netfile.Column{{Field: "cost", Header: "price"}}}, []string{"error: a"}},
	})
}

func TestOptionsWithNoEffectWarn(t *testing.T) {
	checkCombinations(t, []combination{
		{"no-split", pathABC, "", "", netfile.Options{NoSplit: true}, []string{"--no-split has no effect"}},
		{"directed", "source,target,directed\nA,B,yes\n", "", "", netfile.Options{Directed: true}, []string{"--directed has no effect"}},
		{"needed direction", pathABC, "", "", netfile.Options{Directed: true}, []string{"warnings[]"}},
		{"decimal", "source,target,cost\nA,B,1.5\n", "", "", netfile.Options{Decimal: "."}, []string{"--decimal has no effect"}},
		{"needed decimal", "source;target;cost\nA;B;1.500\n", "", "", netfile.Options{Decimal: ","}, []string{"warnings[]"}},
		{"snap", mapOf(cable(1, 2)), "", "", netfile.Options{Snap: 50}, []string{"--snap has no effect"}},
	})
}
