package rings

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

type demand struct {
	graph.Edge
	amount int64 // above 0
}

type limits struct {
	capacity           int64
	split              bool
	maxNodes, maxRings int // in an instance, never 0
}

const unlimited = math.MaxInt32

// instance is the problem in whole numbers.
type instance struct {
	limits
	nodes   int
	demands []demand
	total   int64
}

func newInstance(nodes int, demands []demand, l limits) *instance {
	in := &instance{limits: l, nodes: nodes, demands: demands}
	for _, d := range demands {
		in.total += d.amount
	}
	for _, limit := range []*int{&in.maxNodes, &in.maxRings} {
		if *limit == 0 || *limit > unlimited {
			*limit = unlimited
		}
	}
	in.capacity = min(in.capacity, max(in.total, 1))
	return in
}

// isUnit reports whether every demand is 1, as in the paper.
func (in *instance) isUnit() bool { return in.total == int64(len(in.demands)) }

// divisible reports whether nodes alone decide what rings can carry, since any unit can go anywhere.
func (in *instance) divisible() bool { return in.split || in.isUnit() }

// fewestRings counts the total, and whole demands so large that only a few fit one ring.
func (in *instance) fewestRings() int {
	fewest := ceilDiv(in.total, max(in.capacity, 1))
	for fit := int64(1); fit <= 4 && !in.divisible(); fit++ {
		var large int64
		for _, d := range in.demands {
			if d.amount > in.capacity/(fit+1) {
				large++
			}
		}
		fewest = max(fewest, ceilDiv(large, fit))
	}
	return int(fewest)
}

// worstCase is more ADMs than any layout within the limits needs.
func (in *instance) worstCase() int {
	return 1 + int(min(int64(in.maxRings)*int64(min(in.maxNodes, in.nodes)), 2*in.total, unlimited))
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// part is a demand, or some of it, on a ring.
type part struct {
	demand int
	amount int64
}

// layout is the parts on each ring. No ring is empty.
type layout [][]part

// merged sorts a ring's parts and joins those of one demand, in place.
func merged(ring []part) []part {
	slices.SortFunc(ring, func(a, b part) int { return a.demand - b.demand })
	kept := 0
	for _, p := range ring {
		if kept > 0 && ring[kept-1].demand == p.demand {
			ring[kept-1].amount += p.amount
			continue
		}
		ring[kept] = p
		kept++
	}
	return ring[:kept]
}

// sites lists the nodes of rings, with reusable memory.
type sites struct {
	demands []demand
	seen    []int32
	stamp   int32
	list    []int
}

func (in *instance) newSites() *sites {
	return &sites{demands: in.demands, seen: make([]int32, in.nodes)}
}

// of returns a ring's nodes. The slice is valid until the next call.
func (s *sites) of(ring []part) []int {
	s.stamp++
	s.list = s.list[:0]
	for _, p := range ring {
		for _, v := range [2]int{s.demands[p.demand].U, s.demands[p.demand].V} {
			if s.seen[v] != s.stamp {
				s.seen[v], s.list = s.stamp, append(s.list, v)
			}
		}
	}
	return s.list
}

// count returns a layout's ADMs.
func (in *instance) count(l layout) (adms int) {
	sites := in.newSites()
	for _, ring := range l {
		adms += len(sites.of(ring))
	}
	return adms
}

// extract returns the instance of just these parts, on nodes numbered afresh. Its demand i is parts[i].
func (in *instance) extract(parts []part, maxRings int) *instance {
	number, demands := map[int]int{}, make([]demand, len(parts))
	for i, p := range parts {
		demands[i] = demand{in.demands[p.demand].Edge, p.amount}
		for _, end := range []*int{&demands[i].U, &demands[i].V} {
			if _, known := number[*end]; !known {
				number[*end] = len(number)
			}
			*end = number[*end]
		}
	}
	return newInstance(len(number), demands, limits{in.capacity, in.split, in.maxNodes, maxRings})
}

// restore turns a layout of an extract back, in place.
func restore(l layout, parts []part) layout {
	for _, ring := range l {
		for i := range ring {
			ring[i].demand = parts[ring[i].demand].demand
		}
	}
	return l
}

// whole returns every demand as one part.
func (in *instance) whole() []part {
	parts := make([]part, len(in.demands))
	for i, d := range in.demands {
		parts[i] = part{i, d.amount}
	}
	return parts
}

// components numbers the connected pieces of the demands' graph. It returns each node's.
func (in *instance) components() (of []int, count int) {
	var sets graph.Sets
	sets.Reset(in.nodes)
	for _, d := range in.demands {
		sets.Join(d.U, d.V)
	}
	return sets.Number(nil)
}
