package connectdesign

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// pairAscent is a dual ascent over pairs of disjoint paths, with a construction and a search on its
// bounds: the algorithms of Sharifov and Kutucu, for one failure and no safe links.
type pairAscent struct {
	*repairer
	choice []choice // per link
	priced flow.Priced
	left   []int64 // per link, the cost that the dual solution has not used
	used   []int   // the links that the latest bound's paths take
	inUse  []bool

	best   solution
	gap    float64
	nodes  int
	report func()
}

type choice int8

const (
	undecided choice = iota
	taken
	refused
)

func solveByPairAscent(meter *work.Meter, in *instance, search bool, limits plan.Limits, report option.Report) Outcome {
	p := &pairAscent{
		repairer: newRepairer(in, meter, limits.Seed), gap: limits.Gap, best: in.everything(),
		choice: make([]choice, len(in.links)), left: make([]int64, len(in.links)), inUse: make([]bool, len(in.links)),
	}
	bound, _ := p.lowerBound()
	if built, ok := p.constructOnTight(); ok {
		p.best = p.exchangePaths(built)
	}
	if search {
		p.report = func() { report(fmt.Sprintf("subproblem %d", p.nodes), p.best.cost, min(bound, p.best.cost)) }
		bound = max(bound, p.search(bound))
	}
	return in.outcome(p.best, bound)
}

// lowerBound is the dual ascent of section 3.1, under the current choices. For each terminal in
// turn it finds the two cheapest link-disjoint paths to the first, and takes the differences of
// the optimal potentials off the links' costs. The paths' costs add up to a bound, at any stage.
func (p *pairAscent) lowerBound() (bound int64, feasible bool) {
	for l := range p.links {
		if p.left[l], p.inUse[l] = p.links[l].cost, false; p.choice[l] == taken {
			bound, p.left[l] = bound+p.left[l], 0
		}
	}
	p.used = p.used[:0]
	for _, t := range p.terminals[1:] {
		p.priced.Reset(p.graph.Nodes())
		var offered []int
		for l, e := range p.graph.Edges {
			if p.choice[l] != refused {
				offered = append(offered, l)
				p.priced.Connect(e.U, e.V, 1, p.left[l])
				p.priced.Connect(e.V, e.U, 1, p.left[l])
			}
		}
		for range 2 {
			sent, cost := p.priced.Send(t, p.terminals[0], 1)
			if bound += cost; sent == 0 {
				return bound, false
			}
		}
		for i, l := range offered {
			// The paper's update (14) has no absolute value, which an undirected link needs.
			difference := p.priced.Potential(p.links[l].U) - p.priced.Potential(p.links[l].V)
			p.left[l] = max(0, p.left[l]-max(difference, -difference))
			if p.priced.Flow(2*i) != p.priced.Flow(2*i+1) && !p.inUse[l] && l < p.paid {
				p.used, p.inUse[l] = append(p.used, l), true
			}
		}
		if !p.meter.Spend(p.priced.Work() + 10*len(offered)) {
			break
		}
	}
	return bound, true
}

// constructOnTight is the construction of section 3.2. Among the links whose cost the bound has
// used up, it takes the shortest paths between terminals, shortest first, unless both ends have two
// links already. The paper then tests and repairs with big weights, which raises false alarms, and
// only among those links, where a repair may not exist; this uses flows in the whole network.
func (p *pairAscent) constructOnTight() (solution, bool) {
	type connection struct {
		from, to int32
		length   int64
	}
	var connections []connection
	var shortest graph.ShortestPaths[int64]
	trees := make([][]int32, len(p.terminals))
	for i, t := range p.terminals {
		trees[i] = p.tightPaths(&shortest, t)
		if !p.meter.Spend(20*len(p.links) + 200*i) {
			return solution{}, false
		}
		for _, other := range p.terminals[:i] {
			connections = append(connections, connection{int32(i), int32(other), shortest.Distance[other]})
		}
	}
	slices.SortStableFunc(connections, func(a, b connection) int { return cmp.Compare(a.length, b.length) })
	p.start(nil)
	for _, c := range connections {
		if p.degree[p.terminals[c.from]] >= 2 && p.degree[c.to] >= 2 {
			continue
		}
		for v := int(c.to); trees[c.from][v] != graph.None; v = p.links[trees[c.from][v]].Other(v) {
			p.buy(int(trees[c.from][v]))
		}
	}
	if !p.complete() {
		return solution{}, false
	}
	p.prune(p.costOf)
	return p.solution(), true
}

// tightPaths finds the shortest paths from a node over used-up links, and returns each node's last link.
func (p *pairAscent) tightPaths(paths *graph.ShortestPaths[int64], from int) []int32 {
	paths.Distance = graph.Filled(paths.Distance, p.graph.Nodes(), math.MaxInt64)
	paths.Distance[from] = 0
	paths.Search(p.graph, math.MaxInt64, func(_ int, step graph.Step) int64 {
		if p.left[step.Edge] > 0 || p.choice[step.Edge] == refused {
			return graph.Barred
		}
		return p.links[step.Edge].cost
	})
	via := make([]int32, len(paths.Via)) // one is kept for each terminal, so half the size matters
	for v, l := range paths.Via {
		via[v] = int32(l)
	}
	return via
}

// exchangePaths is the local improvement: it replaces one key path at a time, while that is cheaper.
func (p *pairAscent) exchangePaths(s solution) solution {
	defer func() { p.paths.markup = nil }()
	for tried, next := 0, 0; tried < len(s.links) && !p.meter.Stopped(); tried, next = tried+1, next+1 {
		p.start(s.links)
		path := p.keyPathOf(s.links[next%len(s.links)])
		for _, l := range path.links {
			p.sell(l)
		}
		p.paths.markup = func(l int) float64 {
			if slices.Contains(path.links, l) {
				return 1e6
			}
			return 1
		}
		if !p.complete() {
			continue
		}
		if p.prune(p.costOf); p.solution().cost < s.cost {
			s, tried = p.solution(), -1
		}
	}
	return s
}

// search is the branch and bound of section 3.3, depth first. It returns a bound on the designs that
// agree with the current choices, or the cutoff if that is lower; inherited is one already known.
// A subproblem is closed when its gap is within the tolerance; the paper prints the test inverted.
func (p *pairAscent) search(inherited int64) int64 {
	cutoff := func() int64 { return branchcut.Cutoff(p.best.cost, p.gap) }
	p.nodes++
	p.report()
	bound, feasible := p.lowerBound()
	if !feasible || max(bound, inherited) >= cutoff() {
		return cutoff()
	}
	if p.meter.Stopped() {
		return max(bound, inherited)
	}
	branch := p.raiseUpperBound()
	var settled []int
	for l := range p.paid {
		// Taking a link adds the cost that the dual solution has left of it.
		if p.choice[l] == undecided && bound+p.left[l] >= cutoff() {
			p.choice[l], settled = refused, append(settled, l)
		}
	}
	lowest := cutoff()
	if branch != graph.None && bound < cutoff() {
		for _, decision := range []choice{taken, refused} {
			p.choice[branch] = decision
			lowest = min(lowest, p.search(max(bound, inherited)))
		}
		p.choice[branch] = undecided
	}
	for _, l := range settled {
		p.choice[l] = undecided
	}
	return min(lowest, cutoff())
}

// raiseUpperBound offers the design that the bound's paths make, and returns the link to branch
// on: the dearest undecided one among them. If there is none, that design costs no more than the bound.
func (p *pairAscent) raiseUpperBound() (branch int) {
	branch = graph.None
	for _, l := range p.used {
		if p.choice[l] == undecided {
			branch = max(branch, l)
		}
	}
	p.start(p.used)
	if p.prune(p.costOf); p.solution().cost < p.best.cost {
		p.best = p.exchangePaths(p.solution())
	}
	return branch
}
