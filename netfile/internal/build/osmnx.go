package build

import (
	"math"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// noteOSMnx recognises OSMnx, whose lengths are metres and whose x and y are degrees unless the graph
// was projected. Its early versions do not name themselves.
func (b *Builder) noteOSMnx(graph *record.Record) {
	var crs string
	var named, early bool
	for _, f := range graph.Fields {
		switch f.Key {
		case "crs":
			crs = strings.ToLower(f.Value)
		case "created_with":
			named = strings.HasPrefix(f.Value, "OSMnx")
		case "streets_per_node", "simplified":
			early = true
		}
	}
	if !named && (!early || crs == "") {
		return
	}
	b.lengths.format = vocab.Metres
	b.xyInDegrees = crs == "" || strings.Contains(crs, "epsg:4326") || strings.Contains(crs, "+proj=longlat")
}

// orientRoute turns a route to start at its link's source, which in an undirected graph may be either end.
func (b *Builder) orientRoute(link *network.Link) {
	if link.Route == nil || link.Source >= len(b.Net.Nodes) {
		return
	}
	source := b.Net.Nodes[link.Source].Position
	gap := func(p network.Point) float64 { return math.Hypot(p.X-source.Value.X, p.Y-source.Value.Y) }
	if source.Set && gap(link.Route[len(link.Route)-1]) < gap(link.Route[0]) {
		slices.Reverse(link.Route)
	}
}
