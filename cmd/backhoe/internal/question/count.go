package question

import "github.com/backhoe/backhoe/network"

// CountPositioned counts the nodes that have a position.
func CountPositioned(net *network.Network) (count int) {
	for _, node := range net.Nodes {
		if node.Position.Set {
			count++
		}
	}
	return count
}

// CountLinks counts the links that pass a test.
func CountLinks(net *network.Network, has func(*network.Link) bool) (count int) {
	for i := range net.Links {
		if has(&net.Links[i]) {
			count++
		}
	}
	return count
}
