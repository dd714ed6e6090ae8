// Package connectdesign finds the cheapest links that keep terminals connected through k failures.
// It is the solver behind design, and behind protect where sets of links fail.
package connectdesign

import (
	"context"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Question is a design problem. The network may be directed only if the risks are sets and there are
// two terminals, which no risk takes; the first must then reach the second.
type Question struct {
	Net            *network.Network
	Risks          *risk.Model // of Net. A terminal that a risk takes down need not stay connected.
	Failures       int
	Terminals      []int
	ExistingIsFree bool
}

// Problem is a question, ready to be solved until its context ends.
type Problem struct {
	Question
	ctx   context.Context
	meter *work.Meter
	whole *instance // each of its links is one of the network's
	// riskOf has the risk for each of the network's links or nodes, if sets turned out to be only those.
	riskOf []int
}

// Outcome is the links of the network to buy, in order, and a lower bound on the cost of any design.
// Amounts are in units of the network's CostPlaces.
type Outcome struct {
	Links       []int
	Cost, Bound int64
}

// New prepares a question.
func New(ctx context.Context, q Question) *Problem {
	// More failures than there are things to fail change nothing, and a cap keeps the numbers small.
	most := max(len(q.Net.Links), len(q.Net.Nodes), q.Risks.Len())
	r := rules{shape: q.Risks.Shape, failures: min(q.Failures, most), directed: q.Net.Directed}
	if !r.directed && (r.failures == 0 || r.failures == 1 && r.shape == risk.Matching) {
		r.shape = risk.SingleLinks
	}
	if r.shape == risk.Sets && q.Risks.AllFail(q.Failures) {
		r.failures = most // so that one flow is the whole check
	}
	var sets *setIndex
	var riskOf []int
	if r.shape == risk.Sets {
		sets = newSetIndex(q)
		r, riskOf = sets.refine(r, len(q.Terminals))
	}
	links := make([]link, len(q.Net.Links))
	positions := make([]int, len(q.Net.Links))
	places := q.Net.CostPlaces()
	for i := range links {
		given, l := &q.Net.Links[i], &links[i]
		positions[i] = i
		l.Edge = graph.Edge{U: given.Source, V: given.Target}
		l.origin = positions[i : i+1 : i+1]
		if !q.isGiven(i) {
			l.cost = given.Cost.Units(places)
		}
		switch {
		case r.shape == risk.Sets:
			l.sets = sets.ofLink[i]
			l.safe = !r.failsByEnds && !sets.failsHarmlessly(i)
		case r.shape.OfLinks() && sets != nil:
			l.safe = len(sets.ofLink[i]) == 0
		case r.shape.OfLinks():
			l.safe = given.Safe || r.failures == 0
		}
	}
	return &Problem{q, ctx, work.Until(ctx), newInstance(r, len(q.Net.Nodes), links, q.Terminals), riskOf}
}

func (q Question) isGiven(link int) bool { return q.ExistingIsFree && q.Net.Links[link].Existing }

// Solve is branch and cut. The problem must have no obstacle.
func (p *Problem) Solve(limits plan.Limits, report option.Report) Outcome {
	if len(p.Terminals) < 2 {
		return Outcome{}
	}
	in := p.whole
	if in.shape != risk.SingleNodes && !in.directed && !in.terminalsFail() && p.Risks.AllFail(p.Failures) {
		in = in.safeTree()
	}
	return p.withNeededFreeLinks(solveByCuts(p.ctx, in, limits, report))
}

// SolveByPairAscent runs the ascent and the construction of Sharifov and Kutucu and, if asked, their
// search. The problem must have no obstacle, one failure of a link, and no safe links.
func (p *Problem) SolveByPairAscent(search bool, limits plan.Limits, report option.Report) Outcome {
	if len(p.Terminals) < 2 {
		return Outcome{}
	}
	return p.withNeededFreeLinks(solveByPairAscent(p.meter, p.whole, search, limits, report))
}

// withNeededFreeLinks completes a design. The solvers take every link of no cost for granted; of
// those that must be bought, the outcome lists only the ones that it needs.
func (p *Problem) withNeededFreeLinks(found Outcome) Outcome {
	chosen := make([]bool, len(p.Net.Links))
	for _, link := range found.Links {
		chosen[link] = true
	}
	var optional []int
	check := newSurvivalCheck(p.whole, p.meter.WithGrace(50_000_000))
	for l := range p.whole.links {
		switch original := p.whole.links[l].origin[0]; {
		case l >= p.whole.paid && !p.isGiven(original):
			chosen[original], optional = true, append(optional, l)
		case l < p.whole.paid && chosen[original]:
			check.add(l)
		}
	}
	for _, l := range slices.Backward(optional) {
		if ends := p.whole.graph.Edges[l]; !check.meter.Stopped() && check.removeIfSpare([]int{l}, ends.U, ends.V) {
			chosen[p.whole.links[l].origin[0]] = false
		}
	}
	found.Links = nil
	for link, isChosen := range chosen {
		if isChosen && !p.isGiven(link) {
			found.Links = append(found.Links, link)
		}
	}
	return found
}
