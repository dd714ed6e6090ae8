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

// addCountedNodes is addNumberedNodes for a count that is not checked yet. title is the format's.
func (b *builder) addCountedNodes(count declaredCount, title string) error {
	if count.value > maxCountedNodes {
		return count.at.errorf("%d nodes are more than the limit of %d for %s; correct the count, or use CSV", count.value, maxCountedNodes, title)
	}
	b.addNumberedNodes(count.value, count.at)
	return nil
}

// addLinkLine adds the link of a line of four words, such as "E 1 2 10". node gives the index of an end.
func (b *builder) addLinkLine(l *wordLines, example string, node func(word string) (int, error)) (err error) {
	if err := l.expectWords(4, example); err != nil {
		return err
	}
	link := network.Link{ID: b.nextLinkID()}
	if link.Source, err = node(l.words[1]); err != nil {
		return err
	}
	if link.Target, err = node(l.words[2]); err != nil {
		return err
	}
	if link.Cost, err = parseAmount(l.at, "weight", l.words[3]); err != nil {
		return err
	}
	b.appendLink(link, l.at.line)
	return nil
}

func (b *builder) placeNode(node int, point network.Point, on surface, at place) {
	b.net.Nodes[node].Position, b.declared[node] = network.Some(point), declaration{at, on}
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
