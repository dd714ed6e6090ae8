package routes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

const mostRouteRows = 40

// Differences says what became of the file's links.
func (Question) Differences(a question.Answer) []string {
	return a.LinkDifferences(question.UnbuiltIncluded)
}

// Summarise words a plan.
func (Question) Summarise(s *question.Summary) {
	p := s.Plan
	asked := p.Parameters
	names := s.Names
	text := &s.Detail
	paths := fmt.Sprintf("%s from %s to %s", words.Counted(asked.Paths, "path"), names.Node(asked.From), nodesInWords(names, ends(asked)))
	if *asked.Share == 0 {
		s.Terms.Line("With --share 0, every link in use counts as shared.")
	} else if *asked.Share != 1 {
		s.Terms.Linef("Shared means on more than %s.", words.Counted(*asked.Share, "path"))
	}
	describeEnds(s)
	if p.Status == plan.Infeasible {
		describeBottleneck(s, paths)
		return
	}
	routing := p.Routing
	links := "no link"
	if len(routing.SharedLinks) > 0 {
		links = fmt.Sprintf("%s, costing %s", words.Counted(len(routing.SharedLinks), "link"), display.Figure(*sharedCost(p)))
	}
	if !risk.ShapeOf(asked.Diverse).OfLinks() {
		first := "no " + question.Singular(asked.Diverse)
		if p.Objective.Sign() > 0 {
			first = words.Counted(int(p.Objective.Units(0)), question.Singular(asked.Diverse))
		}
		links = first + " and " + links
	}
	least := "no paths share less"
	if most := routing.MostOnALink; most > 0 {
		paths += ", with at most " + words.Number(most) + " on any link"
		least = "no paths spread better, and none that spread as well share less"
	}
	s.Headlinef("Found %s. Shared: %s.", paths, links)
	if p.Status != plan.Optimal && *p.Objective == *p.Bound && p.SharedCostBound != nil {
		s.Proof.Linef("Proved for the %s. Not proved for the links: they must cost %s or more (%s).", asked.Diverse, display.Figure(*p.SharedCostBound), question.Effort(p))
	} else {
		s.ProveLeast(least)
	}
	if asked.Spread && p.Status != plan.Optimal {
		s.Proof.Line("It is proved that no paths spread better.")
	}
	describePaths(text, names, p)
	describeShared(text, "Shared links", routing.SharedLinks, func(s plan.Shared) []string { return []string{names.Link(s.ID), whyShared(names, s, asked)} })
	describeShared(text, "Shared nodes", routing.SharedNodes, func(s plan.Shared) []string { return []string{names.Node(s.ID)} })
	describeShared(text, "Shared risk groups", routing.SharedGroups, func(s plan.Shared) []string { return []string{s.ID} })
	describePlaces(text, names, routing.SharedPlaces)
	if risk.HasPlaces(asked.Diverse) {
		if alone := int(p.Objective.Units(0)) - len(routing.SharedPlaces); alone > 0 {
			text.Section("The count of %s includes %s that can only fail alone.", asked.Diverse, words.Counted(alone, "shared link"))
		}
	}
	text.Section("Costs: %s.", p.CostBasis)
}

// ends returns the ids of the nodes at which paths end, each once.
func ends(asked plan.Parameters) (ids []string) {
	if len(asked.ToEach) == 0 {
		return []string{asked.To}
	}
	for _, id := range asked.ToEach {
		if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

func nodesInWords(names *display.Names, ids []string) string {
	return display.Series(names.All(plan.Elements{Nodes: ids}), "and")
}

// describeEnds says how the ends fare, where a disaster or a group may take one.
func describeEnds(s *question.Summary) {
	asked := s.Plan.Parameters
	if asked.Diverse == plan.FailDisasters && asked.Radius != nil && (asked.Clear == nil || asked.Clear.Value < asked.Radius.Value) {
		s.Terms.Line("A disaster at an end takes all its paths; to leave those out, give a --clear larger than --radius.")
	}
	if asked.Diverse != plan.FailGroups {
		return
	}
	for _, id := range append([]string{asked.From}, ends(asked)...) {
		v, err := s.Names.Index.Node(id)
		if err == nil && len(s.Net.Nodes[v].Groups) > 0 {
			s.Terms.Linef("%s is an end, so it is taken not to fail with %s.", s.Names.NodeAt(v), words.Listed(s.Net.Nodes[v].Groups, 8))
		}
	}
}

func describePlaces(text *display.Page, names *display.Names, places []plan.SharedPlace) {
	var shared []plan.Shared
	for _, place := range places {
		shared = append(shared, plan.Shared{ID: names.Place(place.Place), Paths: place.Paths})
	}
	describeShared(text, "Shared places", shared, func(s plan.Shared) []string { return []string{s.ID} })
}

func whyShared(names *display.Names, link plan.Shared, asked plan.Parameters) string {
	switch {
	case *asked.Share == 0: // being used is reason enough
	case link.Cut != nil:
		parts := names.All(plan.Elements{Links: link.Cut.Links})
		for _, id := range link.Cut.Nodes {
			parts = append(parts, "node "+names.Node(id))
		}
		return "in the cut " + words.Listed(parts, 8)
	case risk.ShapeOf(asked.Diverse) == risk.Sets:
		return "no cut forces it; it keeps paths out of " + string(asked.Diverse)
	}
	return ""
}

func sharedCost(p *plan.Plan) *network.Amount {
	if p.SharedCost != nil {
		return p.SharedCost
	}
	return p.Objective
}

func describePaths(text *display.Page, names *display.Names, p *plan.Plan) {
	rows := [][]string{{"", "cost", "km", ""}}
	anyLength := false
	distinct := distinctRoutes(p.Paths)
	for _, route := range distinct[:min(len(distinct), mostRouteRows)] {
		facts := p.Routing.Paths[route.first]
		way := names.Path(p.Parameters.From, p.Paths[route.first])
		if route.times > 1 {
			way += " (" + words.Counted(route.times, "time") + ")"
		}
		length := ""
		if facts.Length != nil {
			length, anyLength = display.Figure(*facts.Length), true
		}
		rows = append(rows, []string{strconv.Itoa(route.first + 1), display.Figure(facts.Cost), length, way})
	}
	if !anyLength {
		rows[0][2] = ""
	}
	text.Section("Paths")
	text.Table("rrrl", rows)
	text.More(len(distinct) - mostRouteRows)
}

func describeShared(text *display.Page, title string, shared []plan.Shared, cells func(plan.Shared) []string) {
	var rows [][]string
	shared = slices.SortedStableFunc(slices.Values(shared), func(a, b plan.Shared) int { return b.Paths - a.Paths })
	for _, s := range shared[:min(len(shared), mostRouteRows)] {
		rows = append(rows, append([]string{words.Counted(s.Paths, "path")}, cells(s)...))
	}
	if len(rows) > 0 {
		text.Section("%s", title)
		text.Table("rll", rows)
		text.More(len(shared) - mostRouteRows)
	}
}

func describeBottleneck(s *question.Summary, paths string) {
	p := s.Plan
	names := s.Names
	how, most := "within the links' max_paths", p.Obstacle.MostPaths
	if p.Parameters.Strict {
		how = "without sharing"
	}
	beyond := nodesInWords(names, p.Obstacle.Terminals)
	switch {
	case risk.Count(p.Obstacle.Elements) == 0:
		s.Headlinef("No usable links lead from %s to %s.", names.Node(p.Parameters.From), beyond)
		return
	case len(p.Obstacle.Places) > 0:
		s.Headlinef("There is no room for %s %s. They would share one of these places:", paths, how)
		for _, place := range p.Obstacle.Places {
			s.Proof.Table("l", [][]string{{names.Place(place)}})
		}
		s.Detail.Section("Without --strict, the paths share as few places as they can.")
		return
	case most == nil:
		s.Headlinef("There is no room for %s %s. They would share one of these groups:", paths, how)
	case *most == 0:
		s.Headlinef("There is no room for %s %s. Every path to %s passes through another hub:", paths, how, beyond)
	case len(p.Parameters.ToEach) > 0:
		s.Headlinef("There is no room for %s %s. The bottleneck before %s takes only %d:", paths, how, beyond, *most)
	default:
		s.Headlinef("There is no room for %s %s. The bottleneck takes only %d:", paths, how, *most)
	}
	bottleneck := names.All(p.Obstacle.Elements)
	s.Proof.Table("l", [][]string{{strings.Join(bottleneck, ", ")}})
	if p.Parameters.Strict {
		s.Detail.Section("Without --strict, paths may share a link, up to its max_paths.")
	}
}
