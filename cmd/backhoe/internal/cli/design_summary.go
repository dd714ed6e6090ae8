package cli

import (
	"fmt"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func describeDesign(text *page, net *network.Network, p *plan.Plan) {
	names, terminals := newNames(net), p.Parameters.Terminals
	who := fmt.Sprintf("all %s", counted(len(terminals), "node"))
	if len(terminals) < len(net.Nodes) {
		who = counted(len(terminals), "terminal")
		text.line(text.wrap("Terminals: ", listed(names.all(plan.Elements{Nodes: terminals}), 12)))
	}
	goal := who + " connected" + through(net, p.Parameters)
	switch {
	case p.Status == plan.Infeasible:
		text.section("No design keeps %s.", goal)
		describeObstacle(text, names, p)
		how := ""
		if countPositioned(net) > 1 {
			how = " with --candidates"
		}
		text.section("Offer more links%s, or ask for fewer failures or terminals.", how)
	case len(p.Links) == 0:
		text.section("Nothing needs to be built to keep %s.", goal)
	default:
		text.section("Build %s for %s to keep %s.", counted(len(p.Links), "link"), figure(*p.Objective), goal)
		describeProof(text, p, "no design is cheaper")
		if p.Status != plan.Optimal && len(p.Links) == countLinks(net, func(link *network.Link) bool { return !link.Existing }) {
			text.line("That is every link on offer: time ran out before any could be left out.")
		}
		text.section("Links to build")
		describePurchase(text, names, p)
	}
}

func describePurchase(text *page, names *names, p *plan.Plan) {
	const mostRows = 200
	var rows [][]string
	for _, id := range p.Links[:min(len(p.Links), mostRows)] {
		rows = append(rows, []string{figure(names.linkWithID(id).Cost), names.ends(names.linkWithID(id)), "id " + id})
	}
	text.table("rll", append(rows,
		[]string{figure(*p.Objective), "total"}, []string{figure(*p.Bound), "bound, a gap of " + gap(*p.Objective, *p.Bound)}))
	text.more(len(p.Links) - mostRows)
	text.section("Costs: %s.", p.CostBasis)
}
