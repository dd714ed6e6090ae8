package connectdesign

import (
	"math"
	"slices"
	"sort"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/work"
)

// reduce returns a smaller instance with the same optimum.
func (in *instance) reduce(meter *work.Meter) *instance {
	if in.directed {
		return in
	}
	const mostRounds = 8
	for round := 0; round < mostRounds && meter.Spend(100*len(in.links)); round++ {
		before := len(in.links)
		if in = in.contractHeld(meter).withoutDominated().withoutDetours(); len(in.links) > before-before/50-1 {
			break
		}
	}
	return in
}

// safeTree is the instance when all that can fail does: a Steiner tree on the safe links.
func (in *instance) safeTree() *instance {
	safe := slices.DeleteFunc(slices.Clone(in.links), func(l link) bool { return !l.safe })
	return newInstance(rules{shape: risk.SingleLinks}, in.graph.Nodes(), safe, in.terminals)
}

// contractHeld merges nodes that the free links keep connected through any failures. That would
// change which links touch, or which nodes fail, so it is only for links, and sets that take no terminal.
func (in *instance) contractHeld(meter *work.Meter) *instance {
	if in.paid == len(in.links) || in.shape == risk.Matching || in.shape == risk.SingleNodes || in.terminalsFail() {
		return in
	}
	var held graph.Sets
	held.Reset(in.graph.Nodes())
	if in.shape == risk.SingleLinks && in.failures == 1 {
		in.joinCycles(&held)
	} else {
		check := newSurvivalCheck(in, meter)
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
			case in.links[step.Edge].safe && len(in.links[step.Edge].sets) == 0 || in.shape == risk.SingleNodes:
				*count = hasSafe
			case in.shape != risk.Sets:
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

// withoutDetours drops dead ends, and shortens chains without terminals.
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
	passes := func(v int) bool { return degree[v] == 2 && !in.isTerminal[v] }
	var chains []link
	for v := range degree {
		for _, step := range in.graph.Around(v) {
			if passes(v) || !passes(step.To) || gone[step.Edge] {
				continue
			}
			var chain []link
			for at := v; ; at, step = step.To, onward(step.To) {
				chain = append(chain, in.links[step.Edge])
				chain[len(chain)-1].Edge = graph.Edge{U: at, V: step.To}
				if gone[step.Edge] = true; !passes(step.To) {
					break
				}
			}
			chains = append(chains, in.shorten(chain)...)
		}
	}
	return in.without(gone, chains)
}

// shorten joins the links of a chain, as far as no failure can tell. A chain must keep a node that
// can fail, and under matchings a link at each end, since what those touch matters.
func (in *instance) shorten(chain []link) []link {
	first, last := 0, len(chain)
	switch in.shape {
	case risk.SingleNodes:
		first = 1
	case risk.Matching:
		first, last = 1, last-1
	}
	if last-first < 2 {
		return chain
	}
	joined := link{Edge: graph.Edge{U: chain[first].U, V: chain[last-1].V}, safe: true}
	for _, part := range chain[first:last] {
		joined.cost, joined.safe = joined.cost+part.cost, joined.safe && part.safe
		joined.sets, joined.origin = append(joined.sets, part.sets...), append(joined.origin, part.origin...)
	}
	slices.Sort(joined.sets)
	joined.sets = slices.Compact(joined.sets)
	return slices.Replace(chain, first, last, joined)
}
