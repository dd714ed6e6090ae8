// Package design finds the cheapest links that keep a set of terminals connected through any k
// failures: the problem of Sharifov and Kutucu, "Minimum Cost ≤ k Edges Connected Subgraph
// Problems", for every k and for failures of links, matchings, nodes or shared-risk groups.
package design

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Method names an algorithm.
type Method string

// The methods.
const (
	// Auto is BranchAndCut.
	Auto Method = "auto"
	// BranchAndCut is exact, and takes every question.
	BranchAndCut Method = "branch-and-cut"
	// Ascent is the paper's lower bound, construction and local improvement, for one link failure.
	Ascent Method = "ascent"
	// BranchAndBound is the paper's exact search on those bounds, for one link failure.
	BranchAndBound Method = "branch-and-bound"
)

// Options says what to design. The zero value asks for a cheapest tree that joins the terminals.
type Options struct {
	Failures int              // any so many may fail together
	Fail     plan.FailureKind // default plan.FailLinks
	// Terminals are the nodes to keep connected, by id or unique name.
	// The default is the network's own, else all nodes.
	Terminals []string
	// Candidates, if positive, takes the network's links as existing and proposes new ones from
	// each node to so many nearest: see network.Network.WithCandidates.
	Candidates   int
	OnlyExisting bool   // leave out the network's links that are not built yet
	Method       Method // default Auto
	plan.Limits
}

// Validate returns a *plan.OptionError if the options are wrong whatever the network.
func (o Options) Validate() error {
	o = o.withDefaults()
	wrong := func(option, reason string) error { return &plan.OptionError{Option: option, Reason: reason} }
	fromPaper := o.Method == Ascent || o.Method == BranchAndBound
	switch {
	case o.Failures < 0:
		return wrong("failures", fmt.Sprintf("must be 0 or more, not %d", o.Failures))
	case !slices.Contains([]plan.FailureKind{plan.FailLinks, plan.FailMatching, plan.FailNodes, plan.FailGroups}, o.Fail):
		return wrong("fail", fmt.Sprintf("must be links, matching, nodes or groups, not %q", o.Fail))
	case o.Candidates < 0:
		return wrong("candidates", fmt.Sprintf("must be 1 or more, not %d", o.Candidates))
	case !fromPaper && o.Method != BranchAndCut:
		return wrong("method", fmt.Sprintf("must be auto, branch-and-cut, ascent or branch-and-bound, not %q", o.Method))
	case fromPaper && (o.Failures != 1 || o.Fail == plan.FailNodes || o.Fail == plan.FailGroups):
		return wrong("method", fmt.Sprintf("%s is for one failure of a link; use auto for anything else", o.Method))
	}
	return o.Limits.Validate()
}

func (o Options) withDefaults() Options {
	if o.Fail == "" {
		o.Fail = plan.FailLinks
	}
	if o.Method == "" || o.Method == Auto {
		o.Method = BranchAndCut
	}
	return o
}

// Solve returns the links to build beside the existing ones, with a lower bound on the cost of any
// design. If there is no design, the plan is plan.Infeasible and has an obstacle. Opposite arcs of
// a directed network are merged into links.
//
// When ctx ends, Solve returns the best design so far, and the bound is still true. It returns
// ctx's error only if it could not yet tell whether a design exists.
func Solve(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	start := time.Now()
	q, err := newQuestion(net, options)
	if err != nil {
		return nil, err
	}
	result := &plan.Plan{Format: plan.Format, Problem: plan.Design, Method: string(q.Method), Parameters: q.asked, CostBasis: q.net.CostBasis}
	if q.Candidates > 0 {
		result.CostBasis = "the straight distance between a new link's ends"
	}
	meter := work.Until(ctx)
	whole := q.instance()
	obstacle, err := q.findObstacle(whole, meter)
	switch {
	case err != nil:
		return nil, ctx.Err()
	case obstacle != nil:
		result.Status, result.Obstacle, result.Reason = plan.Infeasible, obstacle, q.explain(obstacle)
	default:
		q.writeUp(result, q.solve(ctx, whole), whole, meter)
	}
	result.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
	return result, nil
}

// outcome is a design, as links of the network, and a lower bound. Links that cost nothing are implied.
type outcome struct {
	links       []int
	cost, bound int64
}

func (q *question) solve(ctx context.Context, whole *instance) outcome {
	report := q.reporter()
	switch {
	case len(whole.terminals) < 2:
		return outcome{}
	case q.Method == BranchAndCut:
		return solveByCuts(ctx, whole, q.Limits, report)
	}
	return solveAsInPaper(work.Until(ctx), whole, q.Options, report)
}

// reporter returns a function that passes progress on a few times a second.
func (q *question) reporter() func(stage string, cost, bound int64) {
	last := time.Now()
	return func(stage string, cost, bound int64) {
		if q.Progress != nil && time.Since(last) > 100*time.Millisecond {
			last = time.Now()
			q.Progress(plan.Progress{Stage: stage, Best: new(q.amount(cost)), Bound: q.amount(bound)})
		}
	}
}

func (q *question) writeUp(result *plan.Plan, found outcome, whole *instance, meter *work.Meter) {
	result.Links = []string{}
	var cost int64
	for _, link := range q.withNeededFreeLinks(whole, found.links, meter) {
		result.Links, cost = append(result.Links, q.net.Links[link].ID), cost+q.cost(link)
	}
	result.Status, result.Objective, result.Bound = plan.Feasible, new(q.amount(cost)), new(q.amount(found.bound))
	if cost == found.bound {
		result.Status = plan.Optimal
	}
}

// withNeededFreeLinks completes a design. The solvers take every link of no cost for granted; of
// those that are not built yet, the plan lists only the ones that it needs.
func (q *question) withNeededFreeLinks(whole *instance, links []int, meter *work.Meter) []int {
	chosen := make([]bool, len(q.net.Links))
	for _, link := range links {
		chosen[link] = true
	}
	var optional []int
	check := newChecker(whole, meter)
	for link := range whole.links {
		switch original := whole.links[link].origin[0]; {
		case link >= whole.paid && !q.net.Links[original].Existing:
			chosen[original], optional = true, append(optional, link)
		case link < whole.paid && chosen[original]:
			check.add(link)
		}
	}
	for _, link := range slices.Backward(optional) {
		if ends := whole.graph.Edges[link]; meter.Stopped() || !check.removeIfSpare([]int{link}, ends.U, ends.V) {
			continue
		}
		chosen[whole.links[link].origin[0]] = false
	}
	links = nil
	for link, isChosen := range chosen {
		if isChosen && !q.net.Links[link].Existing {
			links = append(links, link)
		}
	}
	return links
}
