package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// assessment is an assess plan under check.
type assessment struct {
	*damage
	plan     *plan.Plan
	failures int
	intact   network.Amount // the loss before any failure
	bound    *network.Amount
	listed   [][]int // the scenarios, each in ascending order
}

func checkAssessment(ctx context.Context, net *network.Network, p *plan.Plan, effort Effort, verdict *Verdict) error {
	if p.Parameters.Failures == nil || *p.Parameters.Failures < 0 {
		return errors.New(`the plan's "parameters" need "failures", a number from 0 up`)
	}
	kind := p.Parameters.Fail
	if kind == "" {
		kind = plan.FailLinks
	}
	d, err := newDamage(undirected(net, p.Parameters), kind)
	if err != nil {
		return err
	}
	disconnected := d.loss(nil)
	if err := takeDown(d, p.Parameters); err != nil {
		return err
	}
	a := &assessment{damage: d, plan: p, failures: *p.Parameters.Failures, intact: d.loss(nil)}
	failed, err := a.resolve(p.Elements, a.failures)
	if err != nil {
		return err
	}
	lost := a.loss(failed)
	verdict.Objective = &lost
	if a.bound, err = claimedBound(p, lost, 1); err != nil {
		return err
	}
	if p.Assessment != nil {
		for _, check := range []func() error{a.checkIslands, a.checkLargestLost, a.checkCurve, a.checkScenarios} {
			if err := check(); err != nil {
				return err
			}
		}
		if err := a.checkTotals(lost, disconnected); err != nil {
			return err
		}
	}
	if a.bound == nil || effort == PlanOnly {
		return nil
	}
	return a.challenge(ctx, failed, effort, verdict)
}

func takeDown(d *damage, parameters plan.Parameters) error {
	if len(parameters.DownLinks)+len(parameters.DownNodes) == 0 {
		return nil
	}
	index, nodeIsDown := network.NewIndex(d.net), make([]bool, len(d.net.Nodes))
	for _, id := range parameters.DownLinks {
		link, err := index.Link(id)
		if err != nil {
			return refute("down_links: %v", err)
		}
		d.down[link]++
	}
	for _, id := range parameters.DownNodes {
		node, err := index.Node(id)
		if err != nil {
			return refute("down_nodes: %v", err)
		}
		nodeIsDown[node] = true
	}
	for i := range d.net.Links {
		if nodeIsDown[d.net.Links[i].Source] || nodeIsDown[d.net.Links[i].Target] {
			d.down[i]++
		}
	}
	return nil
}

func (a *assessment) checkTotals(lost, disconnected network.Amount) error {
	detail, nodes := a.plan.Assessment, int64(len(a.net.Nodes))
	var total network.Amount
	if len(a.net.Demands) == 0 {
		total = network.NewAmount(nodes*(nodes-1)/2, 0)
	}
	for _, demand := range a.net.Demands {
		total = total.Add(demand.Amount)
	}
	for _, figure := range []struct {
		name          string
		given, actual network.Amount
	}{
		{"total", detail.Total, total},
		{"kept", detail.Kept, total.Sub(lost)},
		{"disconnected", detail.Disconnected, disconnected},
		{"lost_to_down", detail.LostToDown, a.intact.Sub(disconnected)},
	} {
		if figure.given != figure.actual {
			return refute("%q is given as %s, but it is %s", figure.name, figure.given, figure.actual)
		}
	}
	return nil
}

// checkIslands needs part to be that of the plan's own failures.
func (a *assessment) checkIslands() error {
	index, nodes := network.NewIndex(a.net), int64(len(a.net.Nodes))
	sizes, lost := make([]int64, nodes), make([]network.Amount, nodes)
	for _, part := range a.part {
		sizes[part]++
	}
	for _, demand := range a.net.Demands {
		if from, to := a.part[demand.Source], a.part[demand.Target]; from != to {
			lost[from], lost[to] = lost[from].Add(demand.Amount), lost[to].Add(demand.Amount)
		}
	}
	seen := make([]bool, nodes)
	for i, island := range a.plan.Assessment.Islands {
		for _, id := range island.Nodes {
			v, err := index.Node(id)
			first, _ := index.Node(island.Nodes[0])
			if err != nil || seen[v] || a.part[v] != a.part[first] || sizes[a.part[v]] != int64(len(island.Nodes)) {
				return refute("island %d is not one of the pieces that the failures leave", i+1)
			}
			actual := lost[a.part[v]]
			if seen[v] = true; len(a.net.Demands) == 0 {
				actual = network.NewAmount(sizes[a.part[v]]*(nodes-sizes[a.part[v]]), 0)
			}
			if island.Lost != actual {
				return refute("island %d is said to lose %s, but it loses %s", i+1, island.Lost, actual)
			}
		}
	}
	if v := slices.Index(seen, false); v >= 0 {
		return refute("node %q is on no island", a.net.Nodes[v].ID)
	}
	return nil
}

// checkLargestLost needs part to be that of the plan's own failures.
func (a *assessment) checkLargestLost() error {
	for _, listed := range a.plan.Assessment.LargestLost {
		demand, err := findDemand(a.net, listed)
		if err != nil {
			return err
		}
		if demand.Amount != listed.Amount || a.part[demand.Source] == a.part[demand.Target] {
			return refute("demand %d is said to lose %s, but it does not", listed.Index, listed.Amount)
		}
	}
	return nil
}

func findDemand(net *network.Network, listed plan.Demand) (network.Demand, error) {
	if listed.Index >= 1 && listed.Index <= len(net.Demands) {
		demand := net.Demands[listed.Index-1]
		if net.Nodes[demand.Source].ID == listed.Source && net.Nodes[demand.Target].ID == listed.Target {
			return demand, nil
		}
	}
	return network.Demand{}, refute("the network has no demand %d from %q to %q", listed.Index, listed.Source, listed.Target)
}

func (a *assessment) checkCurve() error {
	for i, point := range a.plan.Assessment.Curve {
		what := fmt.Sprintf("the curve at k = %d", i+1)
		if point.Failures != i+1 || i >= a.failures || point.Lost.Cmp(point.Bound) > 0 {
			return refute("%s is out of place, or above its own bound", what)
		}
		if _, err := a.checkScenario(what, point.Scenario, point.Failures); err != nil {
			return err
		}
	}
	return nil
}

func (a *assessment) checkScenarios() error {
	scenarios := a.plan.Assessment.Scenarios
	for i, scenario := range scenarios {
		what := fmt.Sprintf("scenario %d", i+1)
		failed, err := a.checkScenario(what, scenario, a.failures)
		if err != nil {
			return err
		}
		switch slices.Sort(failed); {
		case i > 0 && scenario.Lost.Cmp(scenarios[i-1].Lost) > 0:
			return refute("%s loses more than the one before it", what)
		case a.isListed(failed):
			return refute("%s repeats an earlier one", what)
		case a.isPadded(failed, scenario.Lost):
			return refute("%s has a failure that adds nothing", what)
		}
		a.listed = append(a.listed, failed)
	}
	return nil
}

func (a *assessment) checkScenario(what string, scenario plan.Scenario, most int) ([]int, error) {
	failed, err := a.resolve(scenario.Elements, most)
	if err != nil {
		return nil, refute("%s: %v", what, err)
	}
	switch lost := a.loss(failed); {
	case lost != scenario.Lost:
		return nil, refute("%s is said to lose %s, but it loses %s", what, scenario.Lost, lost)
	case a.bound != nil && lost.Cmp(*a.bound) > 0:
		return nil, refute("%s loses %s, more than the bound %s", what, lost, a.bound)
	}
	return failed, nil
}

func (a *assessment) isListed(failed []int) bool {
	return slices.ContainsFunc(a.listed, func(other []int) bool { return slices.Equal(other, failed) })
}

func (a *assessment) isPadded(failed []int, lost network.Amount) bool {
	for i := range failed {
		if a.loss(slices.Concat(failed[:i], failed[i+1:])) == lost {
			return true
		}
	}
	return false
}
