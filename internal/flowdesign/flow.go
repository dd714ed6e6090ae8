package flowdesign

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// Flow is a whole flow from the source, within the capacities of the arcs that are bought.
type Flow struct {
	*Arcs
	meter *work.Meter
	Sent  int

	arcs    []arcState
	touched []int // the arcs that may be bought or have flow
	labels  []label
	stamp   int
	reached []int
	heap    graph.Heap[float64]
}

type arcState struct {
	tail            int32 // as in Ends, but beside the rest
	flow, capacity  int32
	bought, touched bool
}

type label struct {
	stamp, via int
	distance   float64
}

// NewFlow returns an empty flow, with nothing bought.
func NewFlow(a *Arcs, meter *work.Meter) *Flow {
	f := &Flow{Arcs: a, meter: meter, arcs: make([]arcState, len(a.Ends)), labels: make([]label, a.Nodes), reached: make([]int, 0, a.Nodes)}
	for arc := range f.arcs {
		f.clear(arc)
	}
	return f
}

func (f *Flow) clear(arc int) {
	f.arcs[arc] = arcState{tail: int32(f.Ends[arc].U), capacity: int32(f.Link(arc).Free)}
}

// Reset empties the flow and buys just these arcs.
func (f *Flow) Reset(bought []int) {
	for _, arc := range f.touched {
		f.clear(arc)
	}
	f.meter.Spend(10 * (len(f.touched) + len(bought)))
	f.touched, f.Sent = f.touched[:0], 0
	for _, arc := range bought {
		f.Purchase(arc)
	}
}

func (f *Flow) touch(arc int) *arcState {
	state := &f.arcs[arc]
	if !state.touched {
		state.touched, f.touched = true, append(f.touched, arc)
	}
	return state
}

// Purchase buys an arc.
func (f *Flow) Purchase(arc int) {
	state := f.touch(arc)
	state.bought, state.capacity = true, int32(f.Link(arc).Full)
}

// Bought returns the arcs that are bought.
func (f *Flow) Bought() []int {
	return slices.DeleteFunc(slices.Clone(f.touched), func(arc int) bool { return !f.arcs[arc].bought })
}

// IsBought reports whether an arc is bought.
func (f *Flow) IsBought(arc int) bool { return f.arcs[arc].bought }

// On returns the flow on an arc.
func (f *Flow) On(arc int) int { return int(f.arcs[arc].flow) }

// room returns how much more can go from v over an arc that starts or ends there.
func (f *Flow) room(v, arc int) int {
	state := &f.arcs[arc]
	room, ahead := state.flow, state.capacity-state.flow
	if int(state.tail) == v {
		room = ahead
	}
	return int(room)
}

// Fill sends all that fits, up to Units, and reports whether that is all of them. If it is not,
// Reached and Side describe the source's side of the minimum cut nearest to it.
func (f *Flow) Fill() bool {
	f.Sent += f.move(f.Source, f.Sink, f.Units-f.Sent, math.MaxInt)
	return f.Sent == f.Units
}

// move sends up to so many units between two nodes, in searches of at most so many nodes each.
func (f *Flow) move(from, to, units, horizon int) (moved int) {
	for moved < units && f.search(from, to, horizon) {
		moved += f.push(from, to, units-moved)
	}
	return moved
}

func (f *Flow) search(from, to, horizon int) bool {
	f.stamp++
	f.labels[from].stamp, f.reached = f.stamp, append(f.reached[:0], from)
	for i := 0; i < len(f.reached) && i < horizon && f.labels[to].stamp != f.stamp; i++ {
		v := f.reached[i]
		for _, step := range f.Adjacent.Around(v) {
			if next := &f.labels[step.To]; next.stamp != f.stamp && f.room(v, step.Edge) > 0 {
				next.stamp, next.via, f.reached = f.stamp, step.Edge, append(f.reached, step.To)
			}
		}
	}
	return f.meter.Spend(30*len(f.reached)) && f.labels[to].stamp == f.stamp
}

// push sends up to so many units along the path that the latest search found.
func (f *Flow) push(from, to, units int) int {
	for v := to; v != from; v = f.Ends[f.labels[v].via].Other(v) {
		arc := f.labels[v].via
		units = min(units, f.room(f.Ends[arc].Other(v), arc))
	}
	for v := to; v != from; v = f.Ends[f.labels[v].via].Other(v) {
		if arc := f.labels[v].via; f.Ends[arc].V == v {
			f.touch(arc).flow += int32(units)
		} else {
			f.arcs[arc].flow -= int32(units)
		}
	}
	return units
}

// Reached reports whether v is in Side.
func (f *Flow) Reached(v int) bool { return f.labels[v].stamp == f.stamp }

// Side returns the nodes that the latest search reached. The slice is valid until the next one.
func (f *Flow) Side() []int { return f.reached }

// Cut returns the arcs that leave Side.
func (f *Flow) Cut() (arcs []int) {
	for _, v := range f.reached {
		for _, step := range f.Adjacent.Around(v) {
			if f.Ends[step.Edge].U == v && !f.Reached(step.To) {
				arcs = append(arcs, step.Edge)
			}
		}
	}
	return arcs
}

// Complete buys the cheapest path for more flow, at these prices, until all units fit.
// It fails only if the problem is infeasible or the meter stops.
func (f *Flow) Complete(price func(arc int) float64) bool {
	for !f.Fill() {
		if !f.searchByPrice(price) {
			return false
		}
		for v := f.Sink; v != f.Source; v = f.Ends[f.labels[v].via].Other(v) {
			if arc := f.labels[v].via; f.Ends[arc].V == v && f.arcs[arc].flow == f.arcs[arc].capacity {
				f.Purchase(arc)
			}
		}
		f.Sent += f.push(f.Source, f.Sink, f.Units-f.Sent)
	}
	return true
}

// searchByPrice is Dijkstra's algorithm from the side that Fill has just reached. Unlike
// graph.ShortestPaths it touches only the nodes that it reaches, since most repairs are local.
func (f *Flow) searchByPrice(price func(arc int) float64) bool {
	f.heap.Clear()
	for _, v := range f.reached {
		f.labels[v].distance = 0
		f.heap.Push(v, 0)
	}
	for f.heap.Len() > 0 && f.meter.Spend(90) {
		v, here := f.heap.Pop()
		if v == f.Sink {
			return true
		}
		if here > f.labels[v].distance {
			continue
		}
		for _, step := range f.Adjacent.Around(v) {
			next, arc, further := &f.labels[step.To], step.Edge, here
			if next.stamp == f.stamp && next.distance <= here {
				continue
			}
			if f.room(v, arc) == 0 {
				if int(f.arcs[arc].tail) != v || int(f.arcs[arc].capacity) == f.Link(arc).Full {
					continue
				}
				further += price(arc)
			}
			if next.stamp != f.stamp || further < next.distance {
				*next = label{f.stamp, arc, further}
				f.heap.Push(step.To, further)
			}
		}
	}
	return false
}

// Prune sells, in this order, each arc whose paid flow can go another way within the horizon.
// With no horizon, what is left is minimal.
func (f *Flow) Prune(arcs []int, horizon int) {
	for _, arc := range arcs {
		state, free := &f.arcs[arc], int32(f.Link(arc).Free)
		if excess := state.flow - free; excess > 0 {
			state.capacity = state.flow
			state.flow -= int32(f.move(f.Ends[arc].U, f.Ends[arc].V, int(excess), horizon))
			state.capacity = int32(f.Link(arc).Full)
		}
		if state.flow <= free {
			state.bought, state.capacity = false, free
		}
	}
}
