package question

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// kind is what fails, or what paths are diverse in.
func (a Answer) kind() plan.FailureKind {
	return cmp.Or(a.Plan.Parameters.Fail, a.Plan.Parameters.Diverse)
}

// groundTerms says what a dig or a disaster is here, and what the map cannot tell of them.
func (a Answer) groundTerms() []string {
	kind := a.kind()
	reach := a.Plan.Parameters.Reach
	if kind == plan.FailDigs {
		reach, _ = risk.DigSize(a.Net, reach) // with an error there would have been no plan
	}
	if reach.Radius == nil {
		return nil
	}
	notes := GroundTerms(a.Net, kind, reach)
	switch {
	case a.Plan.Parameters.Candidates == 0:
	case kind == plan.FailDigs:
		notes = append(notes, "Proposed links have no route yet: each is assumed to get a trench of its own.")
	default:
		notes = append(notes, "Proposed links have no route yet: each is assumed to run straight.")
	}
	return append(notes, a.swallowed(reach)...)
}

// GroundTerms gives the size of a dig or a disaster, whose defaults are filled in, and the limits of the map.
func GroundTerms(net *network.Network, kind plan.FailureKind, reach plan.Reach) []string {
	where := "anywhere"
	if reach.Clear != nil {
		where = fmt.Sprintf("more than %s from every node", Spaced(*reach.Clear))
	}
	what := "link"
	if kind == plan.FailDigs && slices.ContainsFunc(net.Links, func(link network.Link) bool { return link.Safe }) {
		what = "vulnerable link"
	}
	size := fmt.Sprintf("A %s takes every %s within %s of one point, %s.", Singular(kind), what, Spaced(*reach.Radius), where)
	if kind == plan.FailDigs {
		size += " Any one " + what + " may also be cut alone."
	}
	return append([]string{size}, MapLimits(net, kind, *reach.Radius)...)
}

// Spaced writes a distance as a sentence does.
func Spaced(d plan.Distance) string {
	text := d.String()
	if unit := strings.IndexAny(text, "km"); unit >= 0 {
		return text[:unit] + " " + text[unit:]
	}
	return text
}

// MapLimits says which links are not drawn, or too roughly for the radius, and what is assumed of them.
func MapLimits(net *network.Network, kind plan.FailureKind, radius plan.Distance) (notes []string) {
	note := func(count int, format string) {
		if count > 0 {
			notes = append(notes, fmt.Sprintf(format, words.Number(count)+" of "+words.Counted(len(net.Links), "link")))
		}
	}
	undrawn := CountLinks(net, func(link *network.Link) bool { return !isDrawn(link) })
	if kind == plan.FailDigs {
		note(undrawn, "No route is drawn for %s: each is assumed to share no trench.")
	} else {
		unplaced := CountLinks(net, func(link *network.Link) bool {
			return !isDrawn(link) && (!net.Nodes[link.Source].Position.Set || !net.Nodes[link.Target].Position.Set)
		})
		note(undrawn-unplaced, "No route is drawn for %s: each is assumed to run straight.")
		note(unplaced, "No route is drawn, and an end has no position, for %s: each is assumed to fail alone.")
	}
	straight := CountLinks(net, func(link *network.Link) bool { return len(link.Route) == 2 })
	note(straight, "Only a straight line is drawn for %s: each is assumed to follow it.")
	return append(notes, roughness(net, kind, radius)...)
}

func isDrawn(link *network.Link) bool { return len(link.Route) > 1 }

func roughness(net *network.Network, kind plan.FailureKind, radius plan.Distance) []string {
	const straightRadii = 10 // over so many, a road strays from its chord by about a radius
	detail := corridor.OfRoutes(net, corridor.Every).Detail()
	var how string
	switch {
	case detail.Rounding > radius.Value:
		how = "Coordinates are rounded to about " + display.Rough(detail.Rounding, net.Geographic)
	case detail.Spacing > straightRadii*radius.Value:
		how = "Routes are drawn with a point about every " + display.Rough(detail.Spacing, net.Geographic)
	default:
		return nil
	}
	what := "a route"
	if kind == plan.FailDigs {
		what = "a trench"
	}
	return []string{fmt.Sprintf("%s, which cannot place %s to %s. Try a larger --radius too.", how, what, Spaced(radius))}
}

// swallowed warns of a radius of the map's own size, if the plan has a place that takes every link,
// or the middle of the map is one.
func (a Answer) swallowed(reach plan.Reach) []string {
	var routes *corridor.Map
	if a.kind() == plan.FailDigs {
		routes = corridor.OfRoutes(a.Net, func(link *network.Link) bool { return !link.Safe })
	} else {
		routes = corridor.OfAllLinks(a.Net)
	}
	box, found := routes.Bounds()
	straight := routes.Straight(reach.Radius.Value)
	if !found || 10*straight < box.High.Minus(box.Low).Length() {
		return nil
	}
	middle := routes.Vector(routes.Point(box.Low.Plus(box.High).Times(0.5)))
	takesAll := reach.Clear == nil || !slices.ContainsFunc(a.Net.Nodes, func(node network.Node) bool {
		return node.Position.Set && routes.Apart(middle, routes.Vector(node.Position.Value)) <= reach.Clear.Value
	})
	mapped := 0
	for link := range a.Net.Links {
		if routes.Has(link) {
			mapped++
			whole := routes.Whole(link)
			takesAll = takesAll && routes.Reaches(&whole, middle, straight, straight/1000)
		}
	}
	places := a.Plan.Places
	if a.Plan.Obstacle != nil {
		places = a.Plan.Obstacle.Places
	}
	if !takesAll && !slices.ContainsFunc(places, func(place plan.Place) bool { return len(place.Links) == mapped }) {
		return nil
	}
	return []string{fmt.Sprintf("Beware: a radius of %s swallows the map, since one %s can take every link on it. Try a smaller --radius.", Spaced(*reach.Radius), Singular(a.kind()))}
}
