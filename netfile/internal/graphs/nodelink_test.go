package graphs_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

// twoNodes starts a document on line 1 and goes on with rest on line 2.
func twoNodes(rest string) readtest.Input {
	return readtest.Input{Net: `{"nodes": [{"id": "a"}, {"id": "b"}],` + "\n" + rest + "}"}
}

func TestNodeLink(t *testing.T) {
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"links", twoNodes(`"links": [{"Source": "a", "target": "b", "key": 0, "up": true}]`), "a b | 1:a-b{key=0 up=true}", nil},
		{"demands keep their order", twoNodes(`"edges": [], "graph": {"demands": {"b": {"a": 1}, "a": {"b": 2.50}}}`), "a b |  | b>a=1 a>b=2.5", nil},
		{"demands as a list", twoNodes(`"edges": [], "demands": [{"source": "a", "target": "b", "demand": 3}]`), "a b |  | a>b=3", nil},
		{"no demands", twoNodes(`"edges": [], "graph": {"demands": {}}`), "a b", nil},
		{"null demands", twoNodes(`"edges": [], "graph": {"demands": null}`), "a b", nil},
		{
			"ids that one float64 would hold", readtest.Input{Net: `{"nodes": [{"id": 9007199254740992}, {"id": 9007199254740993}], "edges": []}`},
			"9007199254740992 9007199254740993", nil,
		},
		{"escapes", readtest.Input{Net: `{"nodes": [{"id": "\ud83d\ude9c\\"}], "edges": []}`}, `🚜\`, nil},
	})
}

func TestBadNodeLink(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: `{"type": "Topology"}`}, "net: this JSON is not in node-link form"},
		{twoNodes(`"adjacency": [[], []]`), "net: this JSON is not in node-link form"},
		{readtest.Input{Net: `{"nodes": [], "edges": []}`}, "net: the network is empty; add nodes and links"},
		{readtest.Input{Net: "{\"nodes\": [\n{\"id\": 1},"}, "net:2: the JSON ends where a value should be; check that the file is complete"},
		{readtest.Input{Net: "{\"nodes\": [{\"id\": 1},\n{\"id\": \"1\"}], \"edges\": []}"}, `net:2: the node id "1" is also on line 1`},
		{readtest.Input{Net: `{"nodes": [{"id": [0, [1]]}], "edges": []}`}, `net:1: "id" holds a list or an object`},
		{readtest.Input{Net: `{"nodes": ["a"], "edges": []}`}, `net:1: found "\"a\"], \"edges\": []}" where an object should be`},
		{twoNodes(`"edges": [], "links": []`), "net:2: the links are given here and on line 2"},
		{twoNodes(`"edges": {}`), `net:2: found "{}}" where a list should be`},
		{twoNodes(`"edges": []} {`), `net:2: found "{}" where the end of the file should be`},
		{twoNodes(`"edges": [],`), `net:2: found "}" where a name in double quotes should be`},
		{twoNodes(`"edges" []`), `net:2: found "[]}" where a colon should be`},
		{twoNodes(`"edges": [] "x": 1`), `net:2: found "\"x\": 1}" where a comma or } should be`},
		{twoNodes(`"x": 1.2.3`), `net:2: found "1.2.3}" where a value should be`},
		{twoNodes(`"x": "C:\data"`), `net:2: the string "C:\\data" has a bad escape`},
		{twoNodes(`"x": "open`), "net:2: a string opens here and does not close"},
		{twoNodes(`"x": ` + strings.Repeat("[", 1e5)), "net:2: values are nested more than 100 deep"},
		{twoNodes(`"edges": [{"source": "a",` + "\n" + `"target": "c"}]`), `net:3: no node has the id "c"; add the node or correct the link`},
		{twoNodes(`"edges": [{"source": "a", "target": "b", "cost": 1, "Cost": 2}]`), `net:2: "Cost" is given twice`},
		{twoNodes(`"edges": [{"source": "a", "target": "b", "cost": {"a": 1}}]`), `net:2: "cost" holds a list or an object`},
		{twoNodes(`"edges": [{"source": "a", "target": "b", "cost": Infinity}]`), `net:2: in "cost", "Infinity" is not a number`},
		{twoNodes(`"edges": [{"source": "a", "target": "b", "groups": [["x"]]}]`), `net:2: "groups" holds nested values`},
		{twoNodes(`"edges": [], "graph": {"demands": {"a": {"c": 1}}}`), `net:2: unknown node "c"`},
		{twoNodes(`"edges": [], "graph": {"demands": {"a": {"b": null}}}`), `net:2: this demand has no value for "demand"`},
	})
}

func FuzzNodeLink(f *testing.F) {
	f.Add(readtest.Sample(f, "triangle.json"))
	f.Add(`{"nodes": [{"id": 1, "pos": [8.5, 50]}, {"id": 2, "pos": [-8.5e0, 51]}], "edges": [{"source": 1, "target": 2, "dist": 140}]}`)
	f.Fuzz(func(t *testing.T, net string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net})
		_, err := readtest.Input{Net: net}.Read(t.Context())
		if err == nil || !json.Valid([]byte(net)) {
			return
		}
		for _, syntaxError := range []string{"where a value", "where a comma", "where a colon", "the JSON ends", "a string opens"} {
			if strings.Contains(err.Error(), syntaxError) && !strings.Contains(net, syntaxError) {
				t.Errorf("valid JSON has a syntax error: %v", err)
			}
		}
	})
}
