package protect

import (
	"encoding/binary"
	"slices"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// topologicalOrder returns the links that lie between the ends, by the order of their tails.
func topologicalOrder(p *flowdesign.Problem) (links []int, acyclic bool) {
	leaving, entering, count := make([][]int, p.Nodes), make([]int, p.Nodes), 0
	for _, block := range p.Blocks() {
		for _, l := range block.Edges {
			leaving[p.Links[l].U] = append(leaving[p.Links[l].U], l)
			entering[p.Links[l].V]++
			count++
		}
	}
	for ready := []int{p.Source}; len(ready) > 0; ready = ready[1:] {
		for _, l := range leaving[ready[0]] {
			links = append(links, l)
			if entering[p.Links[l].V]--; entering[p.Links[l].V] == 0 {
				ready = append(ready, p.Links[l].V)
			}
		}
	}
	return links, len(links) == count
}

// configuration says where the units are, as in Definition 8. The paper makes the network layered
// by subdividing links; that comes to moving the units of the earliest node, one link at a time.
// A unit's place is the next link that it may take, as a position in the topological order.
type configuration struct {
	places []int // ascending
	cost   int64
	before int // the configuration that it came from
	bought int // the link, or None
}

type dagSearch struct {
	*flowdesign.Problem
	order   []int
	placeAt []int   // per node, the place of its first link; len(order) for the sink
	ahead   []int64 // per place, Units times the least that a unit still pays
	seen    map[string]int
	all     []configuration
	heap    graph.Heap[int64]
	limit   int64
}

// solveDAG is section 4.2: a shortest path through the O(m^(k+1)) configurations, here by A*.
func solveDAG(p *flowdesign.Problem, order []int, start flowdesign.Result, meter *work.Meter) flowdesign.Result {
	s := &dagSearch{Problem: p, order: order, seen: map[string]int{}, limit: start.Cost}
	s.placeAt, s.ahead = slices.Repeat([]int{len(order)}, p.Nodes), make([]int64, len(order)+1)
	for place, l := range slices.Backward(order) {
		link := p.Links[l]
		if s.ahead[place] = link.Cost*int64(p.Units/link.Full) + s.ahead[s.placeAt[link.V]]; s.hasNext(place) {
			s.ahead[place] = min(s.ahead[place], s.ahead[place+1])
		}
		s.placeAt[link.U] = place
	}
	const mostPlaces = 20_000_000 // under a gigabyte; beyond it, the search ends as at a time limit
	for s.offer(configuration{places: make([]int, p.Units), before: graph.None, bought: graph.None}); s.heap.Len() > 0; {
		at, estimate := s.heap.Pop()
		if s.all[at].places[0] == len(order) {
			return flowdesign.Result{Purchase: s.purchase(at), Bound: s.all[at].cost}
		}
		if !meter.Spend(300*p.Units) || len(s.all)*(p.Units+4) > mostPlaces {
			return flowdesign.Result{Purchase: start.Purchase, Bound: estimate}
		}
		if s.seen[key(s.all[at].places)] == at {
			s.expand(at)
		}
	}
	return flowdesign.Result{Purchase: start.Purchase, Bound: start.Cost}
}

// hasNext reports whether the node of a place has another link after it.
func (s *dagSearch) hasNext(place int) bool {
	return place+1 < len(s.order) && s.Links[s.order[place+1]].U == s.Links[s.order[place]].U
}

// expand sends each possible number of the earliest units over their link. The rest wait for the next.
func (s *dagSearch) expand(at int) {
	from := s.all[at]
	place := from.places[0]
	here, _ := slices.BinarySearch(from.places, place+1)
	link := s.Links[s.order[place]]
	for sent := range min(here, link.Full) + 1 {
		if sent < here && !s.hasNext(place) {
			continue
		}
		next := configuration{slices.Clone(from.places), from.cost, at, graph.None}
		for i := range here {
			if next.places[i]++; i < sent {
				next.places[i], next.cost, next.bought = s.placeAt[link.V], from.cost+link.Cost, s.order[place]
			}
		}
		slices.Sort(next.places)
		s.offer(next)
	}
}

func (s *dagSearch) offer(c configuration) {
	var ahead int64
	for _, place := range c.places {
		ahead += s.ahead[place] / int64(s.Units)
	}
	if old, known := s.seen[key(c.places)]; c.cost+ahead < s.limit && (!known || c.cost < s.all[old].cost) {
		s.seen[key(c.places)] = len(s.all)
		s.heap.Push(len(s.all), c.cost+ahead)
		s.all = append(s.all, c)
	}
}

func key(places []int) string {
	var bytes []byte
	for _, place := range places {
		bytes = binary.AppendUvarint(bytes, uint64(place))
	}
	return string(bytes)
}

func (s *dagSearch) purchase(at int) flowdesign.Purchase {
	var links []int
	for ; at != graph.None; at = s.all[at].before {
		if s.all[at].bought != graph.None {
			links = append(links, s.all[at].bought)
		}
	}
	return s.PurchaseOf(links)
}
