package network_test

import (
	"testing"

	"github.com/backhoe/backhoe/network"
)

func errorText(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

func TestValidate(t *testing.T) {
	const (
		negative = `link "ab" has a negative cost, length or path limit`
		tooLong  = " add up to more than 18 digits; round them or use a larger unit"
	)
	for _, test := range []struct {
		name   string
		change func(*network.Network)
		want   string
	}{
		{"as it is", func(*network.Network) {}, ""},
		{"no links", func(n *network.Network) { n.Links = nil }, ""},
		{"self-loop", func(n *network.Network) { n.Links[0].Target = 0 }, ""},
		{"link with a node's id", func(n *network.Network) { n.Links[0].ID = "a" }, ""},
		{"no nodes", func(n *network.Network) { n.Nodes = nil }, "the network has no nodes"},
		{"no node id", func(n *network.Network) { n.Nodes[1].ID = "" }, "node 2 has no id"},
		{"no link id", func(n *network.Network) { n.Links[2].ID = "" }, "link 3 has no id"},
		{"repeated node id", func(n *network.Network) { n.Nodes[2].ID = "a" }, `two nodes have the id "a"`},
		{"repeated link id", func(n *network.Network) { n.Links[2].ID = "bc" }, `two links have the id "bc"`},
		{"end too high", func(n *network.Network) { n.Links[0].Target = 3 }, `link "ab" ends at a node that does not exist`},
		{"end too low", func(n *network.Network) { n.Demands[0].Source = -1 }, "demand 1 ends at a node that does not exist"},
		{"negative cost", func(n *network.Network) { n.Links[0].Cost = network.NewAmount(-1, 18) }, negative},
		{"negative length", func(n *network.Network) { n.Links[0].Length = network.Some(whole(-1)) }, negative},
		{"negative path limit", func(n *network.Network) { n.Links[0].MaxPaths = network.Some(-1) }, negative},
		{"negative demand", func(n *network.Network) { n.Demands[0].Amount = whole(-1) }, "demand 1 is negative"},
		{"total at the limit", func(n *network.Network) { n.Links[0].Cost = whole(1e18 - 5) }, ""},
		{"total past the limit", func(n *network.Network) { n.Links[0].Cost = whole(1e18 - 4) }, "the costs" + tooLong},
		{"total past it in small units", func(n *network.Network) {
			n.Demands = append(n.Demands, network.Demand{Amount: network.NewAmount(1, 18)})
		}, "the demands" + tooLong},
	} {
		net := triangle()
		test.change(net)
		if got := errorText(net.Validate()); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestValidateNil(t *testing.T) {
	if (*network.Network)(nil).Validate() == nil {
		t.Error("a nil network is valid")
	}
}
