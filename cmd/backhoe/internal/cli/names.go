package cli

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// names turns a plan's ids into what people call things. Where a name fits several, the id is added.
type names struct {
	net      *network.Network
	index    *network.Index
	labelled map[string]int
	graph    *graph.Graph
}

func newNames(net *network.Network) *names {
	n := &names{net, network.NewIndex(net), map[string]int{}, graph.Of(net)}
	for _, node := range net.Nodes {
		n.labelled[node.Label()]++
	}
	return n
}

func (n *names) nodeAt(i int) string {
	node := n.net.Nodes[i]
	if n.labelled[node.Label()] > 1 && node.Name != "" {
		return node.Name + " [" + node.ID + "]"
	}
	return node.Label()
}

func (n *names) node(id string) string {
	if i, err := n.index.Node(id); err == nil {
		return n.nodeAt(i)
	}
	return id
}

func (n *names) ends(link *network.Link) string {
	return n.nodeAt(link.Source) + " – " + n.nodeAt(link.Target)
}

// linkWithID returns an empty link if the network has none such.
func (n *names) linkWithID(id string) *network.Link {
	if i, err := n.index.Link(id); err == nil {
		return &n.net.Links[i]
	}
	return new(network.Link)
}

func (n *names) link(id string) string {
	i, err := n.index.Link(id)
	if err != nil {
		return id
	}
	link := &n.net.Links[i]
	if n.hasTwin(link) {
		return n.ends(link) + " [" + id + "]"
	}
	return n.ends(link)
}

// hasTwin reports whether another link leads between the same nodes.
func (n *names) hasTwin(link *network.Link) bool {
	return slices.ContainsFunc(n.graph.Around(link.Source), func(step graph.Step) bool {
		other := &n.net.Links[step.Edge]
		return step.To == link.Target && other != link && (!n.net.Directed || other.Source == link.Source)
	})
}

// path names the nodes that links lead through. The middle of a long one is left out.
func (n *names) path(from string, links []string) string {
	const most = 40
	at, _ := n.index.Node(from)
	nodes := []string{n.nodeAt(at)}
	for _, id := range links {
		link := n.linkWithID(id)
		at = link.Source + link.Target - at
		if nodes = append(nodes, n.nodeAt(at)); n.hasTwin(link) {
			nodes[len(nodes)-1] += " (by " + id + ")"
		}
	}
	if len(nodes) > most+1 {
		nodes = slices.Replace(nodes, most/2, len(nodes)-most/2, "("+counted(len(nodes)-most, "node")+")")
	}
	return strings.Join(nodes, " → ")
}

// all names the elements, links first.
func (n *names) all(elements plan.Elements) (all []string) {
	for _, id := range elements.Links {
		all = append(all, n.link(id))
	}
	for _, id := range elements.Nodes {
		all = append(all, n.node(id))
	}
	return append(all, elements.Groups...)
}
