package main

import (
	"math"
	"strconv"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
)

// family is one question, asked of networks that grow tenfold.
type family struct {
	name    string
	unit    string // what sizes count
	sizes   []int
	command string // with its options; FAR stands for the last node
	draw    func(random testnet.Source, size int) *network.Network
}

var families = []family{
	{"mesh, k = 4", "nodes", []int{40, 400, 4000}, "assess -k 4", withTraffic(mesh)},
	{"mesh, 2 nodes fail", "nodes", []int{40, 400}, "assess -k 2 --fail nodes", withTraffic(mesh)},
	{"ring, k = 6", "nodes", []int{40, 400, 4000}, "assess -k 6", withTraffic(ring)},
	{"any two sites may be joined, k = 1", "nodes", []int{20, 200}, "design -k 1", complete},
	{"grid, a tenth are terminals, k = 1", "nodes", []int{60, 600}, "design -k 1", withTerminals},
	{"grid, half is safe, k = 1", "nodes", []int{100, 1000, 10000}, "protect -k 1 --from n0 --to FAR", halfSafe},
	{"grid, half is safe, k = 2", "nodes", []int{100, 1000}, "protect -k 2 --from n0 --to FAR", halfSafe},
	{"mesh, 5 paths", "nodes", []int{100, 1000, 10000}, "routes --paths 5 --from n0 --to FAR", mesh},
	{"grid, 10 paths", "nodes", []int{100, 1000}, "routes --paths 10 --from n0 --to FAR", grid},
	{"random traffic, OC-48", "demands", []int{20, 200}, "rings --capacity 48", circuits},
}

// shape returns the sides of a rectangle of exactly so many nodes, as square as may be.
func shape(nodes int) (width, height int) {
	for height = int(math.Sqrt(float64(nodes))); nodes%height != 0; {
		height--
	}
	return nodes / height, height
}

func priced(random testnet.Source, net *network.Network) *network.Network {
	for i := range net.Links {
		net.Links[i].Cost = network.NewAmount(int64(random.Between(10, 99)), 0)
	}
	return net
}

func mesh(random testnet.Source, nodes int) *network.Network {
	return priced(random, random.Mesh(shape(nodes)))
}

func ring(random testnet.Source, nodes int) *network.Network { return random.Ring(nodes, 0) }

// grid has one diagonal in each square, so that three links leave its first and last corners.
func grid(random testnet.Source, nodes int) *network.Network {
	net := testnet.Nodes(nodes)
	width, _ := shape(nodes)
	for v := range nodes {
		left, up := v%width > 0, v >= width
		if left {
			testnet.Join(net, v, v-1)
		}
		if up {
			testnet.Join(net, v, v-width)
		}
		if left && up {
			testnet.Join(net, v, v-width-1)
		}
	}
	return priced(random, net)
}

// halfSafe makes a safe link cost about as much as two others, so that the choice is open.
func halfSafe(random testnet.Source, nodes int) *network.Network {
	net := grid(random, nodes)
	for i := range net.Links {
		if link := &net.Links[i]; random.OneIn(2) {
			link.Safe, link.Cost = true, network.NewAmount(link.Cost.Units(0)*int64(random.Between(15, 30))/10, 0)
		}
	}
	return net
}

func withTerminals(random testnet.Source, nodes int) *network.Network {
	net := grid(random, nodes)
	for _, v := range random.Perm(nodes)[:nodes/10] {
		net.Nodes[v].Terminal = true
	}
	return net
}

func complete(random testnet.Source, nodes int) *network.Network {
	net, x, y := testnet.Nodes(nodes), make([]float64, nodes), make([]float64, nodes)
	for v := range nodes {
		x[v], y[v] = 1000*random.Float64(), 1000*random.Float64()
		for u := range v {
			testnet.Join(net, u, v)
			net.Links[len(net.Links)-1].Cost = network.NewAmount(int64(math.Hypot(x[u]-x[v], y[u]-y[v])), 0)
		}
	}
	return net
}

func addDemands(random testnet.Source, net *network.Network, count, largest int) *network.Network {
	for nodes := len(net.Nodes); len(net.Demands) < count; {
		if u, v := random.IntN(nodes), random.IntN(nodes); u != v {
			net.Demands = append(net.Demands, network.Demand{Source: u, Target: v, Amount: network.NewAmount(int64(random.Between(1, largest)), 0)})
		}
	}
	return net
}

func withTraffic(draw func(testnet.Source, int) *network.Network) func(testnet.Source, int) *network.Network {
	return func(random testnet.Source, nodes int) *network.Network {
		return addDemands(random, draw(random, nodes), 10*nodes, 100)
	}
}

// circuits has demands for about a third of the pairs of nodes, and no links.
func circuits(random testnet.Source, demands int) *network.Network {
	return addDemands(random, testnet.Nodes(int(math.Sqrt(6*float64(demands)))), demands, 16)
}

func (f family) label(size int) string { return strconv.Itoa(size) + " " + f.unit }
