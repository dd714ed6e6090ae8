package protect

import (
	"context"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// question is one run: the options applied to the network, and the plan as it is filled in.
type question struct {
	Options
	ctx    context.Context
	meter  *work.Meter
	report option.Report
	net    *network.Network
	risks  *risk.Model
	// riskOf has each link's risk, or graph.None, if the risks are sets and turn out to be single links.
	riskOf []int
	places int
	// problem has the network's links in their order. A link is safe if it carries all units.
	problem *flowdesign.Problem
	result  *plan.Plan
}

func newQuestion(ctx context.Context, net *network.Network, options Options) (*question, error) {
	if err := option.Check(options, net); err != nil {
		return nil, err
	}
	q := &question{Options: options.withDefaults(), ctx: ctx, meter: work.Until(ctx)}
	c, err := option.Connect(plan.Protect, string(q.Method), plan.Parameters{
		From: q.From, To: q.To, Failures: &options.Failures, Fail: q.Fail, Safe: q.Safe, VulnerableIf: q.VulnerableIf,
		Directed: net.Directed, OnlyExisting: q.OnlyExisting, DownLinks: q.DownLinks, DownNodes: q.DownNodes,
	}, net)
	if err != nil {
		return nil, err
	}
	q.net, q.result, q.places = c.Net, c.Plan, c.Net.CostPlaces()
	q.risks, err = risk.New(ctx, q.net, q.Fail, q.Reach, c.Source, c.Sink)
	if err != nil {
		return nil, err
	}
	q.result.Parameters.Reach = q.risks.Reach
	q.report = option.Reporter(q.Limits, q.places)
	q.problem = &flowdesign.Problem{Nodes: len(q.net.Nodes), Directed: q.net.Directed, Source: c.Source, Sink: c.Sink}
	q.problem.Units = 1 + min(q.Failures, max(len(q.net.Links), len(q.net.Nodes))) // more change nothing
	q.problem.Links = make([]flowdesign.Link, 0, len(q.net.Links))
	for i := range q.net.Links {
		link := &q.net.Links[i]
		own := flowdesign.Link{Edge: graph.Edge{U: link.Source, V: link.Target}, Full: 1, Cost: link.Cost.Units(q.places)}
		if link.Safe && q.risks.Shape == risk.SingleLinks {
			own.Full = q.problem.Units
		}
		q.problem.Links = append(q.problem.Links, own)
	}
	tooDear := option.CostsFit(q.net, q.problem.Units)
	if q.risks.Shape != risk.Sets {
		return q, tooDear
	}
	if tooDear == nil && q.Method == Auto { // the search for sets never pays for a link twice, so it takes any costs
		q.takeSetsAsLinks()
	}
	return q, nil
}

func (q *question) amount(units int64) network.Amount { return network.NewAmount(units, q.places) }
