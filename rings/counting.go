package rings

import (
	"slices"

	"github.com/backhoe/backhoe/internal/wide"
)

// pairTotal is all the demand between two different nodes.
type pairTotal struct {
	low, high int32
	amount    int64
	smallest  int64 // of its demands
}

// pairTotals takes linear time.
func (in *instance) pairTotals() []pairTotal {
	end := make([]int32, in.nodes+1)
	for _, d := range in.demands {
		end[min(d.U, d.V)+1]++
	}
	for v := range in.nodes {
		end[v+1] += end[v]
	}
	sorted := make([]pairTotal, len(in.demands))
	for _, d := range in.demands {
		low := min(d.U, d.V)
		sorted[end[low]] = pairTotal{int32(low), int32(max(d.U, d.V)), d.amount, d.amount}
		end[low]++
	}
	pairs, latest := sorted[:0], make([]int32, in.nodes) // 1 more than the place of the latest pair at each high end
	for _, p := range sorted {
		switch at := latest[p.high] - 1; {
		case p.low == p.high:
		case at >= 0 && pairs[at].low == p.low:
			pairs[at].amount, pairs[at].smallest = pairs[at].amount+p.amount, min(pairs[at].smallest, p.amount)
		default:
			pairs = append(pairs, p)
			latest[p.high] = int32(len(pairs))
		}
	}
	return pairs
}

// nodeBounds returns the fewest rings that each node must be on: for its load, for its demands that
// cannot share a ring, and for its neighbours.
func (in *instance) nodeBounds(pairs []pairTotal) []int {
	type tally struct {
		load              int64
		large, neighbours int32
	}
	tallies, bounds := make([]tally, in.nodes), make([]int, in.nodes)
	for _, d := range in.demands {
		for i, v := range [2]int{d.U, d.V} {
			if i == 1 && d.U == d.V {
				break
			}
			if tallies[v].load += d.amount; !in.split && 2*d.amount > in.capacity {
				tallies[v].large++
			}
		}
	}
	for i := 0; i < len(pairs) && in.maxNodes < unlimited; i++ {
		tallies[pairs[i].low].neighbours++
		tallies[pairs[i].high].neighbours++
	}
	for v, t := range tallies {
		bounds[v] = int(max(ceilDiv(t.load, in.capacity), int64(t.large), ceilDiv(int64(t.neighbours), int64(max(in.maxNodes-1, 1)))))
	}
	return bounds
}

// countingBound adds up, over the components, the best of the bounds by node and by density. A ring
// can always be taken apart along components at no cost.
func (in *instance) countingBound() (bound int) {
	type component struct {
		nodes, byNode     int
		amounts, smallest []int64
	}
	pairs := in.pairTotals()
	of, count := in.components()
	components := make([]component, count)
	bounds := in.nodeBounds(pairs)
	for v, extra := range in.secondADMs(pairs, bounds) {
		components[of[v]].byNode += extra
	}
	for v, least := range bounds {
		components[of[v]].nodes++
		components[of[v]].byNode += least
	}
	for _, p := range pairs {
		c := &components[of[p.low]]
		if c.amounts = append(c.amounts, p.amount); !in.divisible() {
			c.smallest = append(c.smallest, p.smallest)
		}
	}
	for _, c := range components {
		if len(c.amounts) < 2 {
			bound += c.byNode
			continue
		}
		cycles := len(c.amounts) - c.nodes + 1
		best := max(c.byNode, densityBound(c.amounts, in.capacity, min(c.nodes, in.maxNodes), cycles))
		if slices.Sort(c.smallest); len(c.smallest) > 0 {
			// Whole demands: count pairs instead, of which a ring holds only as many as the smallest allow.
			fit := 0
			for room := in.capacity; fit < len(c.smallest) && c.smallest[fit] <= room; fit++ {
				room -= c.smallest[fit]
			}
			best = max(best, densityBound(slices.Repeat([]int64{1}, len(c.smallest)), int64(fit), min(c.nodes, in.maxNodes), cycles))
		}
		bound += best
	}
	return bound
}

// densityBound covers the total of these pairs with rings as cheaply as if each ring of s nodes
// could hold the heaviest pairs that s nodes can have. For unit demands it is the corrected Lemma 2.1.
func densityBound(amounts []int64, capacity int64, mostNodes, cycles int) int {
	var total int64
	for _, amount := range amounts {
		total += amount
	}
	slices.Sort(amounts)
	holds := []int64{0, 0} // by number of nodes
	for nodes, taken, sum := 2, 0, int64(0); nodes <= mostNodes && sum < min(capacity, total); nodes++ {
		for ; taken < min(nodes*(nodes-1)/2, nodes-1+cycles, len(amounts)); taken++ {
			sum += amounts[len(amounts)-1-taken]
		}
		holds = append(holds, min(sum, capacity))
	}
	best := 2 // the size that holds the most for each node
	for nodes := 3; nodes < len(holds); nodes++ {
		if wide.CompareRatios(holds[nodes], int64(nodes), holds[best], int64(best)) > 0 {
			best = nodes
		}
	}
	// A best cover has fewer than best rings of other sizes: among more, some add up to a multiple of
	// best, and could be replaced. So the rest is of that size, and a short table does for these.
	const longestTable = 1 << 22
	if horizon := best * len(holds); horizon*len(holds) > longestTable {
		return int(wide.MulDiv(total, int64(best), holds[best]))
	}
	adms := int(max(0, total/holds[best]-int64(len(holds)))) * best
	total -= int64(adms/best) * holds[best]
	for most := []int64{0}; most[len(most)-1] < total; adms++ {
		next := most[len(most)-1]
		for nodes := 2; nodes < len(holds) && nodes <= len(most); nodes++ {
			next = max(next, most[len(most)-nodes]+holds[nodes])
		}
		most = append(most, next)
	}
	return adms
}
