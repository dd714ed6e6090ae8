package input

import (
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
)

func hasRoutes(net *network.Network) bool {
	return slices.ContainsFunc(net.Links, func(link network.Link) bool { return link.Route != nil })
}

// CopiedRoutes returns a sentence if links share most of their route, and so may fail together.
func CopiedRoutes(net *network.Network) []string {
	if !hasRoutes(net) {
		return nil
	}
	if net.Directed { // the two directions of a cable are no copies
		net = net.MergeOpposite()
	}
	copies, complete := corridor.OfRoutes(net, corridor.Every).Copies()
	if len(copies) == 0 && !complete {
		return []string{"So many routes cross that not all were checked for copies; --fail digs would find any."}
	}
	if len(copies) == 0 {
		return nil
	}
	count := words.Number(len(copies))
	if !complete {
		count = "at least " + count
	}
	link, other := &net.Links[copies[0].Link], &net.Links[copies[0].Other]
	return []string{fmt.Sprintf("Beware: for %s of %s, most of the route is another link's too; from %.40q to %.40q, link %.40q runs with %.40q. "+
		"They count as separate, though one cut may take both. Remove any copies, or use --fail digs.",
		count, words.Counted(len(net.Links), "link"), net.Nodes[link.Source].Label(), net.Nodes[link.Target].Label(), link.ID, other.ID)}
}

// countOppositeOnOneRoute is countOpposite without the pairs that the map shows to be two cables.
func countOppositeOnOneRoute(net *network.Network) (paired int) {
	const mostTried = 16 // of a bundle of parallel links, which keeps the time linear
	routes := corridor.OfRoutes(net, corridor.Every)
	waiting := map[[2]int][]int{}
	for i := range net.Links {
		forward := [2]int{net.Links[i].Source, net.Links[i].Target}
		backward := [2]int{forward[1], forward[0]}
		if forward == backward {
			continue
		}
		earlier := waiting[backward]
		match := slices.IndexFunc(earlier[:min(len(earlier), mostTried)], func(other int) bool {
			return !routes.Has(i) || !routes.Has(other) || routes.Alike(i, other)
		})
		if match < 0 {
			waiting[forward] = append(waiting[forward], i)
			continue
		}
		earlier[match] = earlier[0]
		waiting[backward] = earlier[1:]
		paired += 2
	}
	return paired
}
