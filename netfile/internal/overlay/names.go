package overlay

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/sidefile"
	"github.com/backhoe/backhoe/network"
)

// nameSet is ids that are in use.
type nameSet map[string]bool

// claim marks an id as the layer's until it is free.
func (taken nameSet) claim(layer *Layer, id string) string {
	id = layer.marked(id)
	for taken[id] {
		id = layer.marked(id)
	}
	taken[id] = true
	return id
}

// addNodes returns where each of the layer's nodes now is.
func (s *stack) addNodes(layer *Layer, partners []int) (nodeOf []int) {
	earlier := nameSet{} // names too, since an id would hide one
	for _, node := range s.Nodes {
		earlier[node.ID] = true
		earlier[node.Name] = true
	}
	taken := maps.Clone(earlier)
	for _, node := range layer.Net.Nodes {
		taken[node.ID] = true
	}
	var renamed []string
	for i, node := range layer.Net.Nodes {
		if partner := partners[i]; partner != alone {
			absorb(&s.Nodes[partner], node)
			nodeOf = append(nodeOf, partner)
			continue
		}
		if earlier[node.ID] {
			node.ID = taken.claim(layer, node.ID)
			renamed = append(renamed, node.ID)
		}
		nodeOf = append(nodeOf, len(s.Nodes))
		s.Nodes = append(s.Nodes, node)
	}
	if len(renamed) > 0 {
		s.notef("Another site has the id of %s of %s, now %s.", words.Counted(len(renamed), "node"), layer.label, words.Listed(renamed, 3))
	}
	return nodeOf
}

// absorb keeps the other's label as the name if there is room, and else as an alias.
func absorb(site *network.Node, other network.Node) {
	site.Terminal = site.Terminal || other.Terminal
	for _, group := range other.Groups {
		if !slices.Contains(site.Groups, group) {
			site.Groups = append(slices.Clip(site.Groups), group)
		}
	}
	if !site.Position.Set {
		site.Position = other.Position
	}
	site.Attributes = slices.Clip(site.Attributes)
	for _, attribute := range other.Attributes {
		if !slices.ContainsFunc(site.Attributes, func(a network.Attribute) bool { return strings.EqualFold(a.Name, attribute.Name) }) {
			site.Attributes = append(site.Attributes, attribute)
		}
	}
	label := other.Label()
	switch {
	case label == site.ID || label == site.Name || sidefile.IsMadeUp(other):
	case site.Name == "" || site.Name == site.ID:
		site.Name = label
	default:
		addAlias(site, label)
	}
}

func addAlias(site *network.Node, label string) {
	at := slices.IndexFunc(site.Attributes, func(a network.Attribute) bool { return strings.EqualFold(a.Name, aliasAttribute) })
	if at < 0 {
		site.Attributes = append(site.Attributes, network.Attribute{Name: aliasAttribute, Value: label})
		return
	}
	site.Attributes[at].Value += "|" + label
}

// renameLinks marks all of a layer's ids or none, which keeps the parts of a split line under one.
func (s *stack) renameLinks(layer *Layer) {
	taken := nameSet{}
	for _, link := range s.Links {
		taken[link.ID] = true
		taken[wholeLine(link)] = true
		if link.ReverseID != "" {
			taken[link.ReverseID] = true
		}
	}
	links := layer.Net.Links
	collides := func(link network.Link) bool {
		return taken[link.ID] || taken[wholeLine(link)] || taken[link.ReverseID]
	}
	if !slices.ContainsFunc(links, collides) {
		return
	}
	for i := range links {
		links[i].ID = taken.claim(layer, links[i].ID)
		if at := partOf(links[i]); at >= 0 {
			whole := &links[i].Attributes[at].Value
			*whole = layer.marked(*whole)
		}
		if links[i].ReverseID != "" {
			links[i].ReverseID = taken.claim(layer, links[i].ReverseID)
		}
	}
	s.notef("The files share link ids, so those of %s are written like %s.", layer.label, links[0].ID)
}

// partOf returns the position of the attribute that names a part's whole line, or -1.
func partOf(link network.Link) int {
	return slices.IndexFunc(link.Attributes, func(a network.Attribute) bool { return a.Name == "part_of" })
}

// wholeLine returns ID for the part ID.2.
func wholeLine(link network.Link) string {
	if at := partOf(link); at >= 0 {
		return link.Attributes[at].Value
	}
	id := link.ID
	dot := strings.LastIndexByte(id, '.')
	if dot > 0 && digits.Only(id[dot+1:]) {
		return id[:dot]
	}
	return id
}

// renameGroups keeps groups apart: one carrier's "duct 1" is not another's.
func (s *stack) renameGroups(layer *Layer) {
	taken := nameSet{}
	for _, name := range s.GroupNames() {
		taken[name] = true
	}
	var shared []string
	for _, name := range layer.Net.GroupNames() {
		if taken[name] {
			shared = append(shared, name)
		}
		taken[name] = true
	}
	if len(shared) == 0 {
		return
	}
	renamed := map[string]string{}
	for _, name := range shared {
		renamed[name] = taken.claim(layer, name)
	}
	rename := func(groups *[]string) {
		*groups = slices.Clone(*groups)
		for at, name := range *groups {
			(*groups)[at] = cmp.Or(renamed[name], name)
		}
	}
	for i := range layer.Net.Links {
		rename(&layer.Net.Links[i].Groups)
	}
	for i := range layer.Net.Nodes {
		rename(&layer.Net.Nodes[i].Groups)
	}
	s.notef("Groups of one name in two files fail separately: %s of %s, written like %s.", words.Counted(len(shared), "group"), layer.label, renamed[shared[0]])
}
