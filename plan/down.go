package plan

import (
	"github.com/backhoe/backhoe/network"
)

// withoutDown leaves out the links that are down, and those at a node that is. The nodes stay.
func (p Parameters) withoutDown(net *network.Network) (*network.Network, error) {
	if len(p.DownLinks)+len(p.DownNodes) == 0 {
		return net, nil
	}
	index := network.NewIndex(net)
	linkIsDown := make([]bool, len(net.Links))
	for _, id := range p.DownLinks {
		links, err := index.Links(id)
		if err != nil {
			return nil, err
		}
		for _, link := range links {
			linkIsDown[link] = true
		}
	}
	nodeIsDown := make([]bool, len(net.Nodes))
	for _, name := range p.DownNodes {
		node, err := index.Node(name)
		if err != nil {
			return nil, err
		}
		nodeIsDown[node] = true
	}
	up := *net
	up.Links = nil
	for i, link := range net.Links {
		if !linkIsDown[i] && !nodeIsDown[link.Source] && !nodeIsDown[link.Target] {
			up.Links = append(up.Links, link)
		}
	}
	return &up, nil
}
