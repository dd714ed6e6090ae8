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
	paths := fmt.Sprintf("%s from %s to %s", words.Counted(asked.Paths, "path"), names.Node(asked.From), names.Node(asked.To))
	if *asked.Share == 0 {
		s.Terms.Line("With --share 0, every link in use counts as shared.")
	} else if *asked.Share != 1 {
		s.Terms.Linef("Shared means on more than %s.", words.Counted(*asked.Share, "path"))
	}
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
	s.Headlinef("Found %s. Shared: %s.", paths, links)
	if p.Status != plan.Optimal && *p.Objective == *p.Bound && p.SharedCostBound != nil {
		s.Proof.Linef("Proved for the %s. Not proved for the links: they must cost %s or more (%s).", asked.Diverse, display.Figure(*p.SharedCostBound), question.Effort(p))
	} else {
		s.ProveLeast("no paths share less")
	}
	describePaths(text, names, p)
	describeShared(text, "Shared links", routing.SharedLinks, func(s plan.Shared) []string { return []string{names.Link(s.ID), whyShared(names, s, asked)} })
	describeShared(text, "Shared nodes", routing.SharedNodes, func(s plan.Shared) []string { return []string{names.Node(s.ID)} })
	describeShared(text, "Shared risk groups", routing.SharedGroups, func(s plan.Shared) []string { return []string{s.ID} })
	text.Section("Costs: %s.", p.CostBasis)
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
	switch {
	case most != nil && *most == 0:
		s.Headlinef("No usable links lead from %s to %s.", names.Node(p.Parameters.From), names.Node(p.Parameters.To))
		return
	case most == nil:
		s.Headlinef("There is no room for %s %s. They would share one of these groups:", paths, how)
	default:
		s.Headlinef("There is no room for %s %s. The bottleneck takes only %d:", paths, how, *most)
	}
	bottleneck := names.All(p.Obstacle.Elements)
	s.Proof.Table("l", [][]string{{strings.Join(bottleneck, ", ")}})
	if p.Parameters.Strict {
		s.Detail.Section("Without --strict, paths may share a link, up to its max_paths.")
	}
}
