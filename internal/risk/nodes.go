package risk

import (
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// nodes makes a risk of each node. A safe link goes down with its node too.
func nodes(net *network.Network) ([]Risk, error) {
	degree := make([]int, len(net.Nodes))
	for i := range net.Links {
		degree[net.Links[i].Source]++
		degree[net.Links[i].Target]++
	}
	// All lists share one block of memory: each node, then room for its links.
	block := make([]int, len(net.Nodes)+2*len(net.Links))
	risks := make([]Risk, len(net.Nodes))
	for v := range net.Nodes {
		end := 1 + degree[v]
		block[0] = v
		risks[v] = Risk{Kind: plan.FailNodes, ID: net.Nodes[v].ID, Nodes: block[:1:1], Links: block[1:1:end]}
		block = block[end:]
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
