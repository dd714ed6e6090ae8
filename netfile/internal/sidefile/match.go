// Package sidefile gives a network the nodes or the demands of another file.
package sidefile

import (
	"cmp"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/network"
)

// matcher finds the network's node for a node of another file.
type matcher struct {
	b        *build.Builder
	disputed build.Occurrences
}

// find goes by id, then by name. Files number their nodes as they like, so it notes an id whose name says otherwise.
func (m *matcher) find(other network.Node, at input.Place) (int, error) {
	node, found := m.b.NodeWithID(other.ID)
	if found {
		name := m.b.Net.Nodes[node].Name
		if name != "" && other.Name != "" && name != other.Name && m.knows(other.Name) {
			m.disputed.Note(at, other.Name)
		}
		return node, nil
	}
	if m.knows(other.ID) && !m.knows(other.Name) {
		return m.b.KnownNode(other.ID, at)
	}
	return m.b.KnownNode(cmp.Or(other.Name, other.ID), at)
}

func (m *matcher) knows(idOrName string) bool {
	_, found := m.b.FindNode(idOrName)
	return found
}

func (m *matcher) warn() {
	m.disputed.Warn(m.b, "node", "matched by id, though the network has the name on another node: %s (%s); check that both files give their nodes the same ids")
}
