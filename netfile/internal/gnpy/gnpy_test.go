package gnpy_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

// gnpyJSON writes each element on a line, from line 2. An element is "uid type", then a fibre's length
// and unit, or else a city and perhaps its longitude and latitude. A chain is uids in order.
func gnpyJSON(elements string, chains ...string) readtest.Input {
	var objects, connections []string
	for element := range strings.SplitSeq(elements, ",") {
		words, more := strings.Fields(element), ""
		switch {
		case len(words) == 4:
			more = fmt.Sprintf(`, "params": {"length": %s, "length_units": %q}`, words[2], words[3])
		case len(words) == 3:
			more = fmt.Sprintf(`, "metadata": {"location": {"city": %q, "latitude": 0, "longitude": 0}}`, words[2])
		case len(words) == 5:
			more = fmt.Sprintf(`, "metadata": {"location": {"city": %q, "longitude": %s, "latitude": %s}}`, words[2], words[3], words[4])
		}
		objects = append(objects, fmt.Sprintf(`{"type": %q, "uid": %q%s}`, words[1], words[0], more))
	}
	for _, chain := range chains {
		uids := strings.Fields(chain)
		for i := range len(uids) - 1 {
			connections = append(connections, fmt.Sprintf(`{"from_node": %q, "to_node": %q}`, uids[i], uids[i+1]))
		}
	}
	return readtest.Input{Net: "{\"elements\": [\n" + strings.Join(objects, ",\n") + "],\n\"connections\": [" + strings.Join(connections, ",") + "]}"}
}

// gnpyBook takes rows separated by semicolons, and cells by commas. The first of each sheet lands on row 4.
func gnpyBook(nodes, links string) readtest.Input {
	worksheet := func(rows string) string {
		cells := strings.NewReplacer(";", "</t></is></c></row><row><c><is><t>", ",", "</t></is></c><c><is><t>")
		return "<worksheet><row><c><is><t>" + cells.Replace(rows) + "</t></is></c></row></worksheet>"
	}
	return readtest.Input{Net: readtest.Zip(map[string]string{
		"xl/workbook.xml":            `<workbook><sheet name="Nodes" r:id="n"/><sheet name="Links" r:id="l"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<r><Relationship Id="n" Type="worksheet" Target="n"/><Relationship Id="l" Type="worksheet" Target="l"/></r>`,
		"xl/n":                       worksheet("A title;;City,Type,Longitude,Latitude;" + nodes),
		"xl/l":                       worksheet("A title;,,east cable,,west;Node A,Node Z,Distance (km),Cable id,Distance (km),Cable id;" + links),
	})}
}

func fibreMap(net *network.Network) string {
	text := readtest.Joined(net.Nodes, func(node network.Node) string {
		if node.Position.Set {
			return fmt.Sprint(node.ID, node.Position.Value)
		}
		return node.ID
	}) + " | " + readtest.Joined(net.Links, func(link network.Link) string {
		route := ""
		if link.Route != nil {
			route = fmt.Sprint(link.Route)
		}
		return fmt.Sprintf("%s-%s=%v%s%s", net.Nodes[link.Source].ID, net.Nodes[link.Target].ID, link.Length.Value, route, readtest.Attributes(link.Attributes))
	})
	if net.Geographic {
		text += " degrees"
	}
	return text
}

const amplifiedMap = "A{1.5 50} B{3.5 50} | A-B=100.25[{1.5 50} {2.5 51} {3.5 50}] degrees"

func amplifiedJSON() readtest.Input {
	return gnpyJSON(`ra Roadm A 1.5 50, rb Roadm B 3.5 50, ta Transceiver A, boost Edfa A 9 9, e Edfa X 2.5 51, w Fused X 2.5 51,
		f1 Fiber 60 km, f2 RamanFiber 40250 m, f3 Fiber 40.25 km, f4 Fiber 60 km`, "rb f3 w f4 ra", "ra boost f1 e f2 rb", "ta ra ta", "ra boost")
}

func TestGNPyJSON(t *testing.T) {
	const pair = "a Roadm, b Roadm, f Fiber 10 km, g Fiber 10 km"
	const inOtherOrder = `{"connections": [{"to_node": "b", "from_node": "a"}, {"from_node": "b", "to_node": "a"}],
		"elements": [{"uid": "a", "type": "Roadm", "params": null}, {"uid": "b", "type": "Roadm"}]}`
	readtest.CheckReadings(t, fibreMap, []readtest.Reading{
		{"amplifiers", amplifiedJSON(), amplifiedMap, nil},
		{"connections first, and no fibre", readtest.Input{Net: inOtherOrder}, "a b | a-b=0", nil},
		{"YANG", readtest.Input{Net: `{"gnpy-network-topology:topology": ` + gnpyJSON(pair, "a f b g a").Net + "}"}, "a b | a-b=10", nil},
		{"parallel routes", gnpyJSON(pair+", h Fiber 50 km, i Fiber 50 km", "a f b i a", "a h b g a"), "a b | a-b=10 a-b=50", nil},
		{
			"no ROADM", gnpyJSON("a Transceiver A 0 0, b Transceiver B 0 2, f Fiber 80 km", "a f b"), "A{0 0} B{0 2} | A-B=80",
			[]string{`net:4: no fibre runs back along 1 link, read as two-way: "A → B"`},
		},
		{"a remote transceiver", gnpyJSON("a Roadm C, b Transceiver C, f Fiber 1 km, g Fiber 1 km", "a f b g a"), "a b | a-b=1", nil},
		{"uneven", gnpyJSON("a Roadm, b Roadm, f Fiber 1 km, g Fiber 2 km", "a f b g a"), "a b | a-b=2", []string{"net:4: the two directions differ"}},
		{
			"loose ends", gnpyJSON(pair+", h Fiber 1 km, e Edfa", "a f b g a", "a h", "e e"), "a b | a-b=10",
			[]string{`net:6: no chain from one ROADM or transceiver to another holds 2 elements, left out: "h", "e"`},
		},
	})
}

func TestGNPyWorkbook(t *testing.T) {
	readtest.CheckReadings(t, fibreMap, []readtest.Reading{
		{"amplifiers", gnpyBook("A,ROADM,1.5,50;X,ILA,2.5,51;B,ROADM,3.5,50", "X,B,40.2501;;X,A,60"), amplifiedMap, nil},
		{"west and cables", gnpyBook("A;X,fused;B", "A,X,50,c1,51;B,X,52,c2,50"), "A B | A-B=103{cable=c1|c2}", nil},
		{"no type", gnpyBook("A;X;B", "A,X,1;X,B,2"), "A B | A-B=3", []string{"net[Nodes]:5: as in GNPy, an amplifier and not a node is assumed at 1 site"}},
		{"an ILA at an end", gnpyBook("A,ILA;B", "A,B,1"), "A B | A-B=1", []string{"net[Nodes]:4: an ILA or FUSED site has two spans"}},
		{"a ring with no ROADM", gnpyBook("A;B;C", "A,B,1;B,C,2;C,A,3"), "A B C | A-B=1 B-C=2 C-A=3", []string{"net[Nodes]:4: a ring has no ROADM"}},
		{"a ring with one", gnpyBook("A,ROADM;B,ILA;C,ILA", "B,C,2;A,B,1;C,A,3"), "A | A-A=6", nil},
		{"no distance", gnpyBook("A;B", "A,B"), "A B | A-B=80", []string{"net[Links]:4: GNPy's default of 80 km"}},
	})
}

func TestGNPyDirectedKeepsBothDirections(t *testing.T) {
	for _, in := range []readtest.Input{gnpyJSON("A Roadm, B Roadm, f Fiber 1 km, g Fiber 2 km", "A f B g A"), gnpyBook("A;B", "A,B,1,,2")} {
		file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(in.Net)}}, "net", netfile.Options{Directed: true})
		if err != nil {
			t.Fatal(err)
		}
		if got := fibreMap(file.Network); got != "A B | A-B=1 B-A=2" || file.Format != "gnpy" {
			t.Errorf("got %s as %s", got, file.Format)
		}
	}
}

func TestGNPyRefusals(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{gnpyJSON("a Roadm, a Roadm"), `net:3: the uid "a" is also on line 2`},
		{gnpyJSON("a Router"), `net:2: the type "Router" is not known`},
		{gnpyJSON("f Fiber"), `net:2: this fibre has no value for "length"`},
		{gnpyJSON("f Fiber 1 mi"), `net:2: "length_units" is "mi"`},
		{gnpyJSON("f Fiber -1 km"), `net:2: "length" is "-1", which is negative`},
		{gnpyJSON("f Fiber 1e17 m"), `net:2: "length" is "1e17", which is more than a million km`},
		{gnpyJSON("a Roadm", "a b"), `net:3: no element has the uid "b"`},
		{gnpyJSON("a Roadm, b Roadm, f Fiber 1 km", "a f b f a"), `net:5: "f" is connected from both "a" and "b"`},
		{readtest.Input{Net: `{"elements": [{"uid": "a"}]}`}, "net: this JSON is not a GNPy topology"},
		{gnpyBook("A;A", ""), `net[Nodes]:5: the city "A" is also on line 4`},
		{gnpyBook("A", "A,B,1"), `net[Links]:4: the Nodes sheet has no city "B"`},
		{gnpyBook("A;B", "A,B,far"), `net[Links]:4: in "Distance (km)"`},
	})
}

func FuzzGNPyJSON(f *testing.F) {
	f.Add(amplifiedJSON().Net)
	f.Add(gnpyJSON("a Transceiver, b Roadm, f Fiber 1 m, e Edfa", "a f b", "e e").Net)
	f.Fuzz(func(t *testing.T, net string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net})
	})
}

func FuzzGNPyWorkbook(f *testing.F) {
	f.Add("A,ROADM,1.5,50;X,ILA,2.5,51;B;C", "X,B,40,c,41;X,A;C,C,1")
	f.Fuzz(func(t *testing.T, nodes, links string) {
		readtest.CheckOutcome(t, gnpyBook(nodes, links))
	})
}

func TestHalfAPositionIsAWarning(t *testing.T) {
	in := gnpyJSON("A Roadm A 1.5 2.5,B Roadm B 3.5 4.5,C Roadm C 5.5 6.5,f Fiber 9 km,g Fiber 9 km", "A f B", "B g A")
	in = in.Replacing(`"latitude": 6.5`, `"latitude": null`)
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{{"one of three", in, "1=9 A@1.5,2.5 B@3.5,4.5 degrees", []string{"net:4: half a position is read as none for 1 node"}}})
}
