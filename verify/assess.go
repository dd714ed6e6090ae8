package verify

import (
	"cmp"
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
	kind, err := failureRule(p)
	if err != nil {
		return err
	}
	net, err = p.Parameters.Apply(p.Problem, net)
	if err != nil {
		return err
	}
	if kind == plan.FailMatching {
		return errors.New(`the plan's "fail" is "matching", which is for design only`)
	}
	d, err := newDamage(net, kind)
	if err != nil {
		return err
	}
	disconnected := d.loss(nil)
	allUp := slices.Clone(d.part)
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
		// The first two read part as the plan's own failures left it.
		if err := cmp.Or(a.checkIslands(), a.checkLargestLost(allUp), a.checkTotals(lost, disconnected),
			a.checkCurve(ctx, lost), a.checkScenarios(ctx)); err != nil {
			return err
		}
	}
	if a.bound == nil && p.Assessment == nil || effort == PlanOnly {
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
	detail, total := a.plan.Assessment, a.net.TotalDemand()
	if detail.CountsPairs != (len(a.net.Demands) == 0) {
		return refute(`"counts_pairs" is %v, but the network has %d demands`, detail.CountsPairs, len(a.net.Demands))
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
		if len(island.Nodes) == 0 {
			return refute("island %d is empty", i+1)
		}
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

// checkLargestLost takes the parts with everything up: a demand that is apart there is not listed.
func (a *assessment) checkLargestLost(allUp []int) error {
	var lost []plan.Demand
	for i, d := range a.net.Demands {
		if a.part[d.Source] != a.part[d.Target] && allUp[d.Source] == allUp[d.Target] && d.Amount.Sign() > 0 {
			lost = append(lost, plan.Demand{Index: i + 1, Source: a.net.Nodes[d.Source].ID, Target: a.net.Nodes[d.Target].ID, Amount: d.Amount})
		}
	}
	slices.SortStableFunc(lost, func(a, b plan.Demand) int { return b.Amount.Cmp(a.Amount) })
	for i, listed := range a.plan.Assessment.LargestLost {
		if i >= len(lost) || listed != lost[i] {
			return refute("demand %d is wrong, or out of place, among the largest lost", listed.Index)
		}
	}
	return nil
}

func (a *assessment) checkCurve(ctx context.Context, lost network.Amount) error {
	if curve := a.plan.Assessment.Curve; len(curve) < plan.LongestCurve && lost != a.intact && (len(curve) == 0 || curve[len(curve)-1].Lost != lost) {
		return refute("the curve ends before it reaches the plan's loss")
	}
	for i, point := range a.plan.Assessment.Curve {
		what := fmt.Sprintf("the curve at k = %d", i+1)
		if point.Failures != i+1 || i >= a.failures || point.Lost.Cmp(point.Bound) > 0 {
			return refute("%s is out of place, or above its own bound", what)
		}
		if _, err := a.checkScenario(ctx, what, point.Scenario, point.Failures); err != nil {
			return err
		}
	}
	return nil
}

func (a *assessment) checkScenarios(ctx context.Context) error {
	scenarios := a.plan.Assessment.Scenarios
	for i, scenario := range scenarios {
		what := fmt.Sprintf("scenario %d", i+1)
		failed, err := a.checkScenario(ctx, what, scenario, a.failures)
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

func (a *assessment) checkScenario(ctx context.Context, what string, scenario plan.Scenario, most int) ([]int, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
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
