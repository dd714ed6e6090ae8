package paths

import (
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// OtherEnd returns the end of a link that is not this node.
func OtherEnd(link *network.Link, node int) int { return link.Source + link.Target - node }

// Follow returns the links with these ids, if they are a simple path between two nodes.
func Follow(net *network.Network, index *network.Index, from, to int, ids []string) (links []int, err error) {
	at, nodes := from, []int{from}
	for _, id := range ids {
		i, err := index.Link(id)
		if err != nil {
			return nil, err
		}
		link := &net.Links[i]
		if link.Source != at && (link.Target != at || net.Directed) {
			return nil, inquiry.Refute("link %q does not go on from %q", id, net.Nodes[at].ID)
		}
		at = OtherEnd(link, at)
		links = append(links, i)
		nodes = append(nodes, at)
	}
	if at != to {
		return nil, inquiry.Refute("it ends at %q", net.Nodes[at].ID)
	}
	if inquiry.HasRepeats(nodes) {
		return nil, inquiry.Refute("it visits a node twice")
	}
	return links, nil
}

// LinkCosts returns each link's cost in the least unit. A valid network's add up to at most 10^18.
func LinkCosts(net *network.Network) []int64 {
	places := net.CostPlaces()
	costs := make([]int64, len(net.Links))
	for i := range net.Links {
		costs[i] = net.Links[i].Cost.Units(places)
	}
	return costs
}

// CeilDiv divides and rounds up.
func CeilDiv(a, b int64) int64 {
	if a%b > 0 {
		return a/b + 1
	}
	return a / b
}
