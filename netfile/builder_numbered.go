package netfile

import (
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/network"
)

// The formats with numbered nodes have no named fields, so they skip the record and its cost in time.

// maxCountedNodes bounds what one line can make us allocate, where an isolated node has no line of its own.
const maxCountedNodes = 2_000_000

// addNumberedNodes adds the nodes "1" to count, which the caller has held to a limit.
func (b *builder) addNumberedNodes(count int, at place) {
	b.net.Nodes, b.declared, b.nodeIDs = make([]network.Node, count), make([]declaration, count), newIDTable(count)
	for i := range count {
		b.net.Nodes[i].ID, b.declared[i].at = strconv.Itoa(i+1), at
		b.nodeIDs.add(b.net.Nodes[i].ID)
	}
}

func (b *builder) placeNode(node int, point network.Point, on surface, at place) {
	b.net.Nodes[node].Position, b.declared[node] = network.Some(point), declaration{at, on}
}

// addPricedLink adds a link whose Cost is set. The reader says from what in pricedBy.
func (b *builder) addPricedLink(link network.Link, line int) {
	b.net.Links, b.linkLines = append(b.net.Links, link), append(b.linkLines, int32(line))
}

// keepPrices reports whether the costs that links came with stand. If Options.Cost
// overrides them they become attributes, as an unused cost does in any format.
func (b *builder) keepPrices() bool {
	if b.pricedBy == "" {
		return false
	}
	if slices.ContainsFunc(b.costKeys, func(key string) bool { return slices.Contains(costNames, key) }) {
		b.net.CostBasis = b.pricedBy
		return true
	}
	for i := range b.net.Links {
		link := &b.net.Links[i]
		link.Attributes = []network.Attribute{{Name: costNames[0], Value: link.Cost.String()}}
	}
	return false
}
