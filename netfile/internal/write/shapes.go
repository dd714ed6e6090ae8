package write

import "github.com/backhoe/backhoe/network"

// nodeShape parts a node's cells from what a map draws, which is nothing unless it is on the globe.
func nodeShape(row cells, net *network.Network, i int) (cells, []network.Point) {
	if at := net.Nodes[i].Position; at.Set && net.Geographic {
		return row.without("lon", "lat"), []network.Point{at.Value}
	}
	return row, nil
}

// linkShape is nodeShape for a link.
func linkShape(row cells, net *network.Network, i int) (cells, []network.Point) {
	link := &net.Links[i]
	from := net.Nodes[link.Source].Position
	to := net.Nodes[link.Target].Position
	// A reader measures a line that is not schematic, which would give the link a length.
	schematic := cell{"schematic", "true", booleanCell}
	switch {
	case net.Geographic && len(link.Route) > 1 && link.Length.Set:
		return row.without("route"), link.Route
	case net.Geographic && len(link.Route) > 1:
		return append(row, schematic), link.Route
	case net.Geographic && from.Set && to.Set:
		return append(row, schematic), []network.Point{from.Value, to.Value}
	}
	return row, nil
}
