package routes

import (
	"slices"

	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/work"
)

// cutState is a state of section 3: a minimal cut, and how many paths cross each of its arcs.
type cutState struct {
	arcs   []int
	loads  []int
	before []bool // per node: on the source's side
	size   int    // of that side

	cost     int64 // the least shared cost up to and including this cut
	previous int
	settled  bool
}

// cutSearch is Algorithm 2. By Lemma 5, the shared arcs of a best plan lie on a nested series of
// cuts that the paths fill exactly, and between two of those nothing is shared.
type cutSearch struct {
	*flowdesign.Arcs
	meter  *work.Meter
	net    flow.Network
	states []cutState
	full   bool // the states no longer fit in memory
}

// cutDP takes O(m^(2N−2)) maximum flows for N paths. It settles the states in order of cost, so
// that it has a bound whenever it is stopped; it then returns start.
func cutDP(a *flowdesign.Arcs, start flowdesign.Purchase, meter *work.Meter, report option.Report) flowdesign.Result {
	s := &cutSearch{Arcs: a, meter: meter}
	s.net.Reset(a.Nodes)
	for _, e := range a.Ends {
		s.net.Connect(e.U, e.V, 0, 0)
	}
	s.net.SetSource(a.Source, true)
	s.states = []cutState{{before: make([]bool, a.Nodes), previous: graph.None}}
	if s.listCuts(make([]arcChoice, len(a.Ends)), nil, a.Units-1); s.full || meter.Stopped() {
		return flowdesign.Result{Purchase: start}
	}
	end := len(s.states)
	s.states = append(s.states, cutState{before: slices.Repeat([]bool{true}, a.Nodes), size: a.Nodes, cost: flowdesign.Far})
	var heap graph.Heap[int64]
	for heap.Push(0, 0); ; {
		at, cost := heap.Pop()
		if at == end {
			return flowdesign.Result{Purchase: s.purchase(end), Bound: cost}
		}
		if report(string(CutDP), start.Cost, cost); s.states[at].settled {
			continue
		}
		s.states[at].settled = true
		for next := range s.states {
			from, to := &s.states[at], &s.states[next]
			if further := cost + s.Buy(s.newlyShared(from, to)).Cost; to.size > from.size && further < min(to.cost, s.states[end].cost) && s.follows(from, to) {
				to.cost, to.previous = further, at
				heap.Push(next, further)
			}
			if !meter.Spend(100) {
				return flowdesign.Result{Purchase: start, Bound: cost}
			}
		}
	}
}

type arcChoice int8

const (
	undecided arcChoice = iota
	inCut
	notInCut
)

// listCuts adds the states of every minimal cut that extends this one by at most so many free units.
// One arc of any path that is left must be in the cut.
func (s *cutSearch) listCuts(choices []arcChoice, cut []int, budget int) {
	for arc, choice := range choices {
		s.net.SetCapacity(arc, float64([]int{undecided: s.Link(arc).Free, inCut: 0, notInCut: s.Units}[choice]), 0)
	}
	first := s.net.Pull(s.Sink, 1)
	path := slices.Clone(s.net.Carrying())
	rest := s.net.Pull(s.Sink, float64(budget))
	if s.net.Drain(); first == 0 {
		s.addCut(cut)
	}
	if !s.meter.Spend(s.net.Work()+3*len(choices)) || first == 0 || int(first+rest) > budget || s.full {
		return
	}
	path = slices.DeleteFunc(path, func(arc int) bool { return choices[arc] == notInCut })
	for _, arc := range path {
		if choices[arc] = inCut; s.Link(arc).Free <= budget {
			s.listCuts(choices, append(cut, arc), budget-s.Link(arc).Free)
		}
		choices[arc] = notInCut
	}
	for _, arc := range path {
		choices[arc] = undecided
	}
}

// addCut adds a state for each way to load a cut, if it is minimal. The sink's side has just been searched.
func (s *cutSearch) addCut(cut []int) {
	if slices.ContainsFunc(cut, func(arc int) bool { return !s.net.Reached(s.Ends[arc].V) }) {
		return
	}
	s.net.SpreadFromSources()
	if slices.ContainsFunc(cut, func(arc int) bool { return !s.net.Reached(s.Ends[arc].U) }) {
		return
	}
	state := cutState{arcs: slices.Clone(cut), before: make([]bool, s.Nodes), size: len(s.net.Side()), cost: flowdesign.Far}
	for _, v := range s.net.Side() {
		state.before[v] = true
	}
	var load func(loads []int, left int)
	load = func(loads []int, left int) {
		const mostBytes = 1 << 29
		if s.full = s.full || len(s.states)*(200+s.Nodes/4) > mostBytes; len(loads) == len(cut) && left == 0 {
			state.loads = slices.Clone(loads)
			s.states = append(s.states, state)
		}
		if len(loads) == len(cut) || s.full || !s.meter.Spend(20) {
			return
		}
		for link, units := s.Link(cut[len(loads)]), 0; link.Free+units <= min(link.Full, left); units++ {
			load(append(loads, link.Free+units), left-link.Free-units)
		}
	}
	load(nil, s.Units)
}

// newlyShared returns the arcs that a state shares and the one before does not. The paper adds up
// each state's in full, which counts an arc twice if it is in both.
func (s *cutSearch) newlyShared(from, to *cutState) (arcs []int) {
	for i, arc := range to.arcs {
		if to.loads[i] > s.Link(arc).Free && !slices.Contains(from.arcs, arc) {
			arcs = append(arcs, arc)
		}
	}
	return arcs
}

// follows reports whether the paths can get from one state to the next and share nothing between.
func (s *cutSearch) follows(from, to *cutState) bool {
	for v, before := range from.before {
		if before && !to.before[v] {
			return false
		}
	}
	capacities := make([]int, len(s.Ends))
	for arc, e := range s.Ends {
		if capacities[arc] = s.Link(arc).Free; from.before[e.U] || !to.before[e.V] {
			capacities[arc] = s.Units
		}
	}
	for _, state := range []*cutState{from, to} {
		for i, arc := range state.arcs {
			capacities[arc] = min(capacities[arc], state.loads[i])
		}
	}
	for arc, units := range capacities {
		s.net.SetCapacity(arc, float64(units), 0)
	}
	sent := s.net.Pull(s.Sink, float64(s.Units))
	s.net.Drain()
	s.meter.Spend(s.net.Work() + 8*len(capacities))
	return int(sent) == s.Units
}

func (s *cutSearch) purchase(at int) flowdesign.Purchase {
	var arcs []int
	for ; at != 0; at = s.states[at].previous {
		arcs = append(arcs, s.newlyShared(&s.states[s.states[at].previous], &s.states[at])...)
	}
	return s.Buy(arcs)
}
