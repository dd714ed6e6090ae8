package verify

import (
	"context"
	"errors"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// grooming is a rings plan under check.
type grooming struct {
	plan.Parameters
	ctx context.Context
	net *network.Network // with the demands that are to be carried
}

func checkRings(ctx context.Context, net *network.Network, p *plan.Plan, effort Effort, verdict *Verdict) error {
	if p.Parameters.Capacity == nil || p.Parameters.Capacity.Sign() <= 0 {
		return errors.New(`the plan's "parameters" need a "capacity" above 0`)
	}
	net, err := p.Parameters.Apply(p.Problem, net)
	if err != nil {
		return err
	}
	g := &grooming{p.Parameters, ctx, net}
	if p.Status == plan.Infeasible {
		if verdict.BoundConfirmed = g.plainlyImpossible(); verdict.BoundConfirmed || effort == PlanOnly {
			return nil
		}
		return g.challenge(1<<62, effort, verdict)
	}
	adms, err := g.count(p.Rings)
	if err != nil {
		return err
	}
	verdict.Objective = new(network.NewAmount(adms, 0))
	bound, err := claimedBound(p, *verdict.Objective, -1)
	if err != nil || bound == nil || effort == PlanOnly {
		return err
	}
	return g.challenge(leastCount(*bound), effort, verdict)
}

func (g *grooming) count(rings []plan.Ring) (adms int64, err error) {
	if g.MaxRings > 0 && len(rings) > g.MaxRings {
		return 0, refute("there are %d rings, but the parameters allow %d", len(rings), g.MaxRings)
	}
	carried, onRing := make([]network.Amount, len(g.net.Demands)), make([]int, len(g.net.Nodes))
	for r, ring := range rings {
		var ends []string
		var load network.Amount
		for _, listed := range ring.Demands {
			demand, err := g.carry(listed, carried)
			if err != nil {
				return 0, refute("ring %d: %v", r+1, err)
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
			return 0, refute("ring %d carries %s, but holds only %s", r+1, load, g.Capacity)
		case g.MaxNodes > 0 && len(ends) > g.MaxNodes:
			return 0, refute("ring %d has %d nodes, but the parameters allow %d", r+1, len(ends), g.MaxNodes)
		case ring.Nodes != nil && !slices.Equal(ends, slices.Sorted(slices.Values(ring.Nodes))):
			return 0, refute("the nodes of ring %d are not the ends of its demands", r+1)
		}
		adms += int64(len(ends))
	}
	for i, demand := range g.net.Demands {
		if carried[i] != demand.Amount {
			return 0, refute("demand %d is %s, but the rings carry %s of it", i+1, demand.Amount, carried[i])
		}
	}
	return adms, nil
}

func (g *grooming) carry(listed plan.Demand, carried []network.Amount) (demand network.Demand, err error) {
	if listed.Index < 1 || listed.Index > len(carried) {
		return demand, refute("there is no demand %d", listed.Index)
	}
	demand, before := g.net.Demands[listed.Index-1], &carried[listed.Index-1]
	switch {
	case listed.Source != g.net.Nodes[demand.Source].ID || listed.Target != g.net.Nodes[demand.Target].ID:
		return demand, refute("demand %d is not from %q to %q", listed.Index, listed.Source, listed.Target)
	case listed.Amount.Sign() <= 0 || listed.Amount.Cmp(demand.Amount.Sub(*before)) > 0:
		return demand, refute("%s is not a part of what is left of demand %d", listed.Amount, listed.Index)
	case listed.Amount != demand.Amount && (!g.Split || listed.Amount.Places() > 0):
		return demand, refute("demand %d is split, or not into whole units", listed.Index)
	}
	*before = before.Add(listed.Amount)
	return demand, nil
}

// piece returns the least of a demand that a ring can take.
func (g *grooming) piece(demand network.Demand) network.Amount {
	if g.Split && demand.Amount.Sign() > 0 && demand.Amount.Places() == 0 {
		return network.NewAmount(1, 0)
	}
	return demand.Amount
}

func (g *grooming) plainlyImpossible() bool {
	left := g.net.TotalDemand()
	for ring := 0; ring < g.MaxRings && left.Sign() > 0 && g.ctx.Err() == nil; ring++ {
		left = left.Sub(*g.Capacity)
	}
	return g.MaxRings > 0 && left.Sign() > 0 && len(g.net.Demands) > 0 && g.ctx.Err() == nil || slices.ContainsFunc(g.net.Demands, func(demand network.Demand) bool {
		return g.piece(demand).Cmp(*g.Capacity) > 0 || g.MaxNodes == 1 && demand.Source != demand.Target && demand.Amount.Sign() > 0
	})
}
