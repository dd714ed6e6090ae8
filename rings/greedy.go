package rings

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// greedyPacker fills one ring after another. It starts each from the largest demand that is left, and
// adds the node that brings the most, while anything fits.
type greedyPacker struct {
	*instance
	at      [][]int // per node, its demands, largest first; some may be used up
	left    []int64
	onRing  []bool
	brings  []int64 // per node off the ring
	touched []int
	heap    graph.Heap[int64]

	ring  []part
	nodes int
	room  int64
}

// greedy keeps within all limits but the one on rings.
func (in *instance) greedy() (l layout) {
	g := &greedyPacker{instance: in, at: make([][]int, in.nodes), left: make([]int64, len(in.demands)), onRing: make([]bool, in.nodes), brings: make([]int64, in.nodes)}
	order := in.whole()
	slices.SortStableFunc(order, func(a, b part) int { return cmp.Compare(b.amount, a.amount) })
	for _, p := range order {
		d := in.demands[p.demand]
		if g.left[p.demand], g.at[d.U] = p.amount, append(g.at[d.U], p.demand); d.U != d.V {
			g.at[d.V] = append(g.at[d.V], p.demand)
		}
		for ; g.left[p.demand] >= in.capacity; g.left[p.demand] -= in.capacity {
			l = append(l, []part{{p.demand, in.capacity}})
		}
	}
	for _, p := range order {
		for g.left[p.demand] > 0 {
			l = append(l, g.fill(p.demand))
		}
	}
	return in.joinNeighbours(l)
}

func loadOf(ring []part) (sum int64) {
	for _, p := range ring {
		sum += p.amount
	}
	return sum
}

// joinNeighbours adds each ring to an earlier one at one of its nodes, if it fits. The greedyPacker leaves
// such rings at a great hub.
func (in *instance) joinNeighbours(l layout) (joined layout) {
	if in.maxNodes < unlimited {
		return l
	}
	var loads []int64
	sites, latest := in.newSites(), slices.Repeat([]int{graph.None}, in.nodes)
	for _, ring := range l {
		nodes, load, into := sites.of(ring), loadOf(ring), len(joined)
		if at := slices.IndexFunc(nodes, func(v int) bool { return latest[v] != graph.None && loads[latest[v]]+load <= in.capacity }); at >= 0 {
			into = latest[nodes[at]]
		} else {
			joined, loads = append(joined, nil), append(loads, 0)
		}
		joined[into], loads[into] = append(joined[into], ring...), loads[into]+load
		for _, v := range nodes {
			latest[v] = into
		}
	}
	return joined
}

// brimful pours the parts, in order, into as few rings as can be. Demands must be divisible.
func (in *instance) brimful(l layout) (full layout) {
	var room int64
	for _, p := range slices.Concat(l...) {
		for p.amount > 0 {
			if room == 0 {
				full, room = append(full, nil), in.capacity
			}
			amount, last := min(room, p.amount), len(full)-1
			full[last], room, p.amount = append(full[last], part{p.demand, amount}), room-amount, p.amount-amount
		}
	}
	return full
}

func (g *greedyPacker) fill(seed int) []part {
	g.ring, g.nodes, g.room = nil, 0, g.capacity
	g.take(seed)
	g.add(g.demands[seed].U)
	g.add(g.demands[seed].V)
	for g.heap.Len() > 0 && g.room > 0 && g.nodes < g.maxNodes {
		if v, key := g.heap.Pop(); -key == g.brings[v] && g.canJoin(v) {
			g.add(v)
		}
	}
	g.heap.Clear()
	for _, v := range g.touched {
		g.onRing[v], g.brings[v] = false, 0
	}
	g.touched = g.touched[:0]
	return g.ring
}

func (g *greedyPacker) fits(demand int) bool {
	return g.left[demand] > 0 && (g.left[demand] <= g.room || g.split && g.room > 0)
}

func (g *greedyPacker) take(demand int) {
	amount := min(g.left[demand], g.room)
	g.ring, g.left[demand], g.room = append(g.ring, part{demand, amount}), g.left[demand]-amount, g.room-amount
}

// open returns some of a node's demands that are not used up: all, unless it is a great hub.
func (g *greedyPacker) open(v int) []int {
	const horizon = 256
	head := g.at[v][:min(len(g.at[v]), horizon)]
	start := len(head)
	for _, demand := range slices.Backward(head) {
		if g.left[demand] > 0 {
			start--
			head[start] = demand
		}
	}
	g.at[v] = g.at[v][start:]
	return head[start:]
}

func (g *greedyPacker) canJoin(v int) bool {
	return !g.onRing[v] && slices.ContainsFunc(g.open(v), func(demand int) bool { return g.onRing[g.demands[demand].Other(v)] && g.fits(demand) })
}

func (g *greedyPacker) add(v int) {
	if g.onRing[v] {
		return
	}
	g.onRing[v], g.touched, g.nodes = true, append(g.touched, v), g.nodes+1
	for _, demand := range g.open(v) {
		switch other := g.demands[demand].Other(v); {
		case !g.fits(demand):
		case g.onRing[other]:
			g.take(demand)
		default:
			g.brings[other], g.touched = g.brings[other]+g.left[demand], append(g.touched, other)
			g.heap.Push(other, -g.brings[other])
		}
	}
}

// withinRings joins rings until there are few enough, and returns nil if that does not come off.
func (in *instance) withinRings(l layout) layout {
	if len(l) <= in.maxRings {
		return l
	}
	l, sites := slices.Clone(l), in.newSites()
	slices.SortStableFunc(l, func(a, b []part) int { return cmp.Compare(loadOf(b), loadOf(a)) })
	for into := 0; len(l) > in.maxRings; {
		last := len(l) - 1
		if into >= last && in.divisible() && in.maxNodes == unlimited {
			return in.brimful(l)
		}
		if into >= last {
			return nil
		}
		if both := slices.Concat(l[into], l[last]); loadOf(both) <= in.capacity && len(sites.of(both)) <= in.maxNodes {
			l[into], l = both, l[:last]
		} else {
			into++
		}
	}
	return l
}
