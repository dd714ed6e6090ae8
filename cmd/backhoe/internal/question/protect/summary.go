package protect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/plan"
)

// Differences says what became of the file's links.
func (Question) Differences(a question.Answer) []string {
	return a.LinkDifferences(question.UnbuiltIncluded)
}

// Summarise words a plan.
func (Question) Summarise(s *question.Summary) {
	p := s.Plan
	names := s.Names
	text := &s.Detail
	goal := fmt.Sprintf("%s connected to %s%s", names.Node(p.Parameters.From), names.Node(p.Parameters.To), s.Survived())
	noteSparedEnds(s)
	if p.Status == plan.Infeasible {
		s.Headlinef("Nothing keeps %s.", goal)
		s.ProveCutOff()
		s.SuggestClear()
		if p.Obstacle.MostFailures != nil {
			text.Section("The largest k that is possible is %d.", *p.Obstacle.MostFailures)
		}
		return
	}
	s.Headlinef("Use %s for %s to keep %s.", words.Counted(len(p.Links), "link"), display.Figure(*p.Objective), goal)
	s.ProveLeast("no connection is cheaper")
	describeSaving(&s.Proof, p)
	const mostStretches = 60
	text.Section("The route")
	var rows [][]string
	stretches := p.Protection.Stretches
	for _, stretch := range stretches[:min(len(stretches), mostStretches)] {
		rows = append(rows, stretchRows(names, p.Parameters, stretch)...)
	}
	text.Table("rll", append(rows, []string{display.Figure(*p.Objective), "total"}))
	text.More(len(stretches) - mostStretches)
	describeRelaxation(text, names, p)
	text.Section("Costs: %s.", p.CostBasis)
}

func noteSparedEnds(s *question.Summary) {
	for _, end := range []string{s.Plan.Parameters.From, s.Plan.Parameters.To} {
		if groups := s.GroupsOf(end); len(groups) > 0 {
			s.Terms.Linef("%s is an end, so it is taken not to fail with %s.", s.Names.Node(end), words.Listed(groups, 8))
		}
	}
}

func describeSaving(text *display.Page, p *plan.Plan) {
	k, disjoint := *p.Parameters.Failures, p.Protection.DisjointCost
	switch {
	case p.Protection.NoDisjoint:
		text.Linef("There are no %s fully disjoint paths.", words.Thousands(strconv.FormatUint(uint64(k)+1, 10)))
	case disjoint == nil:
	case disjoint.Cmp(*p.Objective) > 0:
		saved := disjoint.Sub(*p.Objective)
		text.Linef("That saves %s (%s) against %d fully disjoint paths, at %s.", display.Figure(saved), display.Share(saved, *disjoint), k+1, display.Figure(*disjoint))
	default:
		text.Linef("That saves nothing against %d fully disjoint paths, at %s.", k+1, display.Figure(*disjoint))
	}
}

func stretchRows(names *display.Names, asked plan.Parameters, stretch plan.Stretch) (rows [][]string) {
	onWays := map[string]int{}
	for _, way := range stretch.Ways {
		rows = append(rows, []string{"", "", names.Path(stretch.From, way)})
		for _, id := range way {
			onWays[id]++
		}
	}
	if len(rows) == 0 {
		return [][]string{{display.Figure(stretch.Cost), words.Counted(len(stretch.Links), "link"), names.Node(stretch.From) + " → … → " + names.Node(stretch.To)}}
	}
	rows[0][0], rows[0][1] = display.Figure(stretch.Cost), words.Counted(len(stretch.Ways), "way")
	switch {
	case len(stretch.Ways) > 1:
	case *asked.Failures == 0 || risk.ShapeOf(asked.Fail) == risk.SingleNodes:
		rows[0][1] = "single"
	case asked.Fail == plan.FailGroups:
		rows[0][1] = "single, in no group"
	case !risk.HeedsSafe(asked.Fail):
		rows[0][1] = "single, cannot fail"
	default:
		rows[0][1] = "single, safe"
	}
	var shared, spare []string
	for _, id := range stretch.Links {
		if onWays[id] > 1 {
			shared = append(shared, names.Link(id))
		} else if onWays[id] == 0 {
			spare = append(spare, names.Link(id))
		}
	}
	if len(shared) > 0 {
		rows = append(rows, []string{"", "", "safe and shared: " + words.Listed(shared, 8)})
	}
	if len(spare) > 0 {
		rows = append(rows, []string{"", "", "and, for when those fail together: " + words.Listed(spare, 8)})
	}
	return rows
}

func describeRelaxation(text *display.Page, names *display.Names, p *plan.Plan) {
	const mostRows = 40
	if p.Relaxation == nil {
		return
	}
	text.Section("Bought in fractions, it would cost about %s, which is %s less:", display.Figure(*p.Relaxation), display.Gap(*p.Objective, *p.Relaxation))
	ids := slices.SortedFunc(maps.Keys(p.Fractions), func(a, b string) int { return cmp.Or(cmp.Compare(p.Fractions[b], p.Fractions[a]), cmp.Compare(a, b)) })
	var rows [][]string
	for _, id := range ids[:min(len(ids), mostRows)] {
		rows = append(rows, []string{fmt.Sprintf("%.3f", p.Fractions[id]), names.Link(id)})
	}
	text.Table("rl", rows)
	text.More(len(ids) - mostRows)
}
