package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func describeRings(text *page, net *network.Network, p *plan.Plan) {
	asked := p.Parameters
	terms := []string{"A ring holds " + figure(*asked.Capacity)}
	if asked.MaxNodes > 0 {
		terms = append(terms, "has at most "+counted(asked.MaxNodes, "node"))
	}
	rules := strings.Join(terms, " and ") + "."
	if asked.MaxRings > 0 {
		rules += fmt.Sprintf(" The limit on rings is %s.", number(asked.MaxRings))
	}
	if asked.Split {
		rules += " Demands may be split."
	}
	if text.line(rules); p.Status == plan.Infeasible {
		text.section("This cannot be done: %s.", p.Reason)
		return
	}
	text.section("Use %s on %s.", counted(int(p.Objective.Units(0)), "ADM"), counted(len(p.Rings), "ring"))
	describeProof(text, p, "no plan needs fewer ADMs")
	const mostRings, mostListed, mostSites = 40, 24, 100
	names := newNames(net)
	for i, ring := range p.Rings[:min(len(p.Rings), mostRings)] {
		var demands []string
		for _, d := range ring.Demands {
			amount := figure(d.Amount)
			if whole := net.Demands[d.Index-1].Amount; whole != d.Amount {
				amount += " of " + figure(whole)
			}
			demands = append(demands, fmt.Sprintf("%s – %s (%s)", names.node(d.Source), names.node(d.Target), amount))
		}
		text.section("Ring %d: %s, carrying %s (%s full)", i+1, counted(len(ring.Nodes), "ADM"), figure(ring.Load()), share(ring.Load(), *asked.Capacity))
		text.table("ll", [][]string{{"nodes", listed(names.all(plan.Elements{Nodes: ring.Nodes}), mostListed)}, {"demands", listed(demands, mostListed)}})
	}
	text.more(len(p.Rings) - mostRings)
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
		rows = append(rows, []string{number(len(ringsAt[id])), names.node(id), listed(ringsAt[id], mostListed)})
	}
	text.section("ADMs at each site")
	text.table("rll", append(rows, []string{figure(*p.Objective), "total"}, []string{figure(*p.Bound), "bound", "a gap of " + gap(*p.Objective, *p.Bound)}))
	text.more(len(sites) - mostSites)
}
