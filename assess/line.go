package assess

import (
	"errors"
	"fmt"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/plan"
)

// line lays a ring, or paths end to end, out as a circle of slots. A slot is a node, or nodes that
// safe links hold together. Cut i lies just before slot i when links fail, and is slot i when nodes
// do. Positions count on past the last slot, so that a run may wrap around.
//
// Paths are a ring in which cut 0 is made for free; no traffic at stake passes from one to the next.
type line struct {
	*instance
	open    bool
	width   int     // the slots that a cut removes
	element []int   // per cut; None where it needs no failure
	slot    []int   // per node; None if nothing can cut it from anything
	nodes   []int64 // the number of nodes ahead of each slot
	pathEnd []int   // per slot, where its path ends

	within runSums
	before []int64 // the traffic ahead of each slot, counted at both ends
}

// newLine returns an error that says why, if the network is not one ring or a set of paths.
func newLine(in *instance) (*line, error) {
	l := &line{instance: in}
	g, part := l.shrink()
	var starts []int
	for v, own := range part {
		if degree := len(g.Around(own)); degree > 2 {
			return nil, fmt.Errorf("%d links that can fail meet at %q", degree, in.net.Nodes[v].Label())
		}
	}
	for v := range g.Nodes() {
		if len(g.Around(v)) == 1 {
			starts = append(starts, v)
		}
	}
	l.open = true
	for v := 0; v < g.Nodes() && len(starts) == 0; v++ {
		if len(g.Around(v)) == 2 {
			starts, l.open = append(starts, v), false
		}
	}
	slotOf := l.walk(g, starts)
	l.slot, l.nodes = make([]int, len(part)), make([]int64, l.slots()+1)
	for v, own := range part {
		switch l.slot[v] = slotOf[own]; {
		case l.slot[v] != graph.None:
			l.nodes[l.slot[v]+1]++
		case len(g.Around(own)) > 0:
			return nil, errors.New("the network has a ring and other parts apart from it")
		}
	}
	for i := range l.slots() {
		l.nodes[i+1] += l.nodes[i]
	}
	return l, nil
}

// shrink returns the graph with safe links contracted, and each node's part of it.
func (l *line) shrink() (*graph.Graph, []int) {
	var held graph.Sets
	held.Reset(l.graph.Nodes())
	for edge, e := range l.graph.Edges {
		if len(l.causes[edge]) == 0 {
			held.Join(e.U, e.V)
		}
	}
	part, parts := held.Number(nil)
	edges := make([]graph.Edge, len(l.graph.Edges))
	for edge, e := range l.graph.Edges {
		edges[edge] = graph.Edge{U: part[e.U], V: part[e.V]}
	}
	return graph.New(parts, edges), part
}

// walk follows the ring or the paths from these starts, and returns the slot of each node of g.
func (l *line) walk(g *graph.Graph, starts []int) []int {
	slotOf := graph.Filled[int](nil, g.Nodes(), graph.None)
	byNode := l.options.Fail == plan.FailNodes
	if byNode {
		l.width = 1
	}
	if l.open && (byNode || len(starts) == 0) {
		l.element, l.pathEnd = []int{graph.None}, []int{1} // an empty slot for the free cut
	}
	for _, v := range starts {
		entered := graph.None
		if !l.open {
			entered = g.Around(v)[1].Edge
		}
		for slotOf[v] == graph.None {
			slotOf[v] = l.slots()
			if l.element = append(l.element, entered); byNode {
				l.element[slotOf[v]] = v
			}
			for _, step := range g.Around(v) {
				if step.Edge != entered {
					v, entered = step.To, step.Edge
					break
				}
			}
		}
		for len(l.pathEnd) < l.slots() {
			l.pathEnd = append(l.pathEnd, l.slots())
		}
	}
	return slotOf
}

func (l *line) slots() int { return len(l.element) }

// spans lists the demands at stake between slots. It is not for uniform traffic.
func (l *line) spans() (spans []span) {
	for source, here := range l.slot {
		l.traffic.eachLater(source, func(target int, amount int64) {
			if there := l.slot[target]; here != there {
				spans = append(spans, span{min(here, there), max(here, there), amount})
			}
		})
	}
	return spans
}

// tabulate prepares kept.
func (l *line) tabulate() {
	l.before = make([]int64, l.slots()+1)
	if l.traffic.uniform {
		l.within = newPairSums(l)
		for i, nodes := range l.nodes {
			l.before[i] = nodes * (l.nodes[l.slots()] - 1)
		}
		return
	}
	spans := l.spans()
	l.within = newRunSums(l.slots(), spans)
	for _, s := range spans {
		l.before[s.first+1] += s.amount
		l.before[s.last+1] += s.amount
	}
	for i := range l.slots() {
		l.before[i+1] += l.before[i]
	}
}

// kept returns the traffic that stays connected between two neighbouring cuts, from ≤ to.
// It is a Monge cost: kept(a, c) + kept(b, d) ≤ kept(a, d) + kept(b, c) for a ≤ b ≤ c ≤ d.
func (l *line) kept(from, to int) int64 {
	n, start := l.slots(), from+l.width
	if start >= to {
		return 0
	}
	for start >= n {
		start, to = start-n, to-n
	}
	if to <= n {
		return l.within.sum(start, to)
	}
	// What wraps around is all but the traffic that touches the run in between.
	to -= n
	return l.intact() - (l.before[start] - l.before[to]) + l.within.sum(to, start)
}

// intact returns what is kept with no cut at all.
func (l *line) intact() int64 { return l.within.sum(0, l.slots()) }

// failures returns the elements that make these cuts.
func (l *line) failures(cuts []int) (elements []int) {
	made := map[int]bool{graph.None: true}
	for _, cut := range cuts {
		if element := l.element[cut%l.slots()]; !made[element] {
			elements, made[element] = append(elements, element), true
		}
	}
	return elements
}

// pairSums is runSums for uniform traffic, which joins the nodes of each path.
type pairSums struct {
	*line
	pathStart []int
	ahead     []int64 // per slot, the pairs in the paths before its own
}

func newPairSums(l *line) *pairSums {
	p := &pairSums{l, make([]int, l.slots()), make([]int64, l.slots())}
	for i := 1; i < l.slots(); i++ {
		p.pathStart[i], p.ahead[i] = p.pathStart[i-1], p.ahead[i-1]
		if l.pathEnd[i-1] == i {
			p.pathStart[i], p.ahead[i] = i, p.ahead[i]+p.among(p.pathStart[i-1], i)
		}
	}
	return p
}

func (p *pairSums) among(start, end int) int64 { return pairs(p.nodes[end] - p.nodes[start]) }

func (p *pairSums) sum(start, end int) int64 {
	if start == end || end <= p.pathEnd[start] {
		return p.among(start, end)
	}
	next := p.pathEnd[start]
	return p.among(start, next) + p.ahead[end-1] - p.ahead[next] + p.among(p.pathStart[end-1], end)
}
