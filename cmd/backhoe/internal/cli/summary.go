package cli

import (
	"fmt"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

var describers = map[plan.Problem]func(*page, *network.Network, *plan.Plan){
	plan.Assess: describeAssessment, plan.Design: describeDesign, plan.Protect: describeProtection, plan.Routes: describeRoutes, plan.Rings: describeRings,
}

// summarise also returns the network that the plan is about.
func summarise(net *network.Network, result *plan.Plan) (*page, *network.Network) {
	net, notes := asAsked(net, result)
	text := new(page)
	text.line(headline(net))
	for _, note := range notes {
		text.line(note)
	}
	describers[result.Problem](text, net, result)
	return text, net
}

// through says which failures a plan survives.
func through(net *network.Network, parameters plan.Parameters) string {
	what := singular(parameters.Fail)
	if what == "link" && countLinks(net, func(link *network.Link) bool { return link.Safe }) > 0 {
		what = "vulnerable link"
	}
	switch k := *parameters.Failures; {
	case k == 0:
		return ""
	case parameters.Fail == plan.FailMatching && k > 1:
		return fmt.Sprintf(" if any %s that share no node fail", counted(k, what))
	case k == 1:
		return " if any " + what + " fails"
	default:
		return " if any " + counted(k, what) + " fail"
	}
}

// describeProof says how good a plan that minimises is.
func describeProof(text *page, p *plan.Plan, claim string) {
	if p.Status == plan.Optimal {
		text.linef("Proved: %s (%s).", claim, effort(p))
		return
	}
	text.linef("Not proved: the least possible is %s or more; the gap is %s (%s).", figure(*p.Bound), gap(*p.Objective, *p.Bound), effort(p))
}

func describeObstacle(text *page, names *names, p *plan.Plan) {
	first, anchor := names.node(p.Obstacle.Terminals[0]), names.node(p.Obstacle.Anchor)
	if failed := names.all(p.Obstacle.Elements); len(failed) == 0 {
		text.linef("No links at all lead from %s to %s.", anchor, first)
	} else {
		text.linef("Even with every link, %s is cut off from %s by the failure of:", first, anchor)
		text.table("l", [][]string{{listed(failed, len(failed))}})
	}
	if exposed := names.all(plan.Elements{Nodes: p.Obstacle.Terminals}); len(exposed) > 1 {
		text.section("%s cannot be kept connected to %s:", counted(len(exposed), "terminal"), anchor)
		text.table("l", [][]string{{listed(exposed, 40)}})
	}
}
