package rings

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Differences says what became of the file's demands, and of its links where they stand for demands.
func (Question) Differences(a question.Answer) []string {
	if len(a.File.Demands) > 0 {
		return oppositeDemands(a.Net, a.Plan)
	}
	notes := []string{"There are no demands, so each link counts as a demand of one unit."}
	return slices.Concat(notes, oppositeDemands(a.Net, a.Plan), a.LinkDifferences(question.UnbuiltIncluded))
}

// Summarise words a plan.
func (Question) Summarise(s *question.Summary) {
	p := s.Plan
	names := s.Names
	text := &s.Detail
	asked := p.Parameters
	terms := []string{"A ring holds " + display.Figure(*asked.Capacity)}
	if asked.MaxNodes > 0 {
		terms = append(terms, "has at most "+words.Counted(asked.MaxNodes, "node"))
	}
	rules := strings.Join(terms, " and ") + "."
	if asked.MaxRings > 0 {
		rules += fmt.Sprintf(" The limit on rings is %s.", words.Number(asked.MaxRings))
	}
	if asked.Split {
		rules += " Demands may be split."
	}
	s.Terms.Line(rules)
	if p.Status == plan.Infeasible {
		s.Headlinef("This cannot be done: %s.", p.Reason)
		return
	}
	s.Headlinef("Use %s on %s.", words.Counted(int(p.Objective.Units(0)), "ADM"), words.Counted(len(p.Rings), "ring"))
	s.ProveLeast("no plan needs fewer ADMs")
	const mostRings, mostListed, mostSites = 40, 24, 100
	for i, ring := range p.Rings[:min(len(p.Rings), mostRings)] {
		var demands []string
		for _, d := range ring.Demands {
			amount := display.Figure(d.Amount)
			if whole := s.Net.Demands[d.Index-1].Amount; whole != d.Amount {
				amount += " of " + display.Figure(whole)
			}
			demands = append(demands, fmt.Sprintf("%s – %s (%s)", names.Node(d.Source), names.Node(d.Target), amount))
		}
		text.Section("Ring %d: %s, carrying %s (%s full)", i+1, words.Counted(len(ring.Nodes), "ADM"), display.Figure(ring.Load()), display.Share(ring.Load(), *asked.Capacity))
		text.Table("ll", [][]string{{"nodes", words.Listed(names.All(plan.Elements{Nodes: ring.Nodes}), mostListed)}, {"demands", words.Listed(demands, mostListed)}})
	}
	text.More(len(p.Rings) - mostRings)
	var sites []string
	ringsAt := map[string][]string{}
	for i, ring := range p.Rings {
		for _, id := range ring.Nodes {
			if ringsAt[id] = append(ringsAt[id], strconv.Itoa(i+1)); len(ringsAt[id]) == 1 {
				sites = append(sites, id)
			}
		}
	}
	slices.SortStableFunc(sites, func(a, b string) int { return len(ringsAt[b]) - len(ringsAt[a]) })
	rows := [][]string{{"ADMs", "site", "rings"}}
	for _, id := range sites[:min(len(sites), mostSites)] {
		rows = append(rows, []string{words.Number(len(ringsAt[id])), names.Node(id), words.Listed(ringsAt[id], mostListed)})
	}
	text.Section("ADMs at each site")
	text.Table("rll", append(rows, []string{display.Figure(*p.Objective), "total"}, []string{display.Figure(*p.Bound), "bound", "a gap of " + display.Gap(*p.Objective, *p.Bound)}))
	text.More(len(sites) - mostSites)
}

func oppositeDemands(net *network.Network, p *plan.Plan) []string {
	if p.Parameters.BothWays != "" {
		return []string{fmt.Sprintf("Opposite demands are merged, by their %s.", p.Parameters.BothWays)}
	}
	opposite := countOpposite(net.Demands)
	if opposite == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Counted twice: %s also listed the other way. If circuits are duplex, add --both-ways max.", words.Counted(opposite, "demand"))}
}

// countOpposite counts the demands that come after one in the other direction.
func countOpposite(demands []network.Demand) int {
	seen := make(map[[2]int]bool, len(demands))
	opposite := 0
	for _, d := range demands {
		seen[[2]int{d.Source, d.Target}] = true
		if d.Source != d.Target && seen[[2]int{d.Target, d.Source}] {
			opposite++
		}
	}
	return opposite
}
