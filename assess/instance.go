package assess

import (
	"errors"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// instance is the question in the form that the algorithms share. An element is a thing that can
// fail: a link, a node or a group, numbered as in the network. Failing it removes its edges, so a
// failed node is an isolated one. The algorithms count only loss beyond traffic.given.
type instance struct {
	net     *network.Network // as assessed: undirected, and without unbuilt links if so asked
	options Options
	asked   plan.Parameters

	graph   *graph.Graph // edge i is link i; a link that is down is a self-loop here
	traffic *traffic
	ids     []string // per element
	edges   [][]int  // per element
	causes  [][]int  // per edge, the elements that remove it
	immune  []bool   // per element: it cannot fail, or removes nothing
	central []int    // the nodes, each component's from its middle outwards
}

func newInstance(net *network.Network, options Options) (*instance, error) {
	if err := option.Check(options, net); err != nil {
		return nil, err
	}
	options = options.withDefaults()
	in := &instance{options: options, asked: plan.Parameters{
		Failures: &options.Failures, Fail: options.Fail, Directed: net.Directed, OnlyExisting: options.OnlyExisting,
		Safe: options.Safe, VulnerableIf: options.VulnerableIf,
	}}
	if options.Top > 1 {
		in.asked.Top = options.Top
	}
	if options.OnlyExisting {
		for i := range net.Links {
			if link := &net.Links[i]; !link.Existing && slices.Contains(options.DownLinks, link.ID) {
				return nil, fmt.Errorf("link %q is not built yet, so it is left out already and cannot be taken down", link.ID)
			}
		}
	}
	var err error
	if in.net, err = in.asked.Apply(plan.Assess, net); err != nil {
		return nil, err
	}
	if len(in.net.Links) == 0 {
		return nil, errors.New("the network has no links to assess; give a table of links, with the demands beside it")
	}
	if err := in.takeDown(); err != nil {
		return nil, err
	}
	in.listElements()
	if err := option.HasGroups(in.net); err != nil && options.Fail == plan.FailGroups {
		return nil, err
	}
	in.traffic, in.central = newTraffic(in.net, in.graph), graph.FromMiddle(in.graph)
	return in, nil
}

// takeDown builds the graph without the links and nodes that are down.
func (in *instance) takeDown() error {
	in.graph = graph.Of(in.net)
	if len(in.options.DownLinks)+len(in.options.DownNodes) == 0 {
		return nil
	}
	index, edges := network.NewIndex(in.net), in.graph.Edges
	for _, id := range in.options.DownLinks {
		link, err := index.Link(id)
		if err != nil {
			return err
		}
		edges[link].V = edges[link].U
		in.asked.DownLinks = appendNew(in.asked.DownLinks, in.net.Links[link].ID)
	}
	for _, name := range in.options.DownNodes {
		node, err := index.Node(name)
		if err != nil {
			return err
		}
		for _, step := range in.graph.Around(node) {
			edges[step.Edge] = graph.Edge{U: node, V: node}
		}
		in.asked.DownNodes = appendNew(in.asked.DownNodes, in.net.Nodes[node].ID)
	}
	in.graph.Reset(len(in.net.Nodes), edges)
	return nil
}

func appendNew(ids []string, id string) []string {
	if slices.Contains(ids, id) {
		return ids
	}
	return append(ids, id)
}

func (in *instance) listElements() {
	switch in.options.Fail {
	case plan.FailNodes:
		for v, node := range in.net.Nodes {
			var edges []int
			for _, step := range in.graph.Around(v) {
				edges = append(edges, step.Edge)
			}
			in.ids, in.edges = append(in.ids, node.ID), append(in.edges, edges)
		}
	case plan.FailGroups:
		in.ids, in.edges = in.net.Groups()
	default:
		in.ids, in.edges = make([]string, len(in.net.Links)), make([][]int, len(in.net.Links))
		for i := range in.net.Links {
			if in.ids[i] = in.net.Links[i].ID; !in.net.Links[i].Safe {
				in.edges[i] = []int{i}
			}
		}
	}
	in.causes, in.immune = make([][]int, len(in.graph.Edges)), make([]bool, len(in.ids))
	for element := range in.ids {
		in.edges[element] = slices.DeleteFunc(in.edges[element], func(edge int) bool {
			return in.graph.Edges[edge].U == in.graph.Edges[edge].V
		})
		in.immune[element] = len(in.edges[element]) == 0
		for _, edge := range in.edges[element] {
			in.causes[edge] = append(in.causes[edge], element)
		}
	}
}

// failable returns the elements that are not immune.
func (in *instance) failable() []int {
	var elements []int
	for element, immune := range in.immune {
		if !immune {
			elements = append(elements, element)
		}
	}
	return elements
}
