// Package testnet serves tests and benchmarks: seeded random networks, and CBC as a second opinion.
package testnet

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/backhoe/backhoe/network"
)

// Source draws networks.
type Source struct{ *rand.Rand }

// New returns the source for a seed.
func New(seed int) Source { return Source{rand.New(rand.NewPCG(uint64(seed), 1))} }

// Between returns a number from low to high, both included.
func (s Source) Between(low, high int) int { return low + s.IntN(high-low+1) }

// OneIn reports true once in so many times.
func (s Source) OneIn(times int) bool { return s.IntN(times) == 0 }

// Nodes returns a network of so many nodes, "n0" and up, and no links.
func Nodes(count int) *network.Network {
	net := &network.Network{Nodes: make([]network.Node, count)}
	for i := range net.Nodes {
		net.Nodes[i].ID = "n" + strconv.Itoa(i)
	}
	return net
}

// Join adds a link of cost 1, "e0" and up.
func Join(net *network.Network, u, v int) {
	net.Links = append(net.Links, network.Link{ID: "e" + strconv.Itoa(len(net.Links)), Source: u, Target: v, Cost: network.NewAmount(1, 0)})
}

// Messy returns a small network with every awkward feature now and then: parallel links, loops,
// several components, chains, zero and decimal costs, safe links and overlapping groups.
func (s Source) Messy(mostNodes, mostLinks int) *network.Network {
	nodes := s.Between(1, mostNodes)
	net, links := Nodes(nodes), s.Between(max(1, mostLinks/3), mostLinks)
	if order := s.Perm(nodes); !s.OneIn(3) {
		for i := range min(nodes, links) {
			Join(net, order[i], order[(i+1)%nodes])
		}
	}
	for len(net.Links) < links {
		Join(net, s.IntN(nodes), s.IntN(nodes))
	}
	s.Decorate(net)
	return net
}

// Ring returns a ring, less so many of its links, with nodes and links in random order.
func (s Source) Ring(nodes, gaps int) *network.Network {
	net, order := Nodes(nodes), s.Perm(nodes)
	for _, i := range s.Perm(nodes)[gaps:] {
		Join(net, order[i], order[(i+1)%nodes])
	}
	return net
}

// Grid returns a square of so many nodes a side.
func Grid(side int) *network.Network {
	net := Nodes(side * side)
	for v := range net.Nodes {
		if v%side > 0 {
			Join(net, v-1, v)
		}
		if v >= side {
			Join(net, v-side, v)
		}
	}
	return net
}

// Mesh returns a connected grid with about a third of its links missing, like a fibre backbone.
func (s Source) Mesh(width, height int) *network.Network {
	net := Nodes(width * height)
	for v := range net.Nodes {
		left, up, choice := v%width > 0, v >= width, s.IntN(3)
		if left && (!up || choice != 0) {
			Join(net, v, v-1)
		}
		if up && (!left || choice != 1) {
			Join(net, v, v-width)
		}
	}
	return net
}

// Dense returns a decorated network with a link between most pairs of nodes, at costs from 1 to most.
func (s Source) Dense(nodes, most int) *network.Network {
	net := Nodes(nodes)
	for u := range nodes {
		for v := range u {
			if v == u-1 || !s.OneIn(5) {
				Join(net, u, v)
			}
		}
	}
	s.Decorate(net)
	for i := range net.Links {
		net.Links[i].Cost = network.NewAmount(int64(s.Between(1, most)), 0)
	}
	return net
}

// Decorate shuffles the links and draws their costs, groups and safety. The first link is in a group.
func (s Source) Decorate(net *network.Network) {
	s.Shuffle(len(net.Links), func(i, j int) { net.Links[i], net.Links[j] = net.Links[j], net.Links[i] })
	anySafe, groups, places := s.OneIn(3), s.Between(1, len(net.Links)), s.IntN(2)
	for i := range net.Links {
		link := &net.Links[i]
		link.Cost, link.Safe = network.NewAmount(int64(s.IntN(20)), places), anySafe && s.OneIn(4)
		for range max(s.IntN(3), 1-i) {
			link.Groups = append(link.Groups, fmt.Sprintf("g%d", s.IntN(groups)))
		}
	}
}

// Demands adds so many random demands, some zero, repeated or from a node to itself.
func (s Source) Demands(net *network.Network, count int) {
	most, places := []int{2, 10, 1000}[s.IntN(3)], s.IntN(3)
	for range count {
		net.Demands = append(net.Demands, network.Demand{
			Source: s.IntN(len(net.Nodes)), Target: s.IntN(len(net.Nodes)), Amount: network.NewAmount(int64(s.IntN(most+1)), places),
		})
	}
}
