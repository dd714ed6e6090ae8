package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// assessSummary writes an assessment for a planner. Long lists are cut; the JSON has them whole.
type assessSummary struct {
	*page
	*plan.Assessment
	plan  *plan.Plan
	names *names
	kind  plan.FailureKind
}

func describeAssessment(text *page, net *network.Network, p *plan.Plan) {
	s := assessSummary{text, p.Assessment, p, newNames(net), p.Parameters.Fail}
	if s.CountsPairs {
		s.line("There are no demands, so each pair of nodes counts 1.")
	}
	if down := s.names.all(plan.Elements{Links: p.Parameters.DownLinks, Nodes: p.Parameters.DownNodes}); len(down) > 0 {
		s.line(s.wrap("Down beforehand: ", listed(down, len(down))))
	}
	s.verdict()
	s.failures()
	s.islands()
	s.largestLost()
	s.curve()
	s.scenarios()
	s.section("Lost means that no path is left. Congestion is not modelled.")
}

func (s assessSummary) verdict() {
	k, failed, lost := *s.plan.Parameters.Failures, len(s.plan.Of(s.kind)), *s.plan.Objective
	failures := func(count int) string { return counted(count, singular(s.kind)+" failure") }
	unit := "the traffic"
	if s.CountsPairs {
		unit = "all pairs of nodes"
	}
	switch {
	case k == 0:
		s.section("With no further failure, %s of %s is cut off.", share(lost, s.Total), unit)
	case failed > 0 && s.plan.Status == plan.Optimal:
		s.section("Worst case for %s: %s of %s is cut off.", failures(k), share(lost, s.Total), unit)
	case failed > 0:
		s.section("Worst found for %s: %s of %s is cut off.", failures(k), share(lost, s.Total), unit)
	case s.plan.Status == plan.Optimal:
		s.section("With up to %s, nothing that has a path now is cut off.", failures(k))
	default:
		s.section("Nothing was found that up to %s would cut off.", failures(k))
	}
	switch {
	case k == 0:
	case s.plan.Status == plan.Optimal:
		s.linef("Proved: nothing worse exists (%s).", effort(s.plan))
	default:
		s.linef("Not proved: the worst case loses at most %s (%s); the gap is %s (%s).",
			figure(*s.plan.Bound), share(*s.plan.Bound, s.Total), gap(lost, *s.plan.Bound), effort(s.plan))
	}
	if failed > 0 && failed < k && s.plan.Status == plan.Optimal {
		s.linef("This takes only %s.", failures(failed))
	}
	s.line("")
	s.totals()
}

func (s assessSummary) totals() {
	row := func(name string, amount network.Amount) []string {
		return []string{name, figure(amount), share(amount, s.Total)}
	}
	rows, before := [][]string{row("Lost", *s.plan.Objective)}, s.Disconnected.Add(s.LostToDown)
	if s.Disconnected.Sign() > 0 {
		rows = append(rows, row("  with everything up", s.Disconnected))
	}
	if s.LostToDown.Sign() > 0 {
		rows = append(rows, row("  to what is down", s.LostToDown))
	}
	if before.Sign() > 0 && *s.plan.Parameters.Failures > 0 {
		rows = append(rows, row("  to the failures", s.plan.Objective.Sub(before)))
	}
	s.table("lrr", append(rows, row("Kept", s.Kept), []string{"Total", figure(s.Total)}))
}

func (s assessSummary) failures() {
	net := s.names.net
	groups, members := net.Groups()
	var rows [][]string
	for _, id := range s.plan.Of(s.kind) {
		switch s.kind {
		case plan.FailNodes:
			rows = append(rows, withID(s.names.node(id), id))
		case plan.FailGroups:
			var links []string
			for _, link := range members[slices.Index(groups, id)] {
				links = append(links, s.names.link(net.Links[link].ID))
			}
			rows = append(rows, []string{id, listed(links, 12)})
		default:
			rows = append(rows, withID(s.names.link(id), id))
		}
	}
	if len(rows) > 0 {
		s.section("Failed %s", s.kind)
		s.table("ll", rows)
	}
}

func withID(name, id string) []string {
	if name == id {
		return []string{name}
	}
	return []string{name, "id " + id}
}

func (s assessSummary) islands() {
	const mostIslands, mostNodes = 12, 16
	if len(s.Islands) < 2 {
		return
	}
	s.section("Cut off from the largest piece (%s) and from one another", counted(len(s.Islands[0].Nodes), "node"))
	others := slices.Clone(s.Islands[1:])
	slices.SortStableFunc(others, func(a, b plan.Island) int { return b.Lost.Cmp(a.Lost) })
	rows := [][]string{{"lost", "nodes", ""}}
	for _, island := range others[:min(len(others), mostIslands)] {
		rows = append(rows, []string{figure(island.Lost), number(len(island.Nodes)), listed(s.namedFirst(island.Nodes), mostNodes)})
	}
	if s.table("rrl", rows); len(others) > mostIslands {
		s.linef("  and %s", counted(len(others)-mostIslands, "more piece"))
	}
}

// namedFirst names nodes, leaving those that have only an id for the end of a list that may be cut.
func (s assessSummary) namedFirst(ids []string) []string {
	var named, unnamed []string
	for _, id := range ids {
		if name := s.names.node(id); name != id {
			named = append(named, name)
		} else {
			unnamed = append(unnamed, id)
		}
	}
	return append(named, unnamed...)
}

func (s assessSummary) largestLost() {
	const most = 5
	var rows [][]string
	for _, demand := range s.LargestLost[:min(len(s.LargestLost), most)] {
		rows = append(rows, []string{figure(demand.Amount), s.names.node(demand.Source) + " → " + s.names.node(demand.Target)})
	}
	if len(rows) > 0 {
		s.section("Largest demands lost")
		s.table("rl", rows)
	}
}

func (s assessSummary) curve() {
	const mostNamed, mostRows = 4, 25
	k := *s.plan.Parameters.Failures
	if k < 2 || len(s.plan.Of(s.kind)) == 0 {
		return
	}
	rows := [][]string{{"k", "lost", "share", "at most", string(s.kind)}}
	for _, point := range s.Curve[:min(len(s.Curve), mostRows)] {
		bound := "proved"
		if point.Bound != point.Lost {
			bound = figure(point.Bound)
		}
		rows = append(rows, []string{
			strconv.Itoa(point.Failures), figure(point.Lost), share(point.Lost, s.Total), bound, listed(s.names.all(point.Elements), mostNamed),
		})
	}
	s.section("Worst case by number of failures")
	switch s.table("rrrrl", rows); {
	case len(s.Curve) > mostRows:
		s.line("  The JSON has more.")
	case len(s.Curve) < k && s.plan.Status == plan.Optimal:
		s.linef("  More failures, up to %s, lose no more.", number(k))
	}
}

func (s assessSummary) scenarios() {
	if len(s.Scenarios) == 0 {
		if s.plan.Parameters.Top > 1 {
			s.section("There are no scenarios to list.")
		}
		return
	}
	switch title := fmt.Sprintf("The %s", counted(len(s.Scenarios), "worst scenario")); {
	case !s.ScenariosProved:
		s.section("%s found; worse ones may be missing", title)
	case len(s.Scenarios) < s.plan.Parameters.Top:
		s.section("%s; there are no others in which every failure adds to the loss", title)
	default:
		s.section("%s, proved", title)
	}
	rows := [][]string{{"", "lost", "share", string(s.kind)}}
	for i, scenario := range s.Scenarios {
		failed := s.names.all(scenario.Elements)
		rows = append(rows, []string{strconv.Itoa(i + 1), figure(scenario.Lost), share(scenario.Lost, s.Total), listed(failed, len(failed))})
	}
	s.table("rrrl", rows)
}
