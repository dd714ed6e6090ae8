package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

const mostRouteRows = 40

func describeRoutes(text *page, net *network.Network, p *plan.Plan) {
	names, asked := newNames(net), p.Parameters
	paths := fmt.Sprintf("%s from %s to %s", counted(asked.Paths, "path"), names.node(asked.From), names.node(asked.To))
	if *asked.Share == 0 {
		text.line("With --share 0, every link in use counts as shared.")
	} else if *asked.Share != 1 {
		text.linef("Shared means on more than %s.", counted(*asked.Share, "path"))
	}
	if p.Status == plan.Infeasible {
		describeBottleneck(text, names, p, paths)
		return
	}
	routing := p.Routing
	links := "no link"
	if len(routing.SharedLinks) > 0 {
		links = fmt.Sprintf("%s, costing %s", counted(len(routing.SharedLinks), "link"), figure(*sharedCost(p)))
	}
	if asked.Diverse != plan.FailLinks {
		first := "no " + singular(asked.Diverse)
		if p.Objective.Sign() > 0 {
			first = counted(int(p.Objective.Units(0)), singular(asked.Diverse))
		}
		links = first + " and " + links
	}
	text.section("Found %s. Shared: %s.", paths, links)
	if p.Status != plan.Optimal && *p.Objective == *p.Bound && p.SharedCostBound != nil {
		text.linef("Proved for the %s. Not proved for the links: they must cost %s or more (%s).", asked.Diverse, figure(*p.SharedCostBound), effort(p))
	} else {
		describeProof(text, p, "no paths share less")
	}
	describePaths(text, names, p)
	describeShared(text, "Shared links", routing.SharedLinks, func(s plan.Shared) []string { return []string{names.link(s.ID), whyShared(names, s, asked)} })
	describeShared(text, "Shared nodes", routing.SharedNodes, func(s plan.Shared) []string { return []string{names.node(s.ID)} })
	describeShared(text, "Shared risk groups", routing.SharedGroups, func(s plan.Shared) []string { return []string{s.ID} })
	text.section("Costs: %s.", p.CostBasis)
}

func whyShared(names *names, link plan.Shared, asked plan.Parameters) string {
	switch {
	case *asked.Share == 0: // being used is reason enough
	case link.Cut != nil:
		parts := names.all(plan.Elements{Links: link.Cut.Links})
		for _, id := range link.Cut.Nodes {
			parts = append(parts, "node "+names.node(id))
		}
		return "in the cut " + listed(parts, 8)
	case asked.Diverse == plan.FailGroups:
		return "no cut forces it; it keeps paths out of groups"
	}
	return ""
}

func sharedCost(p *plan.Plan) *network.Amount {
	if p.SharedCost != nil {
		return p.SharedCost
	}
	return p.Objective
}

func describePaths(text *page, names *names, p *plan.Plan) {
	rows := [][]string{{"", "cost", "km", ""}}
	anyLength := false
	for i, facts := range p.Routing.Paths[:min(len(p.Paths), mostRouteRows)] {
		length := ""
		if facts.Length != nil {
			length, anyLength = figure(*facts.Length), true
		}
		rows = append(rows, []string{strconv.Itoa(i + 1), figure(facts.Cost), length, names.path(p.Parameters.From, p.Paths[i])})
	}
	if !anyLength {
		rows[0][2] = ""
	}
	text.section("Paths")
	text.table("rrrl", rows)
	text.more(len(p.Paths) - mostRouteRows)
}

func describeShared(text *page, title string, shared []plan.Shared, cells func(plan.Shared) []string) {
	var rows [][]string
	shared = slices.SortedStableFunc(slices.Values(shared), func(a, b plan.Shared) int { return b.Paths - a.Paths })
	for _, s := range shared[:min(len(shared), mostRouteRows)] {
		rows = append(rows, append([]string{counted(s.Paths, "path")}, cells(s)...))
	}
	if len(rows) > 0 {
		text.section("%s", title)
		text.table("rll", rows)
		text.more(len(shared) - mostRouteRows)
	}
}

func describeBottleneck(text *page, names *names, p *plan.Plan, paths string) {
	how, most := "within the links' max_paths", p.Obstacle.MostPaths
	if p.Parameters.Strict {
		how = "without sharing"
	}
	switch {
	case most != nil && *most == 0:
		text.section("No usable links lead from %s to %s.", names.node(p.Parameters.From), names.node(p.Parameters.To))
		return
	case most == nil:
		text.section("There is no room for %s %s. They would share one of these groups:", paths, how)
	default:
		text.section("There is no room for %s %s. The bottleneck takes only %d:", paths, how, *most)
	}
	bottleneck := names.all(p.Obstacle.Elements)
	if text.table("l", [][]string{{listed(bottleneck, len(bottleneck))}}); p.Parameters.Strict {
		text.section("Without --strict, paths may share a link, up to its max_paths.")
	}
}
