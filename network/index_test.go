package network_test

import (
	"testing"

	"github.com/backhoe/backhoe/network"
)

type lookup struct {
	word    string
	want    int
	wantErr string
}

func checkLookups(t *testing.T, find func(string) (int, error), lookups []lookup) {
	t.Helper()
	for _, test := range lookups {
		if got, err := find(test.word); got != test.want || errorText(err) != test.wantErr {
			t.Errorf("%q: got %d, %v; want %d, %s", test.word, got, err, test.want, test.wantErr)
		}
	}
}

func TestIndexNode(t *testing.T) {
	index := network.NewIndex(&network.Network{Nodes: []network.Node{
		{ID: "FRA", Name: "Frankfurt am Main"},
		{ID: "MUC", Name: "München"},
		{ID: "N1", Name: "Neustadt"},
		{ID: "N2", Name: "Neustadt"},
		{ID: "X", Name: "MUC"},
	}})
	checkLookups(t, index.Node, []lookup{
		{"N2", 3, ""},
		{"München", 1, ""},
		{"MUC", 1, ""}, // an id comes before a name
		{"Neustadt", 0, `2 nodes are named "Neustadt"; use an id: "N1", "N2"`},
		{"munchen", 0, `unknown node "munchen"; nearest: "München"`},
		{"Frankfurt", 0, `unknown node "Frankfurt"; nearest: "Frankfurt am Main"`},
		{"Neustad", 0, `unknown node "Neustad"; nearest: "Neustadt"`},
	})
}

func TestIndexLink(t *testing.T) {
	index := network.NewIndex(&network.Network{Links: []network.Link{{ID: "north"}, {ID: "tunnel", ReverseID: "back"}}})
	checkLookups(t, index.Link, []lookup{
		{"tunnel", 1, ""},
		{"back", 1, ""},
		{"tunel", 0, `unknown link "tunel"; nearest: "tunnel"`},
	})
	checkLookups(t, network.NewIndex(&network.Network{}).Link, []lookup{{"a", 0, `unknown link "a": the network has none`}})
}
