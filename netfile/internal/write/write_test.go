package write_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

var awkwardTexts = []string{
	"plain", "Köln", "=1+1", "'quoted", "'=x", "-minus", "+49", "@home", `a,b`, `a;b`, `"hi" there`, "two\nlines", "tab\tbed", "</data>&amp;", "a|b", `back\slash\`,
	"007", "1,5", "1.50", "true", "null", "NaN", "#hash", "日本",
}

// awkwardNetwork uses every field of the model, with text that some format must escape.
func awkwardNetwork(seed int) *network.Network {
	random := testnet.New(seed)
	text := func() string { return awkwardTexts[random.IntN(len(awkwardTexts))] }
	maybe := func(text string) string { return []string{"", text}[random.IntN(2)] }
	amount := func() network.Optional[network.Amount] {
		if random.OneIn(3) {
			return network.Optional[network.Amount]{}
		}
		return network.Some(network.NewAmount(int64(random.IntN(100_000)), random.IntN(4)))
	}
	point := func() network.Point {
		return network.Point{X: 360*random.Float64() - 180, Y: 160*random.Float64() - 80}
	}
	attributes := func(names ...string) (some []network.Attribute) {
		for _, name := range names {
			if random.OneIn(4) {
				some = append(some, network.Attribute{Name: name, Value: text()})
			}
		}
		return some
	}
	net := &network.Network{Name: text(), Directed: random.OneIn(3), Geographic: !random.OneIn(3)}
	for i, id := range random.Perm(len(awkwardTexts))[:random.Between(2, 8)] {
		node := network.Node{ID: awkwardTexts[id], Name: maybe(text()), Terminal: random.OneIn(3), Attributes: attributes("=odd", "Label", "country", "site", "source", "x")}
		if i == 0 || !random.OneIn(5) {
			node.Position = network.Some(point())
		}
		net.Nodes = append(net.Nodes, node)
	}
	for i := range random.Between(1, 12) {
		link := network.Link{
			ID: fmt.Sprint(text(), i, "."), ReverseID: maybe(fmt.Sprint(text(), i, "r")), Source: random.IntN(len(net.Nodes)), Target: random.IntN(len(net.Nodes)),
			Cost: amount().Value, Length: amount(), Capacity: amount(), Safe: random.OneIn(3), Existing: random.OneIn(3),
			Attributes: attributes("Type", "attribute:x", "capacity", "cost", "from", "key", "km", "name", "route", "schematic", "srlg", "traffic", "weight"),
		}
		for range random.IntN(3) {
			link.Groups = append(link.Groups, text())
		}
		if random.OneIn(3) {
			link.MaxPaths = network.Some(random.IntN(4))
		}
		if from, to := net.Nodes[link.Source].Position, net.Nodes[link.Target].Position; from.Set && to.Set && random.OneIn(2) {
			link.Route = []network.Point{from.Value, point(), to.Value}
		}
		net.Links = append(net.Links, link)
	}
	for range random.IntN(5) {
		net.Demands = append(net.Demands, network.Demand{Source: random.IntN(len(net.Nodes)), Target: random.IntN(len(net.Nodes)), Amount: amount().Value})
	}
	return net
}

func written(t *testing.T, net *network.Network, form netfile.Output) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := netfile.Write(&out, net, form); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func roundTrip(t *testing.T, net *network.Network, form netfile.Output) (*network.Network, error) {
	t.Helper()
	files, options := fstest.MapFS{"net": {Data: written(t, net, form)}}, netfile.Options{}
	if form == netfile.LinkTable {
		options.Nodes, files["nodes"] = "nodes", &fstest.MapFile{Data: written(t, net, netfile.NodeTable)}
		if len(net.Demands) > 0 {
			options.Demands, files["demands"] = "demands", &fstest.MapFile{Data: written(t, net, netfile.DemandTable)}
		}
	}
	file, err := netfile.ReadFS(t.Context(), files, "net", options)
	if err != nil {
		return nil, err
	}
	got, byName := file.Network, func(a, b network.Attribute) int { return strings.Compare(a.Name, b.Name) }
	for i := range got.Nodes {
		slices.SortFunc(got.Nodes[i].Attributes, byName)
	}
	for i := range got.Links {
		slices.SortFunc(got.Links[i].Attributes, byName)
	}
	if got.CostBasis = net.CostBasis; form == netfile.LinkTable {
		got.Name = net.Name
	}
	return got, nil
}

func TestRoundTripKeepsEveryField(t *testing.T) {
	for _, form := range []netfile.Output{netfile.LinkTable, netfile.NodeLink, netfile.GraphML, netfile.GeoJSON, netfile.KML, netfile.KMZ} {
		for seed := range 500 {
			want := awkwardNetwork(seed)
			if !want.Geographic && (form == netfile.KML || form == netfile.KMZ) {
				continue
			}
			if got, err := roundTrip(t, want, form); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, seed %d: %v\ngot  %+v\nwant %+v", form, seed, err, got, want)
				break
			}
		}
	}
}

func TestTablesHoldNoFormula(t *testing.T) {
	net := testnet.Nodes(1)
	net.Nodes[0] = network.Node{ID: "=1+1", Name: "-2+cmd", Position: network.Some(network.Point{X: -3.5, Y: 1})}
	if got, want := string(written(t, net, netfile.NodeTable)), "id,name,x,y\n'=1+1,'-2+cmd,-3.5,1\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNetworkXReadsWhatWeWrite(t *testing.T) {
	const python = "/usr/bin/python3" // Debian's, which has python3-networkx
	if exec.CommandContext(t.Context(), python, "-c", "import networkx").Run() != nil {
		t.Skip("NetworkX is not installed")
	}
	for form, load := range map[netfile.Output]string{
		netfile.NodeLink: `d = json.load(sys.stdin); d["edges"] = d["links"]; g = nx.node_link_graph(d)`, // 3.6 looks for "edges"
		netfile.GraphML:  "g = nx.read_graphml(sys.stdin.buffer)",
	} {
		for seed := range 4 {
			net := awkwardNetwork(seed)
			var total network.Amount
			for _, link := range net.Links {
				total = total.Add(link.Cost)
			}
			command := exec.CommandContext(t.Context(), python, "-c", "import json, sys, networkx as nx; "+load+
				`; print(len(g), g.number_of_edges(), str(g.is_directed()).lower(), "%.3f" % g.size("cost"))`)
			command.Stdin = bytes.NewReader(written(t, net, form))
			got, err := command.CombinedOutput()
			if want := fmt.Sprintf("%d %d %t %.3f\n", len(net.Nodes), len(net.Links), net.Directed, total.Float64()); err != nil || string(got) != want {
				t.Errorf("%s, seed %d: got %s, %v, want %s", form, seed, got, err, want)
			}
		}
	}
}
