package corridor

import (
	"fmt"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
)

// LostInMerging returns a sentence if some merged link does not follow the route of its second arc.
func LostInMerging(arcs, merged *network.Network) []string {
	routeOf := map[string][]network.Point{}
	for i := range arcs.Links {
		if arc := &arcs.Links[i]; len(arc.Route) > 1 {
			routeOf[arc.ID] = arc.Route
		}
	}
	var lost []*network.Link
	for i := range merged.Links {
		link := &merged.Links[i]
		second := routeOf[link.ReverseID]
		if link.ReverseID == "" || second == nil {
			continue
		}
		pair := OfRoutes(&network.Network{Geographic: arcs.Geographic, Links: []network.Link{{Route: link.Route}, {Route: second}}}, Every)
		if pair.Has(0) && !pair.Alike(0, 1) {
			lost = append(lost, link)
		}
	}
	if len(lost) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Beware: for %s, the two directions have different routes, as %.40q and %.40q do. Only the first is kept, though they may be two cables.",
		words.Counted(len(lost), "merged link"), lost[0].ID, lost[0].ReverseID)}
}
