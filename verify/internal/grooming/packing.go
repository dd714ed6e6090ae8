package grooming

import (
	"cmp"
	"iter"
	"slices"

	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// packing is demands on rings, with the ADMs that they need.
type packing struct {
	*ringProblem
	rings []*packedRing
	at    [][]*packedRing // per node, the rings that have had it
	full  int64           // further rings, each filled by one demand, that are only counted
	adms  int64
}

type packedRing struct {
	load  int64
	parts []ringPart
	ends  map[int]int // per node, the parts that end there
}

type ringPart struct {
	ends   []int
	amount int64
}

func (p *ringProblem) newPacking() *packing {
	return &packing{ringProblem: p, at: make([][]*packedRing, len(p.net.Nodes))}
}

func (p *ringProblem) packingOf(rings []plan.Ring) *packing {
	k := p.newPacking()
	for _, ring := range rings {
		own := k.open()
		for _, listed := range ring.Demands {
			k.put(own, ringPart{endsOf(p.net.Demands[listed.Index-1]), listed.Amount.Units(p.places)})
		}
	}
	return k
}

func (k *packing) open() *packedRing {
	ring := &packedRing{ends: map[int]int{}}
	k.rings = append(k.rings, ring)
	return ring
}

func (k *packing) ringCount() int64 {
	count := k.full
	for _, ring := range k.rings {
		if ring.load > 0 {
			count++
		}
	}
	return count
}

func (k *packing) put(ring *packedRing, part ringPart) {
	ring.load += part.amount
	ring.parts = append(ring.parts, part)
	for _, end := range part.ends {
		ring.ends[end]++
		if ring.ends[end] == 1 {
			k.adms++
			k.at[end] = append(k.at[end], ring)
		}
	}
}

// take removes a ring's part, and puts its last one in that place.
func (k *packing) take(ring *packedRing, i int) ringPart {
	part, last := ring.parts[i], len(ring.parts)-1
	ring.parts[i] = ring.parts[last]
	ring.parts = ring.parts[:last]
	ring.load -= part.amount
	for _, end := range part.ends {
		ring.ends[end]--
		if ring.ends[end] == 0 {
			k.adms--
			delete(ring.ends, end)
		}
	}
	return part
}

// extraADMs returns what it takes to put an amount between these ends on a ring, and whether it fits.
func (k *packing) extraADMs(ring *packedRing, ends []int, amount int64) (extra int, fits bool) {
	k.Steps += 4
	if ring.load+amount > k.capacity {
		return 0, false
	}
	k.Steps += 20
	for _, end := range ends {
		if ring.ends[end] == 0 {
			extra++
		}
	}
	return extra, len(ring.ends)+extra <= k.maxNodes
}

// improve merges rings and moves parts while that saves ADMs, until fewer than the bound are left.
func (k *packing) improve(bound int64) {
	for before := k.adms + 1; k.adms < before && k.adms >= bound; {
		before = k.adms
		for node := 0; node < len(k.at) && !k.Stopped(); node++ {
			k.mergeAt(node)
		}
		for _, ring := range k.rings {
			for i := len(ring.parts) - 1; i >= 0 && k.adms >= bound && !k.Stopped(); i-- {
				k.move(ring, i)
			}
		}
	}
}

// mergeAt merges rings that meet at a node, lightest first.
func (k *packing) mergeAt(node int) {
	rings := slices.DeleteFunc(slices.Clone(k.at[node]), func(ring *packedRing) bool { return ring.ends[node] == 0 })
	slices.SortStableFunc(rings, func(a, b *packedRing) int { return cmp.Compare(a.load, b.load) })
	k.Steps += 50 * int64(len(rings))
	for i, ring := range rings {
		for _, other := range rings[i+1:] {
			if ring.load == 0 || ring.load+other.load > k.capacity || k.Stopped() {
				break
			}
			if other != ring && other.load > 0 && k.nodesTogether(ring, other) <= k.maxNodes {
				for len(other.parts) > 0 {
					k.put(ring, k.take(other, 0))
				}
			}
		}
	}
}

func (k *packing) nodesTogether(a, b *packedRing) int {
	nodes := len(a.ends)
	for node := range b.ends {
		if a.ends[node] == 0 {
			nodes++
		}
	}
	k.Steps += 20 * int64(len(b.ends))
	return nodes
}

// move puts a ring's part on another ring if that saves an ADM.
func (k *packing) move(ring *packedRing, i int) {
	part, freed := ring.parts[i], 0
	for _, end := range part.ends {
		if ring.ends[end] == 1 {
			freed++
		}
	}
	if freed == 0 {
		return
	}
	for _, end := range part.ends {
		for _, other := range k.at[end] {
			extra, fits := k.extraADMs(other, part.ends, part.amount)
			if other != ring && fits && extra < freed {
				k.put(other, k.take(ring, i))
				return
			}
		}
	}
}

// greedyPackings yields packings of the demands in several orders. They may have too many rings.
func (p *ringProblem) greedyPackings() iter.Seq[*packing] {
	orders := []func(a, b ringDemand) int{
		func(a, b ringDemand) int { return cmp.Compare(b.amount, a.amount) },
		func(a, b ringDemand) int {
			return cmp.Or(slices.Min(a.ends)-slices.Min(b.ends), slices.Max(a.ends)-slices.Max(b.ends))
		},
		func(a, b ringDemand) int {
			return cmp.Or(slices.Max(a.ends)-slices.Max(b.ends), slices.Min(a.ends)-slices.Min(b.ends))
		},
		func(ringDemand, ringDemand) int { return 0 },
	}
	return func(yield func(*packing) bool) {
		for _, order := range orders {
			demands := slices.SortedStableFunc(slices.Values(p.demands), order)
			for _, rule := range []packingRule{fewADMs, fewRings, firstFit} {
				if p.Ctx.Err() != nil || !yield(p.pack(demands, rule)) {
					return
				}
			}
		}
	}
}

// packingRule says which ring a demand goes on.
type packingRule int

const (
	fewADMs  packingRule = iota // the one that has most of its ends; a new one if none has any, or room for all of it
	fewRings                    // the one that has most of its ends; a new one only if none has room for a piece
	firstFit                    // the first with room for a piece
)

func (p *ringProblem) pack(demands []ringDemand, rule packingRule) *packing {
	k := p.newPacking()
	// Looking at only the latest rings keeps the work linear where there are very many.
	window := max(8, inquiry.AffordableSteps/100/max(1, len(demands)))
	for _, demand := range demands {
		most := p.capacity / demand.piece * demand.piece
		left := demand.amount
		full := left / most
		if most < p.capacity && full > 0 {
			full-- // its ring has room left, which may be of use
		}
		k.full += full
		k.adms += full * int64(len(demand.ends))
		left -= full * most
		for left > 0 {
			least := demand.piece
			if rule == fewADMs {
				least = min(left, most)
			}
			ring := k.choose(demand.ends, least, rule, window)
			if ring == nil {
				ring = k.open()
			}
			amount := min(left, (p.capacity-ring.load)/demand.piece*demand.piece)
			k.put(ring, ringPart{demand.ends, amount})
			left -= amount
		}
	}
	return k
}

// choose returns a ring with room for an amount, or nil for a new one.
func (k *packing) choose(ends []int, amount int64, rule packingRule, window int) (best *packedRing) {
	var lists [][]*packedRing
	if rule != firstFit {
		lists = append(lists, k.at[ends[0]], k.at[ends[len(ends)-1]])
	}
	if rule != fewADMs {
		lists = append(lists, k.rings)
	}
	least := len(ends) + 1
	for _, rings := range lists {
		for _, ring := range rings[max(0, len(rings)-window):] {
			extra, fits := k.extraADMs(ring, ends, amount)
			if fits && (extra == 0 || rule == firstFit) {
				return ring
			}
			if fits && extra < least {
				best, least = ring, extra
			}
		}
	}
	return best
}
