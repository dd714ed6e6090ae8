package network

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/internal/words"
)

// Index finds nodes and links by what people call them.
type Index struct {
	network   *Network
	nodeByID  map[string]int
	nodeNamed map[string][]int
	linkByID  func() map[string]int // built on first use: there can be millions
}

// NewIndex indexes a network, which must not change while the index is in use.
func NewIndex(n *Network) *Index {
	index := &Index{n, make(map[string]int, len(n.Nodes)), map[string][]int{}, nil}
	for i, node := range n.Nodes {
		index.nodeByID[node.ID] = i
		if node.Name != "" {
			index.nodeNamed[node.Name] = append(index.nodeNamed[node.Name], i)
		}
	}
	index.linkByID = sync.OnceValue(func() map[string]int {
		byID := make(map[string]int, len(n.Links))
		for i := range n.Links {
			if reverse := n.Links[i].ReverseID; reverse != "" {
				byID[reverse] = i
			}
			byID[n.Links[i].ID] = i
		}
		return byID
	})
	return index
}

// Node returns the position of the node with this id, else of the only node with this name.
// The error lists the nearest matches.
func (x *Index) Node(idOrName string) (int, error) {
	if i, found := x.nodeByID[idOrName]; found {
		return i, nil
	}
	named := x.nodeNamed[idOrName]
	if len(named) == 1 {
		return named[0], nil
	}
	var words []string
	if len(named) > 1 {
		for _, i := range named[:min(len(named), 8)] {
			words = append(words, x.network.Nodes[i].ID)
		}
		return 0, fmt.Errorf("%d nodes are named %q; use an id: %s", len(named), idOrName, quoteAll(words))
	}
	for _, node := range x.network.Nodes {
		words = append(words, node.Label(), node.ID)
	}
	return 0, unknown("node", idOrName, words)
}

// Link returns the position of the link with this id, or with this ReverseID.
// The error lists the nearest matches.
func (x *Index) Link(id string) (int, error) {
	if i, found := x.linkByID()[id]; found {
		return i, nil
	}
	words := make([]string, len(x.network.Links))
	for i := range words {
		words[i] = x.network.Links[i].ID
	}
	return 0, unknown("link", id, words)
}

func unknown(what, word string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %q: the network has none", what, word)
	}
	return fmt.Errorf("unknown %s %q; nearest: %s", what, word, quoteAll(words.Nearest(word, known)))
}

func quoteAll(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word)
	}
	return strings.Join(quoted, ", ")
}
