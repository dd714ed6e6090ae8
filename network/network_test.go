package network_test

import (
	"reflect"
	"testing"

	"github.com/backhoe/backhoe/network"
)

func whole(value int64) network.Amount { return network.NewAmount(value, 0) }

func triangle() *network.Network {
	return &network.Network{
		Nodes: []network.Node{{ID: "a", Name: "Aachen"}, {ID: "b"}, {ID: "c"}},
		Links: []network.Link{
			{ID: "ab", Source: 0, Target: 1, Cost: whole(1)},
			{ID: "bc", Source: 1, Target: 2, Cost: whole(2)},
			{ID: "ca", Source: 2, Target: 0, Cost: whole(3)},
		},
		Demands: []network.Demand{{Source: 0, Target: 2, Amount: whole(5)}},
	}
}

func TestLabel(t *testing.T) {
	if nodes := triangle().Nodes; nodes[0].Label() != "Aachen" || nodes[1].Label() != "b" {
		t.Errorf("got %q and %q", nodes[0].Label(), nodes[1].Label())
	}
}

func TestGroups(t *testing.T) {
	net := triangle()
	net.Links[0].Groups, net.Links[2].Groups = []string{"river", "bridge", "river"}, []string{"rail", "river"}
	names, links := net.Groups()
	if !reflect.DeepEqual(names, []string{"river", "bridge", "rail"}) || !reflect.DeepEqual(links, [][]int{{0, 2}, {0}, {2}}) {
		t.Errorf("got %v with links %v", names, links)
	}
}

func TestPlaces(t *testing.T) {
	net := triangle()
	net.Links[1].Cost, net.Demands[0].Amount = amount(t, "0.125"), amount(t, "2.50")
	if net.CostPlaces() != 3 || net.DemandPlaces() != 1 {
		t.Errorf("costs have %d places and demands %d, want 3 and 1", net.CostPlaces(), net.DemandPlaces())
	}
}
