package testnet

import (
	"slices"

	"github.com/backhoe/backhoe/network"
)

// Drawn makes a link of each list of coordinates.
func Drawn(globe bool, lines ...[]float64) *network.Network {
	net := &network.Network{Geographic: globe}
	for _, line := range lines {
		var link network.Link
		for pair := range slices.Chunk(line, 2) {
			link.Route = append(link.Route, network.Point{X: pair[0], Y: pair[1]})
		}
		net.Links = append(net.Links, link)
	}
	return net
}
