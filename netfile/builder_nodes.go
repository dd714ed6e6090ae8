package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
)

const ambiguous = -1

// declaration is what the builder remembers of a node's record.
type declaration struct {
	at      place
	surface surface
}

func (b *builder) addNode(r *record) error {
	id := nodeID(r)
	if r.err != nil {
		return r.err
	}
	index, repeated := b.nodeIDs.add(id)
	if repeated {
		return r.at.errorf("the node id %q is also on line %d; give each node its own id", id, b.declared[index].at.line)
	}
	b.net.Nodes, b.declared = append(b.net.Nodes, network.Node{ID: id}), append(b.declared, declaration{})
	b.nodeByName = nil
	return b.fillNode(index, r)
}

// amendNode lays a row of a table over a node that the network's own file declared.
func (b *builder) amendNode(r *record) error {
	id := nodeID(r)
	if r.err != nil {
		return r.err
	}
	node, err := b.knownNode(id, r.at)
	if err != nil {
		return err
	}
	if earlier := b.declared[node].at; earlier.path == r.at.path {
		return r.at.errorf("the node %q is also on line %d; keep one row for each node", id, earlier.line)
	}
	return b.fillNode(node, r)
}

// nodeID falls back on the name, since many lists of sites have nothing else.
func nodeID(r *record) string {
	if !r.has(idNames) {
		if name := r.text(labelNames); name != "" {
			return name
		}
	}
	if f := r.require(idNames, "node"); f != nil {
		return f.value
	}
	return ""
}

func (b *builder) fillNode(index int, r *record) error {
	node, declared := &b.net.Nodes[index], &b.declared[index]
	declared.at = r.at
	if name := r.text(labelNames); name != "" {
		node.Name = name
	}
	node.Terminal = r.boolean(terminalNames, node.Terminal)
	if point, on := takePosition(r); on != nowhere {
		node.Position, declared.surface = network.Some(point), on
	}
	node.Attributes = overlay(node.Attributes, b.attributes(r))
	return r.err
}

// overlay returns older and newer together, without the older ones whose name is in both.
func overlay(older, newer []network.Attribute) []network.Attribute {
	if len(older) == 0 {
		return newer
	}
	replaced := map[string]bool{}
	for _, attribute := range newer {
		replaced[strings.ToLower(attribute.Name)] = true
	}
	older = slices.DeleteFunc(older, func(a network.Attribute) bool { return replaced[strings.ToLower(a.Name)] })
	return append(older, newer...)
}

// findNode looks for an id, else a name. Unlike network.Index, it takes O(1) time to miss.
func (b *builder) findNode(idOrName string) (index int, found bool) {
	if index, found = b.nodeIDs.find(idOrName); found {
		return index, true
	}
	if b.nodeByName == nil {
		b.nodeByName = map[string]int{}
		for i := range b.net.Nodes {
			name := b.net.Nodes[i].Name
			if _, repeated := b.nodeByName[name]; repeated {
				b.nodeByName[name] = ambiguous
			} else if name != "" {
				b.nodeByName[name] = i
			}
		}
	}
	index, found = b.nodeByName[idOrName]
	return index, found
}

func (b *builder) knownNode(idOrName string, at place) (int, error) {
	if index, found := b.findNode(idOrName); found && index != ambiguous {
		return index, nil
	}
	if len(b.net.Nodes) == 0 {
		return 0, at.errorf("unknown node %q, since %v has no nodes; add them there", idOrName, place{path: b.path})
	}
	index, err := network.NewIndex(&network.Network{Nodes: b.net.Nodes}).Node(idOrName)
	if err != nil {
		return 0, &Error{at.path, at.line, err}
	}
	return index, nil
}

// impliedNode is knownNode, except that an unknown id gets the next index.
func (b *builder) impliedNode(idOrName string, at place) (int, error) {
	switch index, found := b.findNode(idOrName); {
	case !found:
		index, _ = b.nodeIDs.add(idOrName)
		return index, nil
	case index == ambiguous:
		return b.knownNode(idOrName, at)
	default:
		return index, nil
	}
}

// addImpliedNodes runs once the file is parsed: one allocation of the right size
// halves the memory that a million nodes take.
func (b *builder) addImpliedNodes() {
	declared := b.net.Nodes
	b.net.Nodes = make([]network.Node, len(b.nodeIDs.ids))
	copy(b.net.Nodes, declared)
	for index, id := range b.nodeIDs.ids {
		b.net.Nodes[index].ID = id
	}
}

// declaredNode goes by id alone: in a file that declares its nodes, a label that looks like
// a missing node's id is a coincidence.
func (b *builder) declaredNode(id string, at place) (int, error) {
	index, found := b.nodeIDs.find(id)
	if !found {
		return 0, at.errorf("no node has the id %q; add the node or correct the link", id)
	}
	return index, nil
}

type nodeResolver func(b *builder, text string, at place) (int, error)

// ends takes the source and target of a link or demand. A failure is left in r.err.
func (b *builder) ends(r *record, owner string, resolve nodeResolver) (source, target int) {
	end := func(wanted names) (index int) {
		if f := r.require(wanted, owner); r.err == nil {
			index, r.err = resolve(b, f.value, place{r.at.path, f.line})
		}
		return index
	}
	return end(sourceNames), end(targetNames)
}

// compareNodeTable points out where a table of nodes and a file of implied nodes disagree.
// That is allowed, but it is also how a misspelt id shows.
func (b *builder) compareNodeTable() {
	if !b.impliesNodes || len(b.declared) == 0 {
		return
	}
	linked := make([]bool, len(b.net.Nodes))
	for i := range b.net.Links {
		linked[b.net.Links[i].Source], linked[b.net.Links[i].Target] = true, true
	}
	var unlisted, unlinked []string
	for i := range b.net.Nodes {
		if i >= len(b.declared) {
			unlisted = append(unlisted, b.net.Nodes[i].ID)
		} else if !linked[i] && len(b.net.Links) > 0 {
			unlinked = append(unlinked, b.net.Nodes[i].ID)
		}
	}
	table := place{path: b.declared[0].at.path}
	if len(unlisted) > 0 {
		b.warnf(table, "there is no row for %s of the network: %s; check the spelling", counted(len(unlisted), "node"), quoteSome(unlisted))
	}
	if len(unlinked) > 0 {
		b.warnf(table, "no link ends at %s of this table: %s; check the spelling", counted(len(unlinked), "node"), quoteSome(unlinked))
	}
}
