// Package grooming checks the plans of rings.
package grooming

import (
	"errors"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// grooming is a rings plan under check.
type grooming struct {
	*inquiry.Inquiry
	plan.Parameters
	net *network.Network // with the demands that are to be carried
}

// Check checks a plan of rings.
func Check(q *inquiry.Inquiry, net *network.Network) error {
	p := q.Plan
	if p.Parameters.Capacity == nil || p.Parameters.Capacity.Sign() <= 0 {
		return errors.New(`the plan's "parameters" need a "capacity" above 0`)
	}
	if p.Parameters.MaxNodes < 0 || p.Parameters.MaxRings < 0 {
		return errors.New(`the plan's "max_nodes" and "max_rings" are from 1 up, or 0 for no limit`)
	}
	net, err := p.Parameters.Apply(p.Problem, net)
	if err != nil {
		return err
	}
	g := &grooming{q, p.Parameters, net}
	if p.Status == plan.Infeasible {
		return newRingProblem(g).challengeInfeasible()
	}
	adms, err := g.count(p.Rings)
	if err != nil {
		return err
	}
	q.Objective = new(network.NewAmount(adms, 0))
	bound, err := inquiry.ClaimedBound(p, *q.Objective, -1)
	if err != nil || bound == nil || q.PlanOnly {
		return err
	}
	return newRingProblem(g).challengeBound(inquiry.LeastCount(*bound))
}

func (g *grooming) count(rings []plan.Ring) (adms int64, err error) {
	if g.MaxRings > 0 && len(rings) > g.MaxRings {
		return 0, inquiry.Refute("there are %d rings, but the parameters allow %d", len(rings), g.MaxRings)
	}
	carried, onRing := make([]network.Amount, len(g.net.Demands)), make([]int, len(g.net.Nodes))
	for r, ring := range rings {
		var ends []string
		var load network.Amount
		for _, listed := range ring.Demands {
			demand, err := g.carry(listed, carried)
			if err != nil {
				return 0, inquiry.Refute("ring %d: %v", r+1, err)
			}
			for _, v := range []int{demand.Source, demand.Target} {
				if onRing[v] != r+1 {
					onRing[v], ends = r+1, append(ends, g.net.Nodes[v].ID)
				}
			}
			load = load.Add(listed.Amount)
		}
		switch slices.Sort(ends); {
		case load.Cmp(*g.Capacity) > 0:
			return 0, inquiry.Refute("ring %d carries %s, but holds only %s", r+1, load, g.Capacity)
		case g.MaxNodes > 0 && len(ends) > g.MaxNodes:
			return 0, inquiry.Refute("ring %d has %d nodes, but the parameters allow %d", r+1, len(ends), g.MaxNodes)
		case ring.Nodes != nil && !slices.Equal(ends, slices.Sorted(slices.Values(ring.Nodes))):
			return 0, inquiry.Refute("the nodes of ring %d are not the ends of its demands", r+1)
		}
		adms += int64(len(ends))
	}
	for i, demand := range g.net.Demands {
		if carried[i] != demand.Amount {
			return 0, inquiry.Refute("demand %d is %s, but the rings carry %s of it", i+1, demand.Amount, carried[i])
		}
	}
	return adms, nil
}

func (g *grooming) carry(listed plan.Demand, carried []network.Amount) (demand network.Demand, err error) {
	if listed.Index < 1 || listed.Index > len(carried) {
		return demand, inquiry.Refute("there is no demand %d", listed.Index)
	}
	demand, before := g.net.Demands[listed.Index-1], &carried[listed.Index-1]
	switch {
	case listed.Source != g.net.Nodes[demand.Source].ID || listed.Target != g.net.Nodes[demand.Target].ID:
		return demand, inquiry.Refute("demand %d is not from %q to %q", listed.Index, listed.Source, listed.Target)
	case listed.Amount.Sign() <= 0 || listed.Amount.Cmp(demand.Amount.Sub(*before)) > 0:
		return demand, inquiry.Refute("%s is not a part of what is left of demand %d", listed.Amount, listed.Index)
	case listed.Amount != demand.Amount && (!g.Split || listed.Amount.Places() > 0):
		return demand, inquiry.Refute("demand %d is split, or not into whole units", listed.Index)
	}
	*before = before.Add(listed.Amount)
	return demand, nil
}
