package risk

import (
	"context"
	"errors"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Groups is New for shared-risk groups, which take no time to list.
func Groups(net *network.Network, spared ...int) (*Model, error) {
	return New(context.Background(), net, plan.FailGroups, plan.Reach{}, spared...)
}

// groups makes a risk of each shared-risk group, in order of first mention, by links and then by nodes.
// A safe link goes down with its group too.
func groups(_ context.Context, m *Model) ([]Risk, error) {
	names, members := m.net.Groups()
	risks := make([]Risk, len(names))
	position := make(map[string]int, len(names))
	for i, name := range names {
		risks[i] = Risk{Kind: plan.FailGroups, ID: name, Links: members[i]}
		position[name] = i
	}
	var linksAt [][]int
	for v := range m.net.Nodes {
		for _, name := range m.net.Nodes[v].Groups {
			if _, known := position[name]; !known {
				position[name] = len(risks)
				risks = append(risks, Risk{Kind: plan.FailGroups, ID: name})
			}
			if slices.Contains(m.spared, v) {
				continue
			}
			if linksAt == nil {
				linksAt = linksByNode(m.net)
			}
			group := &risks[position[name]]
			group.Nodes = append(group.Nodes, v)
			group.Links = append(group.Links, linksAt[v]...)
		}
	}
	if len(risks) == 0 {
		return nil, errors.New(`no link is in a shared-risk group, and no node; add a "groups" field to them, or choose links or nodes`)
	}
	for i := range risks {
		slices.Sort(risks[i].Links)
		risks[i].Links = slices.Compact(risks[i].Links)
		risks[i].Nodes = slices.Compact(risks[i].Nodes)
	}
	return risks, nil
}
