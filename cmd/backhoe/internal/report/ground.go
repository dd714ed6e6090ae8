package report

import (
	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
)

// ground is the network's own coordinates, unrounded, from which the page works out what a click hits.
type ground struct {
	projection
	EarthRadius float64       `json:"earthRadius"`
	Sites       []*[2]float64 `json:"sites"`  // null where a node has no position
	Routes      [][]float64   `json:"routes"` // x, y, x, y and so on; null where a link has none
	Safe        []int         `json:"safe"`
	DigRadius   float64       `json:"digRadius"` // the defaults on the globe
	DigClear    float64       `json:"digClear"`
}

// newGround returns nil if the drawing is no map.
func newGround(net *network.Network, d *drawing) *ground {
	if !d.isMap {
		return nil
	}
	g := &ground{
		projection: d.projection, EarthRadius: geometry.EarthRadius, DigRadius: risk.DigRadius, DigClear: risk.DigClear,
		Sites: make([]*[2]float64, len(net.Nodes)), Routes: make([][]float64, len(net.Links)), Safe: []int{},
	}
	for v := range net.Nodes {
		if position := net.Nodes[v].Position; position.Set {
			g.Sites[v] = &[2]float64{position.Value.X, position.Value.Y}
		}
	}
	for i := range net.Links {
		link := &net.Links[i]
		if link.Safe {
			g.Safe = append(g.Safe, i)
		}
		if len(link.Route) < 2 {
			continue
		}
		for _, p := range link.Route {
			g.Routes[i] = append(g.Routes[i], p.X, p.Y)
		}
	}
	return g
}
