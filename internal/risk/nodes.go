package risk

import (
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// nodes makes a risk of each node. A safe link goes down with its node too.
func nodes(net *network.Network) ([]Risk, error) {
	risks := make([]Risk, len(net.Nodes))
	for v := range net.Nodes {
		risks[v] = Risk{Kind: plan.FailNodes, ID: net.Nodes[v].ID, Nodes: []int{v}}
	}
	for i := range net.Links {
		source, target := net.Links[i].Source, net.Links[i].Target
		risks[source].Links = append(risks[source].Links, i)
		if target != source {
			risks[target].Links = append(risks[target].Links, i)
		}
	}
	return risks, nil
}
