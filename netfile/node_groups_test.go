package netfile_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
)

func TestNodesHaveGroups(t *testing.T) {
	const links = "source,target\nA,B\n"
	const gml = `graph [ node [ id "A" groups "p" groups "q" ] node [ id "B" srlg "r" ] edge [ source "A" target "B" ] ]`
	point := func(id, group string, lon int) string {
		return fmt.Sprintf(`{"type":"Feature","properties":{"id":%q,"srlg":%q},"geometry":{"type":"Point","coordinates":[%d,0]}},`, id, group, lon)
	}
	repeatedSite := `{"type":"FeatureCollection","features":[` + point("A", "p", 0) + point("A", "q", 0) + point("A", "p", 0) + point("B", "", 1) +
		`{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[0,0],[1,0]]}}]}`
	beside := netfile.Options{Nodes: "b"}
	for _, c := range []struct {
		name, a, b string
		options    netfile.Options
		want       string
	}{
		{"a table", links, "id,groups\nA,p|q\nB,\n", beside, "A[p q] B[]"},
		{"a synonym", links, "id,Risk group\nA,p\nB,p\n", beside, "A[p] B[p]"},
		{"the surer of two columns", links, "id,group,srlg\nA,x,p\nB,y,\n", beside, "A[p] B[]"},
		{"a colour", links, "id,group\nA,1\nB,1\n", beside, "A[] B[]"},
		{"two synonyms", links, "id,srlg,srg\nA,p,x\nB,q,y\n", beside, "A[p] B[q]"},
		{"GML", gml, "", netfile.Options{}, "A[p q] B[r]"},
		{"an amendment", gml, "id,groups\nA,z\nB,\n", beside, "A[z] B[r]"},
		{"another network's nodes", links, gml, beside, "A[p q] B[r]"},
		{"a list and an object", `{"nodes":[{"id":"A","groups":["p","q"]},{"id":"B","groups":{"x":1}}],"links":[{"source":"A","target":"B"}]}`, "", netfile.Options{}, "A[p q] B[]"},
		{"joined sites", gml, gml, netfile.Options{With: []string{"b"}}, "A[p q b:p b:q] B[r b:r]"},
		{"a site drawn again", repeatedSite, "", netfile.Options{}, "A[p q] B[]"},
	} {
		file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"a": {Data: []byte(c.a)}, "b": {Data: []byte(c.b)}}, "a", c.options)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		var nodes []string
		for _, node := range file.Network.Nodes {
			nodes = append(nodes, fmt.Sprint(node.ID, node.Groups))
		}
		if got := strings.Join(nodes, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestGroupsOfNodesAreWritten(t *testing.T) {
	net := sampleNetwork()
	net.Nodes[0].Groups = []string{"feed", `a|b\`}
	net.Nodes[1].Groups = []string{"007"}
	net.Nodes[2].Attributes = append(net.Nodes[2].Attributes, net.Nodes[0].Attributes...)
	net.Nodes[2].Attributes[0].Name = "group"
	files := fstest.MapFS{}
	for _, form := range []netfile.Output{netfile.NodeTable, netfile.LinkTable, netfile.NodeLink, netfile.GraphML, netfile.GeoJSON, netfile.KML} {
		var out bytes.Buffer
		if err := netfile.Write(&out, net, form); err != nil {
			t.Fatal(err)
		}
		files[string(form)] = &fstest.MapFile{Data: out.Bytes()}
		var options netfile.Options
		switch form {
		case netfile.NodeTable:
			continue
		case netfile.LinkTable:
			options.Nodes = string(netfile.NodeTable)
		}
		file, err := netfile.ReadFS(t.Context(), files, string(form), options)
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(file.Network.Nodes, net.Nodes) {
			t.Errorf("%s gives back %+v", form, file.Network.Nodes)
		}
	}
}
