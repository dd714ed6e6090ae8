package routes

import (
	"context"
	"errors"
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
	net    *network.Network
	places int
	free   int // Share, but no more than Paths
	// weight is what a shared node or group costs: more than all links together.
	weight int64
	// problem buys what is shared. Its links are the network's or, where nodes count, those of
	// SplitNodes; linkOf gives the network's link for each, or None for a node.
	problem *capacity.Problem
	linkOf  []int
	arcs    *capacity.Arcs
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
	if err := q.checkScope(); err != nil {
		return nil, err
	}
	q.build(c.Source, c.Sink)
	return q, nil
}

func (q *question) checkScope() error {
	times := q.Paths
	switch groups, _ := q.net.Groups(); {
	case q.Diverse == plan.FailNodes:
		times = max(times, 2*len(q.net.Nodes)+2)
	case q.Diverse == plan.FailGroups && len(groups) == 0:
		return option.HasGroups(q.net)
	case q.Diverse == plan.FailGroups:
		times = max(times, len(groups)+2)
	case q.Method == Sublinear && slices.ContainsFunc(q.net.Links, func(link network.Link) bool {
		return link.Cost != q.net.Links[0].Cost || link.MaxPaths.Set && link.MaxPaths.Value < q.Paths
	}):
		return errors.New("method sublinear takes equal costs and no max_paths; use --cost hops, or --method auto")
	}
	return option.CostsFit(q.net, times)
}

func (q *question) build(source, sink int) {
	q.problem, q.weight = &capacity.Problem{Nodes: len(q.net.Nodes), Directed: q.net.Directed, Source: source, Sink: sink, Units: q.Paths}, 1
	most := q.Paths
	if q.Strict {
		most = q.free
	}
	for i := range q.net.Links {
		link := &q.net.Links[i]
		own := capacity.Link{Edge: graph.Edge{U: link.Source, V: link.Target}, Full: most, Cost: link.Cost.Units(q.places)}
		if link.MaxPaths.Set {
			own.Full = min(most, link.MaxPaths.Value)
		}
		own.Free = min(q.free, own.Full)
		q.problem.Links, q.linkOf, q.weight = append(q.problem.Links, own), append(q.linkOf, i), q.weight+own.Cost
	}
	if q.Diverse == plan.FailNodes {
		q.problem, q.linkOf = q.problem.SplitNodes(q.free, most, q.weight)
	}
	q.arcs = q.problem.Arcs()
}

func (q *question) amount(units int64) network.Amount { return network.NewAmount(units, q.places) }

// reporter passes progress on, as the first criterion where there are two.
func (q *question) reporter() option.Report {
	if q.Diverse == plan.FailLinks {
		return option.Reporter(q.Limits, q.places)
	}
	report := option.Reporter(q.Limits, 0)
	return func(stage string, cost, bound int64) { report(stage, cost/q.weight, bound/q.weight) }
}

// finishing is the work that may still be done after the time limit, to turn a purchase into a plan.
const finishing = 500_000_000

func (q *question) solve() error {
	widest := q.arcs.Widest(q.meter)
	switch {
	case q.meter.Stopped():
		return q.ctx.Err()
	case widest.Sent < q.Paths:
		q.impossible(q.elements(widest.Cut()), &widest.Sent)
		return nil
	case q.Diverse == plan.FailGroups:
		return q.solveGroups()
	}
	start := q.arcs.PurchaseFor(widest.Flows())
	var found capacity.Result
	switch q.Method {
	case PrimalDual:
		found = primalDual(q.arcs, start, q.meter)
	case Sublinear:
		found = sublinear(q.arcs, start, q.meter)
	case CutDP:
		found = cutDP(q.arcs, start, q.meter, q.reporter())
	default:
		found = q.branchAndCut(start)
	}
	meter := q.meter.WithGrace(finishing)
	if q.Method != Sublinear {
		found.Purchase = q.arcs.Minimal(q.meter.WithGrace(finishing/5), found.Purchase, func(int) bool { return true })
	}
	paths, ok := q.cheapestPaths(meter, q.capacities(found.Links))
	if !ok {
		return q.ctx.Err()
	}
	q.conclude(paths, found.Bound)
	return nil
}

// branchAndCut starts from primal-dual where paths are many or nothing is free. Narrow cuts are then
// wide, which makes the linear programs slow, and the answer is close to one shortest path.
func (q *question) branchAndCut(start capacity.Purchase) capacity.Result {
	first := capacity.Result{Purchase: start}
	if q.Paths > 10*q.free {
		if first = primalDual(q.arcs, start, q.meter); first.Bound == first.Cost {
			return first
		}
	}
	found := q.problem.Solve(q.ctx, first.Purchase, q.Limits, q.reporter())
	found.Bound = max(found.Bound, first.Bound)
	return found
}

// capacities returns what each link of the problem carries when these are shared.
func (q *question) capacities(shared []int) []int {
	capacities := make([]int, len(q.problem.Links))
	for l, link := range q.problem.Links {
		capacities[l] = link.Free
	}
	for _, l := range shared {
		capacities[l] = q.problem.Links[l].Full
	}
	return capacities
}

// cheapestPaths returns each path, as links of the problem, of the cheapest flow within these capacities.
func (q *question) cheapestPaths(meter *work.Meter, capacities []int) (paths [][]int, ok bool) {
	flows, _, ok := q.arcs.Cheapest(meter, q.problem.Source, q.problem.Sink, func(arc int) (int, int64) {
		l := q.arcs.LinkOf[arc]
		if q.linkOf[l] == graph.None {
			return capacities[l], 0
		}
		return capacities[l], q.problem.Links[l].Cost
	})
	if !ok {
		return nil, false
	}
	if q.Diverse == plan.FailNodes {
		q.cancelOpposite(flows)
	}
	return q.arcs.UnitPaths(flows), true
}

// cancelOpposite removes, among split nodes, flow that goes both ways over one of the network's
// links. That is a cycle through the link's two nodes.
func (q *question) cancelOpposite(flows []int) {
	for arc := 1; arc < len(flows); arc++ {
		if l := q.linkOf[q.arcs.LinkOf[arc]]; l != graph.None && l == q.linkOf[q.arcs.LinkOf[arc-1]] {
			both := min(flows[arc], flows[arc-1])
			for _, onCycle := range append(q.arcs.Of([]int{q.net.Links[l].Source, q.net.Links[l].Target}), arc, arc-1) {
				flows[onCycle] -= both
			}
		}
	}
}

// elements names the links and nodes of some arcs.
func (q *question) elements(arcs []int) plan.Elements {
	named := plan.Elements{Links: []string{}}
	for _, l := range q.arcs.Buy(arcs).Links {
		if q.linkOf[l] == graph.None {
			named.Nodes = append(named.Nodes, q.net.Nodes[l].ID)
		} else {
			named.Links = append(named.Links, q.net.Links[q.linkOf[l]].ID)
		}
	}
	return named
}
