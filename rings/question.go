package rings

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// mostParts limits the size of a plan.
const mostParts = 20_000_000

// question is one run: the options applied to the network, and the plan as it is filled in.
type question struct {
	Options
	*instance
	net    *network.Network
	index  []int32 // per demand of the instance, its position in the network
	places int
	unit   int64 // one of the instance, in units of that decimal place
	result *plan.Plan
}

func newQuestion(net *network.Network, options Options) (*question, error) {
	if err := option.Check(options, net); err != nil {
		return nil, err
	}
	if options.OnlyExisting && len(net.Demands) > 0 {
		return nil, errors.New("leaving out unbuilt links has no effect: the network has demands, and rings take no notice of links")
	}
	q := &question{Options: options}
	q.Method = cmp.Or(q.Method, Auto)
	asked := plan.Parameters{Capacity: &options.Capacity, Split: q.Split, MaxNodes: q.MaxNodes, MaxRings: q.MaxRings, BothWays: q.BothWays, OnlyExisting: q.OnlyExisting}
	var err error
	if q.net, err = asked.Apply(plan.Rings, net); err != nil {
		return nil, err
	}
	q.result, q.places = &plan.Plan{Format: plan.Format, Problem: plan.Rings, Method: string(q.Method), Parameters: asked}, q.net.DemandPlaces()
	if q.Split && q.places > 0 {
		at := slices.IndexFunc(q.net.Demands, func(d network.Demand) bool { return d.Amount.Places() > 0 })
		return nil, fmt.Errorf("demand %d is %s, but only whole amounts can be split; round them, or use a smaller unit", at+1, q.net.Demands[at].Amount)
	}
	q.build()
	if q.Split && q.capacity > 0 && q.total/q.capacity > mostParts/100 {
		return nil, fmt.Errorf("the demands would fill %d rings, and the limit is 200,000; is the capacity in the demands' unit?", q.total/q.capacity)
	}
	return q, nil
}

// build makes the instance. Whole demands are counted in their greatest common unit, so that equal
// ones are the paper's unit demands.
func (q *question) build() {
	demands := make([]demand, 0, len(q.net.Demands))
	q.index = make([]int32, 0, len(q.net.Demands))
	var total int64
	for i, d := range q.net.Demands {
		if amount := d.Amount.Units(q.places); amount > 0 {
			demands, q.index = append(demands, demand{graph.Edge{U: d.Source, V: d.Target}, amount}), append(q.index, int32(i))
			q.unit, total = gcd(q.unit, amount), total+amount
		}
	}
	switch {
	case q.Split && q.Method == Auto && total > mostUnits:
		// Dividing demands among given rings is a flow, so it need be no finer than all the amounts are.
		q.unit = gcd(q.unit, q.Capacity.Units(0))
	case q.Split || q.unit == 0:
		q.unit = 1
	}
	for i := range demands {
		demands[i].amount /= q.unit
	}
	q.instance = newInstance(len(q.net.Nodes), demands, limits{q.Capacity.Units(q.places) / q.unit, q.Split, q.MaxNodes, q.MaxRings})
}

func gcd(a, b int64) int64 {
	for b != 0 && a != 1 {
		a, b = b, a%b
	}
	return a
}

func (q *question) amount(units int64) network.Amount {
	return network.NewAmount(units*q.unit, q.places)
}

func (q *question) solve(ctx context.Context) error {
	if reason := q.plainlyImpossible(); reason != "" {
		q.result.Status, q.result.Reason = plan.Infeasible, reason
		return nil
	}
	var found layout
	var bound int
	var err error
	if q.Method == Auto {
		found, bound = q.optimise(ctx, q.Limits, option.Reporter(q.Limits, 0))
	} else if found, bound, err = q.solveAsInPaper(ctx); err != nil {
		return err
	}
	switch {
	case found != nil || len(q.demands) == 0:
		q.writeUp(found, bound)
	case bound == unlimited:
		q.result.Status = plan.Infeasible
		q.result.Reason = fmt.Sprintf("no way to put the demands on %d rings keeps within the limits; allow more rings", q.MaxRings)
	case ctx.Err() == nil:
		return fmt.Errorf("no way to keep within %d rings was found, and the case is too large to search; allow more rings", q.MaxRings)
	default:
		return ctx.Err()
	}
	return nil
}

func (q *question) plainlyImpossible() string {
	for i, d := range q.demands {
		name := func() string {
			return fmt.Sprintf("demand %d, from %q to %q,", q.index[i]+1, q.net.Nodes[d.U].Label(), q.net.Nodes[d.V].Label())
		}
		switch {
		case q.capacity == 0 && q.Split:
			return fmt.Sprintf("%s needs whole units, but a ring holds only %s", name(), q.Capacity)
		case d.amount > q.capacity && !q.Split:
			return fmt.Sprintf("%s is %s, but a ring holds only %s; allow it to be divided with --split", name(), q.amount(d.amount), q.Capacity)
		case q.MaxNodes == 1 && d.U != d.V:
			return name() + " needs two nodes on a ring, but only one is allowed"
		}
	}
	if q.MaxRings > 0 && q.fewestRings() > q.MaxRings {
		return fmt.Sprintf("the demands add up to %s and need %d rings or more, but only %d are allowed", q.amount(q.total), q.fewestRings(), q.MaxRings)
	}
	return ""
}

// writeUp looks each demand up once, in a pass of its own: with a million, the time goes on cache misses.
func (q *question) writeUp(found layout, bound int) {
	type carried struct {
		index, source, target int32
		amount                int64
	}
	count := 0
	for i, ring := range found {
		found[i] = merged(ring)
		count += len(found[i])
	}
	parts := make([]carried, 0, count)
	for _, ring := range found {
		for _, p := range ring {
			d := &q.demands[p.demand]
			parts = append(parts, carried{q.index[p.demand], int32(d.U), int32(d.V), p.amount})
		}
	}
	ids, lastRing := make([]string, q.nodes), make([]int32, q.nodes)
	for v := range ids {
		ids[v] = q.net.Nodes[v].ID
	}
	demands, nodes := make([]plan.Demand, count), make([]string, 0, 2*count)
	for i, p := range parts {
		demands[i] = plan.Demand{Index: int(p.index) + 1, Source: ids[p.source], Target: ids[p.target], Amount: q.amount(p.amount)}
	}
	q.result.Rings = make([]plan.Ring, len(found))
	for i, ring := range found {
		first := len(nodes)
		for _, p := range parts[:len(ring)] {
			for _, v := range [2]int32{p.source, p.target} {
				if lastRing[v] != int32(i+1) {
					lastRing[v], nodes = int32(i+1), append(nodes, ids[v])
				}
			}
		}
		q.result.Rings[i] = plan.Ring{Nodes: slices.Clip(nodes[first:]), Demands: slices.Clip(demands[:len(ring)])}
		parts, demands = parts[len(ring):], demands[len(ring):]
	}
	option.Conclude(q.result, network.NewAmount(int64(len(nodes)), 0), network.NewAmount(int64(bound), 0))
}
