package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func describeProtection(text *page, net *network.Network, p *plan.Plan) {
	names := newNames(net)
	goal := fmt.Sprintf("%s connected to %s%s", names.node(p.Parameters.From), names.node(p.Parameters.To), through(net, p.Parameters))
	if p.Status == plan.Infeasible {
		text.section("Nothing keeps %s.", goal)
		if describeObstacle(text, names, p); p.Obstacle.MostFailures != nil {
			text.section("The largest k that is possible is %d.", *p.Obstacle.MostFailures)
		}
		return
	}
	text.section("Use %s for %s to keep %s.", counted(len(p.Links), "link"), figure(*p.Objective), goal)
	describeProof(text, p, "no connection is cheaper")
	describeSaving(text, p)
	const mostStretches = 60
	text.section("The route")
	var rows [][]string
	stretches := p.Protection.Stretches
	for _, stretch := range stretches[:min(len(stretches), mostStretches)] {
		rows = append(rows, stretchRows(names, p.Parameters, stretch)...)
	}
	text.table("rll", append(rows, []string{figure(*p.Objective), "total"}))
	text.more(len(stretches) - mostStretches)
	describeRelaxation(text, names, p)
	text.section("Costs: %s.", p.CostBasis)
}

func describeSaving(text *page, p *plan.Plan) {
	k, disjoint := *p.Parameters.Failures, p.Protection.DisjointCost
	switch {
	case p.Protection.NoDisjoint:
		text.linef("There are no %d fully disjoint paths.", k+1)
	case disjoint == nil:
	case disjoint.Cmp(*p.Objective) > 0:
		saved := disjoint.Sub(*p.Objective)
		text.linef("That saves %s (%s) against %d fully disjoint paths, at %s.", figure(saved), share(saved, *disjoint), k+1, figure(*disjoint))
	default:
		text.linef("That saves nothing against %d fully disjoint paths, at %s.", k+1, figure(*disjoint))
	}
}

func stretchRows(names *names, asked plan.Parameters, stretch plan.Stretch) (rows [][]string) {
	onWays := map[string]int{}
	for _, way := range stretch.Ways {
		rows = append(rows, []string{"", "", names.path(stretch.From, way)})
		for _, id := range way {
			onWays[id]++
		}
	}
	if len(rows) == 0 {
		return [][]string{{figure(stretch.Cost), counted(len(stretch.Links), "link"), names.node(stretch.From) + " → … → " + names.node(stretch.To)}}
	}
	rows[0][0], rows[0][1] = figure(stretch.Cost), counted(len(stretch.Ways), "way")
	switch {
	case len(stretch.Ways) > 1:
	case *asked.Failures == 0 || asked.Fail == plan.FailNodes:
		rows[0][1] = "single"
	case asked.Fail == plan.FailGroups:
		rows[0][1] = "single, in no group"
	default:
		rows[0][1] = "single, safe"
	}
	var shared, spare []string
	for _, id := range stretch.Links {
		if onWays[id] > 1 {
			shared = append(shared, names.link(id))
		} else if onWays[id] == 0 {
			spare = append(spare, names.link(id))
		}
	}
	if len(shared) > 0 {
		rows = append(rows, []string{"", "", "safe and shared: " + listed(shared, 8)})
	}
	if len(spare) > 0 {
		rows = append(rows, []string{"", "", "and, for when those fail together: " + listed(spare, 8)})
	}
	return rows
}

func describeRelaxation(text *page, names *names, p *plan.Plan) {
	const mostRows = 40
	if p.Relaxation == nil {
		return
	}
	text.section("Bought in fractions, it would cost about %s, which is %s less:", figure(*p.Relaxation), gap(*p.Objective, *p.Relaxation))
	ids := slices.SortedFunc(maps.Keys(p.Fractions), func(a, b string) int { return cmp.Or(cmp.Compare(p.Fractions[b], p.Fractions[a]), cmp.Compare(a, b)) })
	var rows [][]string
	for _, id := range ids[:min(len(ids), mostRows)] {
		rows = append(rows, []string{fmt.Sprintf("%.3f", p.Fractions[id]), names.link(id)})
	}
	text.table("rl", rows)
	text.more(len(ids) - mostRows)
}
