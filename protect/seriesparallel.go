package protect

import (
	"errors"
	"slices"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// decomposition builds the part of a network that lies between the ends from its links, in series
// and in parallel. A piece comes after its two halves, so nothing needs to recurse.
type decomposition struct {
	*flowdesign.Problem
	pieces []piece
}

type piece struct {
	graph.Edge
	link   int // None unless it is one
	halves [2]int
	middle int // the node between halves in series, else None
}

// decompose undoes compositions, whatever the links' direction, until one piece is left. O(m) expected.
func decompose(p *flowdesign.Problem) (*decomposition, error) {
	d := &decomposition{Problem: p}
	between := map[graph.Edge]int{}
	// around may still list dead pieces.
	degree, around, dead := make([]int, p.Nodes), make([][]int, p.Nodes), []bool{}
	var ready []int
	add := func(next piece) {
		ends := graph.Edge{U: min(next.U, next.V), V: max(next.U, next.V)}
		d.pieces, dead = append(d.pieces, next), append(dead, false)
		if twin, found := between[ends]; found {
			d.pieces, dead = append(d.pieces, piece{ends, graph.None, [2]int{twin, len(d.pieces) - 1}, graph.None}), append(dead, false)
			dead[twin] = true
		} else {
			degree[ends.U]++
			degree[ends.V]++
		}
		last := len(d.pieces) - 1
		between[ends], around[ends.U], around[ends.V] = last, append(around[ends.U], last), append(around[ends.V], last)
		ready = append(ready, ends.U, ends.V)
	}
	for _, block := range p.Blocks() {
		for _, l := range block.Edges {
			add(piece{Edge: p.Links[l].Edge, link: l, middle: graph.None})
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		v := ready[0]
		if degree[v] != 2 || v == p.Source || v == p.Sink {
			continue
		}
		both := [2]int(slices.DeleteFunc(around[v], func(id int) bool { return dead[id] }))
		var ends [2]int
		for side, id := range both {
			ends[side], dead[id] = d.pieces[id].Other(v), true
			degree[ends[side]]--
			delete(between, graph.Edge{U: min(v, ends[side]), V: max(v, ends[side])})
		}
		degree[v] = 0
		add(piece{graph.Edge{U: ends[0], V: ends[1]}, graph.None, both, v})
	}
	const mostCells = 50_000_000
	switch {
	case len(between) > 1:
		return nil, errors.New("method series-parallel takes a network that is series-parallel between the two ends, and this one is not; use method auto")
	case len(d.pieces)*p.Units > mostCells:
		return nil, errors.New("method series-parallel keeps a cost for each link and number of failures, and these are too many; use method auto")
	}
	return d, nil
}

// solve is Algorithm 2: for each piece, the least cost of carrying each number of units. O(mk²).
func (d *decomposition) solve(start flowdesign.Result, meter *work.Meter) flowdesign.Result {
	entry := d.entries()
	costs := make([][]int64, len(d.pieces)) // by units, as far as the piece can carry
	for id, p := range d.pieces {
		own := []int64{0}
		switch first, second := costs[p.halves[0]], costs[p.halves[1]]; {
		case p.link != graph.None:
			if link := d.Links[p.link]; !d.Directed || link.U == entry[id] {
				own = append(own, slices.Repeat([]int64{link.Cost}, link.Full)...)
			}
		case p.middle != graph.None:
			for units := 1; units < min(len(first), len(second)); units++ {
				own = append(own, first[units]+second[units])
			}
		default:
			for units := 1; units <= min(d.Units, len(first)+len(second)-2) && meter.Spend(min(len(first), len(second))); units++ {
				share := bestShare(first, second, units)
				own = append(own, first[share]+second[units-share])
			}
		}
		if costs[id] = own; !meter.Spend(50 + len(own)) {
			return start
		}
	}
	var links []int
	carried := make([]int, len(d.pieces))
	carried[len(carried)-1] = d.Units
	for id, p := range slices.Backward(d.pieces) {
		switch units := carried[id]; {
		case units == 0:
		case p.link != graph.None:
			links = append(links, p.link)
		case p.middle != graph.None:
			carried[p.halves[0]], carried[p.halves[1]] = units, units
		default:
			share := bestShare(costs[p.halves[0]], costs[p.halves[1]], units)
			carried[p.halves[0]], carried[p.halves[1]] = share, units-share
		}
	}
	return flowdesign.Result{Purchase: d.PurchaseOf(links), Bound: costs[len(costs)-1][d.Units]}
}

// entries returns the end by which paths from the source enter each piece. It is the same for all
// simple paths, so an arc that points the other way is useless.
func (d *decomposition) entries() []int {
	entry := make([]int, len(d.pieces))
	entry[len(entry)-1] = d.Source
	for id, p := range slices.Backward(d.pieces) {
		for _, half := range p.halves {
			if ends := d.pieces[half].Edge; p.link == graph.None {
				if entry[half] = entry[id]; ends.U != entry[id] && ends.V != entry[id] {
					entry[half] = p.middle
				}
			}
		}
	}
	return entry
}

// bestShare returns how many of the units the first of two parallel pieces should carry.
func bestShare(first, second []int64, units int) int {
	best := max(0, units-len(second)+1)
	for share := best + 1; share <= min(units, len(first)-1); share++ {
		if first[share]+second[units-share] < first[best]+second[units-best] {
			best = share
		}
	}
	return best
}
