// Package protect finds the cheapest links that keep two nodes connected through any k failures of
// vulnerable links: the problem of Adjiashvili, "Fault-Tolerant Shortest Paths - Beyond the Uniform
// Failure Model". Nodes, shared-risk groups, digs or disasters may fail instead. Direction is honoured.
//
// For links the whole problem is one condition: the chosen links carry k + 1 units of flow, when a
// vulnerable link carries one and a safe link all.
package protect

import (
	"cmp"
	"context"
	"time"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Method names an algorithm. Failing nodes takes Flow, which is then exact, and groups, digs,
// disasters and mixes take BranchAndCut.
type Method string

// The methods.
const (
	// Auto is exact. It takes the quickest method that the network allows, and the plan names it.
	Auto Method = "auto"
	// BranchAndCut is exact on any network.
	BranchAndCut Method = "branch-and-cut"
	// Bipath is exact for one failure.
	Bipath Method = "bipath"
	// DAG is exact on directed networks without cycles.
	DAG Method = "dag"
	// SeriesParallel is exact on series-parallel networks.
	SeriesParallel Method = "series-parallel"
	// Flow costs at most k + 1 times the optimum.
	Flow Method = "flow"
	// Segments costs at most k times the optimum, for k ≥ 1.
	Segments Method = "segments"
	// Fractional solves the relaxation in which links can be bought in part.
	Fractional Method = "fractional"
)

func (m Method) takes(shape risk.Shape) bool {
	switch shape {
	case risk.SingleNodes:
		return m == Auto || m == Flow
	case risk.Sets:
		return m == Auto || m == BranchAndCut
	}
	return true
}

// Options says what to protect. From and To are needed.
type Options struct {
	From, To     string           // nodes, by id or unique name; they never fail themselves
	Failures     int              // any so many may fail together
	Fail         plan.FailureKind // default plan.FailLinks
	Safe         []string         // ids of links to take as not vulnerable
	VulnerableIf string           // see network.ParseCondition; replaces what the network says
	OnlyExisting bool             // leave out links that are not built yet
	Method       Method           // default Auto
	// DownLinks and DownNodes are taken out before anything fails, a node with its links. Neither end may be down.
	DownLinks, DownNodes []string
	plan.Reach           // the size of digs and disasters
	plan.Limits
}

// Validate returns a *plan.OptionError if the options are wrong whatever the network.
func (o Options) Validate() error {
	o = o.withDefaults()
	var scope error
	switch {
	case o.Gap > 0 && (o.Method == Flow || o.Method == Segments || o.Method == Fractional):
		scope = option.Wrong("gap", "has no effect on method %s, which does not search", o.Method)
	case !o.Method.takes(risk.ShapeOf(o.Fail)):
		scope = option.Wrong("method", "%s is not for failures of %s; use auto", o.Method, o.Fail)
	case o.Method == Bipath && o.Failures != 1:
		scope = option.Wrong("method", "bipath is for one failure; use auto for %d", o.Failures)
	case o.Method == Segments && o.Failures == 0:
		scope = option.Wrong("method", "segments is for one failure or more; use auto for none")
	}
	return cmp.Or(
		option.EndsGiven(o.From, o.To),
		option.AtLeast("failures", o.Failures, 0),
		option.Failure("fail", o.Fail, o.Reach, risk.SingleLinks, risk.SingleNodes, risk.Sets),
		option.OneOf("method", o.Method, Auto, BranchAndCut, Bipath, DAG, SeriesParallel, Flow, Segments, Fractional),
		scope, option.Vulnerability(o.Fail, o.Safe, o.VulnerableIf), option.Limits(o.Limits))
}

func (o Options) withDefaults() Options {
	o.Fail = risk.Canonical(cmp.Or(o.Fail, plan.FailLinks))
	o.Method = cmp.Or(o.Method, Auto)
	return o
}

// Solve returns the links to use, with a lower bound on the cost of any that would do. Existing
// links cost what they cost. If none would do, the plan is plan.Infeasible and has an obstacle.
//
// When ctx ends, Solve returns the best links so far, and the bound is still true. It returns ctx's
// error only if it has none yet.
func Solve(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	start := time.Now()
	q, err := newQuestion(ctx, net, options)
	if err != nil {
		return nil, err
	}
	switch {
	case q.risks.Shape == risk.SingleLinks || q.riskOf != nil || q.Failures == 0:
		err = q.againstLinks()
	case q.risks.Shape == risk.SingleNodes:
		err = q.againstNodes()
	default:
		err = q.againstSets()
	}
	if err != nil {
		return nil, err
	}
	q.result.Seconds = option.SecondsSince(start)
	return q.result, nil
}
