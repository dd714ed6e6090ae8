package risk

import (
	"context"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// nodes makes a risk of each node. A safe link goes down with its node too.
func nodes(_ context.Context, m *Model) ([]Risk, error) {
	risks := make([]Risk, len(m.net.Nodes))
	for v, links := range linksByNode(m.net) {
		risks[v] = Risk{Kind: plan.FailNodes, ID: m.net.Nodes[v].ID}
		if !slices.Contains(m.spared, v) {
			risks[v].Nodes = []int{v}
			risks[v].Links = links
		}
	}
	return risks, nil
}

func linksByNode(net *network.Network) [][]int {
	links := make([][]int, len(net.Nodes))
	for i := range net.Links {
		source, target := net.Links[i].Source, net.Links[i].Target
		links[source] = append(links[source], i)
		if target != source {
			links[target] = append(links[target], i)
		}
	}
	return links
}
