package routes

import (
	"context"
	"errors"
	"slices"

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
	net    *network.Network
	risks  *risk.Model // what Diverse names
	places int
	free   int // Share, but no more than Paths
	// weight is what a shared node or set costs: more than all links together.
	weight int64
	// problem buys what is shared. Its links are the network's or, where nodes count, those of
	// SplitNodes; linkOf gives the network's link for each, or None for a node.
	problem *flowdesign.Problem
	linkOf  []int
	arcs    *flowdesign.Arcs
	result  *plan.Plan
}

func newQuestion(ctx context.Context, net *network.Network, options Options) (*question, error) {
	if err := option.Check(options, net); err != nil {
		return nil, err
	}
	q := &question{Options: options.withDefaults(), ctx: ctx, meter: work.Until(ctx)}
	c, err := option.Connect(plan.Routes, string(q.Method), plan.Parameters{
		From: q.From, To: q.To, Paths: q.Paths, Share: new(*q.Share), Diverse: q.Diverse, Strict: q.Strict,
		Directed: net.Directed, OnlyExisting: q.OnlyExisting,
	}, net)
	if err != nil {
		return nil, err
	}
	q.net, q.result, q.places, q.free = c.Net, c.Plan, c.Net.CostPlaces(), min(*q.Share, q.Paths)
	q.risks, err = risk.New(q.net, q.Diverse)
	if err != nil {
		return nil, err
	}
	if err := q.checkScope(); err != nil {
		return nil, err
	}
	q.build(c.Source, c.Sink)
	return q, nil
}

func (q *question) checkScope() error {
	times := q.Paths
	switch {
	case q.risks.Shape == risk.SingleNodes:
		times = max(times, 2*q.risks.Len()+2)
	case q.risks.Shape == risk.Sets:
		times = max(times, q.risks.Len()+2)
	case q.Method == Sublinear && slices.ContainsFunc(q.net.Links, func(link network.Link) bool {
		return link.Cost != q.net.Links[0].Cost || link.MaxPaths.Set && link.MaxPaths.Value < q.Paths
	}):
		return errors.New("method sublinear takes equal costs and no max_paths; use --cost hops, or --method auto")
	}
	return option.CostsFit(q.net, times)
}

func (q *question) build(source, sink int) {
	q.problem, q.weight = &flowdesign.Problem{Nodes: len(q.net.Nodes), Directed: q.net.Directed, Source: source, Sink: sink, Units: q.Paths}, 1
	q.problem.Links, q.linkOf = make([]flowdesign.Link, 0, len(q.net.Links)), make([]int, 0, len(q.net.Links))
	most := q.Paths
	if q.Strict {
		most = q.free
	}
	for i := range q.net.Links {
		link := &q.net.Links[i]
		own := flowdesign.Link{Edge: graph.Edge{U: link.Source, V: link.Target}, Full: most, Cost: link.Cost.Units(q.places)}
		if link.MaxPaths.Set {
			own.Full = min(most, link.MaxPaths.Value)
		}
		own.Free = min(q.free, own.Full)
		q.problem.Links, q.linkOf, q.weight = append(q.problem.Links, own), append(q.linkOf, i), q.weight+own.Cost
	}
	if q.risks.Shape == risk.SingleNodes {
		q.problem, q.linkOf = q.problem.SplitNodes(q.free, most, q.weight)
	}
	q.arcs = q.problem.Arcs()
}

func (q *question) amount(units int64) network.Amount { return network.NewAmount(units, q.places) }

// reporter passes progress on, as the first criterion where there are two.
func (q *question) reporter() option.Report {
	if q.risks.Shape == risk.SingleLinks {
		return option.Reporter(q.Limits, q.places)
	}
	report := option.Reporter(q.Limits, 0)
	return func(stage string, cost, bound int64) { report(stage, cost/q.weight, bound/q.weight) }
}
