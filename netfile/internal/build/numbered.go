package build

import (
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/idtable"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// The formats with numbered nodes have no named fields, so they skip the record and its cost in time.

// AddNumberedNodes adds the nodes "1" to count, which the caller has held to a limit.
func (b *Builder) AddNumberedNodes(count int, at input.Place) {
	b.Net.Nodes, b.declared, b.nodeIDs = make([]network.Node, count), make([]declaration, count), idtable.New(count)
	for i := range count {
		b.Net.Nodes[i].ID, b.declared[i].at = strconv.Itoa(i+1), at
		b.nodeIDs.Add(b.Net.Nodes[i].ID)
	}
}

// PlaceNode gives a numbered node its position.
func (b *Builder) PlaceNode(node int, point network.Point, on record.Surface, at input.Place) {
	b.Net.Nodes[node].Position, b.declared[node] = network.Some(point), declaration{at, on}
}

// keepPrices reports whether the costs that links came with stand. If Options.Cost
// overrides them they become attributes, as an unused cost does in any format.
func (b *Builder) keepPrices() bool {
	if b.PricedBy == "" {
		return false
	}
	if slices.ContainsFunc(b.CostKeys, func(key string) bool { return slices.Contains(vocab.Cost, key) }) {
		b.Net.CostBasis = b.PricedBy
		return true
	}
	for i := range b.Net.Links {
		link := &b.Net.Links[i]
		link.Attributes = []network.Attribute{{Name: vocab.Cost[0], Value: link.Cost.String()}}
	}
	return false
}
