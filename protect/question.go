package protect

import (
	"context"
	"slices"

	"github.com/backhoe/backhoe/internal/capacity"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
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
	places int
	// problem has the network's links in their order. A link is safe if it carries all units.
	problem *capacity.Problem
	result  *plan.Plan
}

func newQuestion(ctx context.Context, net *network.Network, options Options) (*question, error) {
	if err := option.Check(options, net); err != nil {
		return nil, err
	}
	q := &question{Options: options.withDefaults(), ctx: ctx, meter: work.Until(ctx)}
	c, err := option.Connect(plan.Protect, string(q.Method), plan.Parameters{
		From: q.From, To: q.To, Failures: &options.Failures, Fail: q.Fail, Safe: q.Safe, VulnerableIf: q.VulnerableIf,
		Directed: net.Directed, OnlyExisting: q.OnlyExisting,
	}, net)
	if err != nil {
		return nil, err
	}
	q.net, q.result, q.places = c.Net, c.Plan, c.Net.CostPlaces()
	q.report = option.Reporter(q.Limits, q.places)
	q.problem = &capacity.Problem{Nodes: len(q.net.Nodes), Directed: q.net.Directed, Source: c.Source, Sink: c.Sink}
	q.problem.Units = 1 + min(q.Failures, max(len(q.net.Links), len(q.net.Nodes))) // more change nothing
	for i := range q.net.Links {
		link := &q.net.Links[i]
		own := capacity.Link{Edge: graph.Edge{U: link.Source, V: link.Target}, Full: 1, Cost: link.Cost.Units(q.places)}
		if link.Safe && q.Fail == plan.FailLinks {
			own.Full = q.problem.Units
		}
		q.problem.Links = append(q.problem.Links, own)
	}
	if q.Fail == plan.FailGroups {
		return q, option.HasGroups(q.net)
	}
	return q, option.CostsFit(q.net, q.problem.Units)
}

func (q *question) amount(units int64) network.Amount { return network.NewAmount(units, q.places) }

func (q *question) ids(links []int) []string {
	ids := make([]string, len(links))
	for i, l := range links {
		ids[i] = q.net.Links[l].ID
	}
	return ids
}

// impossible ends the plan with a smallest set of failures that cuts the ends apart.
func (q *question) impossible(cut []string) {
	asked := q.result.Parameters
	obstacle := &plan.Obstacle{Anchor: asked.From, Terminals: []string{asked.To}, Elements: plan.NewElements(q.Fail, append([]string{}, cut...))}
	if len(cut) > 0 {
		obstacle.MostFailures = new(len(cut) - 1)
	}
	option.Impossible(q.result, obstacle)
}

// conclude ends the plan with these links, less any that lie on no path between the ends.
func (q *question) conclude(links []int, bound network.Amount) {
	chosen := capacity.Problem{Nodes: q.problem.Nodes, Directed: q.problem.Directed, Source: q.problem.Source, Sink: q.problem.Sink}
	for _, l := range links {
		chosen.Links = append(chosen.Links, q.problem.Links[l])
	}
	meter := q.meter.WithGrace(200_000_000)
	var stretches []plan.Stretch
	var total network.Amount
	for _, block := range chosen.Blocks() {
		for i, l := range block.Edges {
			block.Edges[i] = links[l]
		}
		stretch := q.describe(block, meter)
		q.result.Links, total = append(q.result.Links, stretch.Links...), total.Add(stretch.Cost)
		if last := len(stretches) - 1; last >= 0 && len(block.Edges) == 1 && len(stretch.Ways) == 1 && len(stretches[last].Ways) == 1 && len(stretches[last].Ways[0]) == len(stretches[last].Links) {
			before := &stretches[last]
			before.To, before.Cost = stretch.To, before.Cost.Add(stretch.Cost)
			before.Links, before.Ways[0] = append(before.Links, stretch.Links...), append(before.Ways[0], stretch.Links...)
			continue
		}
		stretches = append(stretches, stretch)
	}
	q.result.Protection = &plan.Protection{Stretches: stretches}
	q.compareWithDisjoint(meter)
	option.Conclude(q.result, total, bound)
}

// describe finds the ways through one block of the plan, unless the meter stops.
func (q *question) describe(block graph.Block, meter *work.Meter) plan.Stretch {
	stretch := plan.Stretch{From: q.net.Nodes[block.Entry].ID, To: q.net.Nodes[block.Exit].ID}
	part := q.problem.Within(block)
	if q.Fail != plan.FailLinks {
		part.Units = len(block.Edges)
	}
	arcs := part.Arcs()
	var ways []capacity.Path
	if flow := arcs.Widest(meter); !meter.Stopped() {
		part.Units = flow.Sent
		ways = arcs.Decompose(part.Source, part.Sink, flow.Flows())
	}
	var inOrder []int
	for _, way := range ways {
		stretch.Ways, inOrder = append(stretch.Ways, q.ids(part.Lift(way.Links))), append(inOrder, part.Lift(way.Links)...)
	}
	purchase := q.problem.PurchaseOf(slices.Concat(inOrder, block.Edges))
	stretch.Links, stretch.Cost = q.ids(purchase.Links), q.amount(purchase.Cost)
	return stretch
}

func (q *question) compareWithDisjoint(meter *work.Meter) {
	if q.Fail != plan.FailLinks || q.Failures == 0 {
		return
	}
	arcs := q.problem.Arcs()
	_, cost, ok := arcs.Cheapest(meter, q.problem.Source, q.problem.Sink, func(arc int) (int, int64) { return 1, arcs.Link(arc).Cost })
	if q.result.Protection.NoDisjoint = !ok && !meter.Stopped(); ok {
		q.result.Protection.DisjointCost = new(q.amount(cost))
	}
}
