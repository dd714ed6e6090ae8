// Package design finds the cheapest links that keep a set of terminals connected through any k
// failures: the problem of Sharifov and Kutucu, "Minimum Cost ≤ k Edges Connected Subgraph
// Problems", for every k and for failures of links, matchings, nodes, shared-risk groups, digs or disasters.
package design

import (
	"cmp"
	"context"
	"time"

	"github.com/backhoe/backhoe/internal/connectdesign"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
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
	Safe         []string // ids of links to take as not vulnerable
	VulnerableIf string   // see network.ParseCondition; replaces what the network says
	OnlyExisting bool     // leave out the network's links that are not built yet
	Method       Method   // default Auto
	// DownLinks and DownNodes are taken out before anything fails, a node with its links. A node that is
	// down is no terminal, and must not be among Terminals.
	DownLinks, DownNodes []string
	plan.Reach           // the size of digs and disasters
	plan.Limits
}

// Validate returns a *plan.OptionError if the options are wrong whatever the network.
func (o Options) Validate() error {
	o = o.withDefaults()
	var scope error
	switch fromPaper := o.Method == Ascent || o.Method == BranchAndBound; {
	case fromPaper && (o.Failures != 1 || !risk.ShapeOf(o.Fail).OfLinks()):
		scope = option.Wrong("method", "%s is for one failure of a link; use auto for anything else", o.Method)
	case o.Method == Ascent && o.Gap > 0:
		scope = option.Wrong("gap", "has no effect on method ascent, which does not search")
	}
	return cmp.Or(
		option.AtLeast("failures", o.Failures, 0),
		option.Failure("fail", o.Fail, o.Reach, risk.SingleLinks, risk.Matching, risk.SingleNodes, risk.Sets),
		option.AtLeast("candidates", o.Candidates, 0),
		option.OneOf("method", o.Method, Auto, BranchAndCut, Ascent, BranchAndBound),
		scope, option.Vulnerability(o.Fail, o.Safe, o.VulnerableIf), option.Limits(o.Limits))
}

func (o Options) withDefaults() Options {
	o.Fail = risk.Canonical(cmp.Or(o.Fail, plan.FailLinks))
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
	q, err := newQuestion(ctx, net, options)
	if err != nil {
		return nil, err
	}
	result := &plan.Plan{Format: plan.Format, Problem: plan.Design, Method: string(q.Method), Parameters: q.asked, CostBasis: q.net.CostBasis}
	if q.Candidates > 0 {
		result.CostBasis = "the straight distance between a new link's ends"
	}
	problem := connectdesign.New(ctx, connectdesign.Question{Net: q.net, Risks: q.risks, Failures: q.Failures, Terminals: q.terminals, ExistingIsFree: true})
	switch obstacle, err := problem.Obstacle(); {
	case err != nil:
		return nil, err
	case obstacle != nil:
		option.Impossible(result, obstacle)
	default:
		q.solve(problem, result)
	}
	result.Seconds = option.SecondsSince(start)
	return result, nil
}

func (q *question) solve(problem *connectdesign.Problem, result *plan.Plan) {
	var found connectdesign.Outcome
	places := q.net.CostPlaces()
	if report := option.Reporter(q.Limits, places); q.Method == BranchAndCut {
		found = problem.Solve(q.Limits, report)
	} else {
		found = problem.SolveByPairAscent(q.Method == BranchAndBound, q.Limits, report)
	}
	result.Links = make([]string, len(found.Links))
	for i, link := range found.Links {
		result.Links[i] = q.net.Links[link].ID
	}
	option.Conclude(result, network.NewAmount(found.Cost, places), network.NewAmount(found.Bound, places))
}
