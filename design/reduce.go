package design

import (
	"math"
	"slices"
	"sort"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

// reduce returns a smaller instance with the same optimum.
func (in *instance) reduce(meter *work.Meter) *instance {
	const mostRounds = 8
	for round := 0; round < mostRounds && meter.Spend(100*len(in.links)); round++ {
		before := len(in.links)
		if in = in.contractHeld(meter).withoutDominated().withoutDetours(); len(in.links) > before-before/50-1 {
			break
		}
	}
	return in
}

// contractHeld merges nodes that the free links keep connected through any failures. That would
// change which links touch, or which nodes fail, so it is only for links and groups.
func (in *instance) contractHeld(meter *work.Meter) *instance {
	if in.paid == len(in.links) || in.kind == plan.FailMatching || in.kind == plan.FailNodes {
		return in
	}
	var held graph.Sets
	held.Reset(in.graph.Nodes())
	if in.kind == plan.FailLinks && in.failures == 1 {
		in.joinCycles(&held)
	} else {
		check := newChecker(in, meter)
		for _, l := range in.links[in.paid:] {
			if held.Find(l.U) != held.Find(l.V) && (l.safe || !meter.Stopped() && check.holds(l.U, l.V, nil)) {
				held.Join(l.U, l.V)
			}
		}
	}
	part, parts := held.Number(nil)
	links := slices.Clone(in.links)
	for i := range links {
		links[i].Edge = graph.Edge{U: part[links[i].U], V: part[links[i].V]}
	}
	var terminals []int
	for _, t := range in.terminals {
		terminals = append(terminals, part[t])
	}
	slices.Sort(terminals)
	return newInstance(in.rules, parts, links, slices.Compact(terminals))
}

// joinCycles joins the ends of every free link that is safe or on a cycle of free links.
func (in *instance) joinCycles(held *graph.Sets) {
	unbuilt := make([]bool, len(in.links))
	for l := range in.paid {
		unbuilt[l] = true
	}
	var forest graph.Forest
	forest.Search(in.graph, unbuilt)
	for l := in.paid; l < len(in.links); l++ {
		if child := forest.Child(in.graph, l); in.links[l].safe || child == graph.None || !forest.HangsOnBridge(child) {
			held.Join(in.links[l].U, in.links[l].V)
		}
	}
}

// withoutDominated drops a link if a parallel one that is no dearer is safe, or, unless it is safe
// itself, if there are too many such to fail together.
func (in *instance) withoutDominated() *instance {
	const hasSafe = math.MaxInt
	gone, parallel := make([]bool, len(in.links)), make([]int, in.graph.Nodes())
	for v := range in.graph.Nodes() {
		around := in.graph.Around(v)
		free := sort.Search(len(around), func(i int) bool { return around[i].Edge >= in.paid })
		for _, step := range slices.Concat(around[free:], around[:free]) {
			switch count := &parallel[step.To]; {
			case *count == hasSafe || *count >= in.paths() && !in.links[step.Edge].safe:
				gone[step.Edge] = step.Edge < in.paid
			case in.links[step.Edge].safe || in.kind == plan.FailNodes:
				*count = hasSafe
			case in.kind != plan.FailGroups:
				*count++
			}
		}
		for _, step := range around {
			parallel[step.To] = 0
		}
	}
	return in.without(gone, nil)
}

// without returns the instance with some links taken out and others put in.
func (in *instance) without(gone []bool, added []link) *instance {
	if !slices.Contains(gone, true) {
		return in
	}
	for i := range in.links {
		if !gone[i] {
			added = append(added, in.links[i])
		}
	}
	return newInstance(in.rules, in.graph.Nodes(), added, in.terminals)
}

// withoutDetours drops dead ends and, where links fail, makes one link of each chain without terminals.
func (in *instance) withoutDetours() *instance {
	gone, degree := make([]bool, len(in.links)), make([]int, in.graph.Nodes())
	for v := range degree {
		degree[v] = len(in.graph.Around(v))
	}
	onward := func(v int) graph.Step {
		around := in.graph.Around(v)
		return around[slices.IndexFunc(around, func(step graph.Step) bool { return !gone[step.Edge] })]
	}
	for v := range degree {
		for degree[v] == 1 && !in.isTerminal[v] {
			step := onward(v)
			gone[step.Edge], degree[v] = true, 0
			degree[step.To]--
			v = step.To
		}
	}
	passes := func(v int) bool { return degree[v] == 2 && !in.isTerminal[v] && in.kind == plan.FailLinks }
	var chains []link
	for v := range degree {
		for _, step := range in.graph.Around(v) {
			if passes(v) || !passes(step.To) || gone[step.Edge] {
				continue
			}
			chain := link{safe: true}
			for ; ; step = onward(step.To) {
				part := &in.links[step.Edge]
				chain = link{graph.Edge{U: v, V: step.To}, chain.cost + part.cost, chain.safe && part.safe, nil, append(chain.origin, part.origin...)}
				if gone[step.Edge] = true; !passes(step.To) {
					break
				}
			}
			chains = append(chains, chain)
		}
	}
	return in.without(gone, chains)
}
