package connectdesign

import (
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/plan"
)

// setIndex is a question's risks, of the shape Sets, by what they take down.
type setIndex struct {
	risks          *risk.Model
	ofLink, ofNode [][]int
	terminalsTaken []int // per set
}

func newSetIndex(q Question) *setIndex {
	x := &setIndex{
		risks: q.Risks, ofLink: q.Risks.ByLink(), ofNode: make([][]int, len(q.Net.Nodes)),
		terminalsTaken: make([]int, q.Risks.Len()),
	}
	for set := range q.Risks.Len() {
		for _, v := range q.Risks.At(set).Nodes {
			x.ofNode[v] = append(x.ofNode[v], set)
		}
	}
	for _, t := range q.Terminals {
		for _, set := range x.ofNode[t] {
			x.terminalsTaken[set]++
		}
	}
	return x
}

// refine completes the rules. Where the sets amount to a simpler shape it takes that one, and
// returns the risk that stands for each link or node.
func (x *setIndex) refine(r rules, terminals int) (refined rules, riskOf []int) {
	terminalsFail := slices.ContainsFunc(x.terminalsTaken, func(count int) bool { return count > 0 })
	if riskOf, single := SingleLinks(x.risks, x.ofLink); single && !terminalsFail && !r.directed {
		r.shape = risk.SingleLinks
		return r, riskOf
	}
	r.sets = x.risks.Len()
	if !terminalsFail {
		return r, nil
	}
	// Among more than k + 1 terminals, some pair across a cut of k links has no link of its own.
	// So each of those links can be taken by an end, and leave that pair up.
	alone := x.nodesAlone()
	r.failsByEnds = terminals > r.failures+1 && !slices.Contains(alone, graph.None)
	if r.failsByEnds && x.onlyLinksAndNodes() {
		return rules{shape: risk.SingleNodes, failures: r.failures}, alone
	}
	r.takenBy = x.ofNode
	return r, nil
}

// SingleLinks reports whether no risk takes more than one link. If so, it returns a risk that takes
// each link, or graph.None. ofLink is the model's ByLink.
func SingleLinks(risks *risk.Model, ofLink [][]int) (riskOf []int, single bool) {
	for set := range risks.Len() {
		if len(risks.At(set).Links) > 1 {
			return nil, false
		}
	}
	riskOf = graph.Filled[int](nil, len(ofLink), graph.None)
	for l, sets := range ofLink {
		if len(sets) > 0 {
			riskOf[l] = sets[0]
		}
	}
	return riskOf, true
}

// nodesAlone returns for each node the risk that is that node, or graph.None.
func (x *setIndex) nodesAlone() []int {
	alone := graph.Filled[int](nil, len(x.ofNode), graph.None)
	for set := range x.risks.Len() {
		if r := x.risks.At(set); r.Kind == plan.FailNodes && len(r.Nodes) == 1 {
			alone[r.Nodes[0]] = set
		}
	}
	return alone
}

// onlyLinksAndNodes reports whether every risk is one node, or one link at most.
func (x *setIndex) onlyLinksAndNodes() bool {
	for set := range x.risks.Len() {
		if r := x.risks.At(set); r.Kind != plan.FailNodes && (len(r.Nodes) > 0 || len(r.Links) > 1) {
			return false
		}
	}
	return true
}

// failsHarmlessly reports whether some set takes the link and no terminal.
func (x *setIndex) failsHarmlessly(link int) bool {
	return slices.ContainsFunc(x.ofLink[link], func(set int) bool { return x.terminalsTaken[set] == 0 })
}
