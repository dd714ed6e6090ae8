package grooming

import (
	"math"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
	"github.com/backhoe/backhoe/verify/internal/paths"
)

// ringProblem is a rings question in whole numbers of the demands' last decimal place.
type ringProblem struct {
	*grooming
	demands  []ringDemand // those above 0
	places   int
	capacity int64
	total    int64
	// allUnits says that every demand may be split, into units of 1.
	allUnits bool
	// maxNodes and maxRings have a value even without a limit.
	maxNodes int
	maxRings int64
}

type ringDemand struct {
	ends   []int // one or two nodes
	amount int64
	piece  int64 // the least that a ring can take
}

func newRingProblem(g *grooming) *ringProblem {
	p := &ringProblem{grooming: g, places: g.net.DemandPlaces(), maxNodes: math.MaxInt, maxRings: math.MaxInt64}
	p.allUnits = g.Split && p.places == 0
	if g.MaxNodes > 0 {
		p.maxNodes = g.MaxNodes
	}
	if g.MaxRings > 0 {
		p.maxRings = int64(g.MaxRings)
	}
	for _, demand := range g.net.Demands {
		amount := demand.Amount.Units(p.places)
		if amount == 0 {
			continue
		}
		own := ringDemand{endsOf(demand), amount, amount}
		if g.Split && demand.Amount.Places() == 0 {
			own.piece = network.NewAmount(1, 0).Units(p.places)
		}
		p.demands = append(p.demands, own)
		p.total += amount
	}
	p.capacity = min(g.Capacity.Units(p.places), p.total)
	return p
}

func endsOf(demand network.Demand) []int {
	if demand.Source == demand.Target {
		return []int{demand.Source}
	}
	return []int{demand.Source, demand.Target}
}

// challengeInfeasible settles the claim by counting where it can, and else looks for any rings.
func (p *ringProblem) challengeInfeasible() error {
	switch {
	case p.tooFewRings():
		p.BoundConfirmed = true
		return nil
	case p.MaxRings == 0 || p.total == 0:
		return inquiry.Refute("the plan says that no rings will do, but each demand fits on rings of its own")
	case p.PlanOnly:
		return nil
	}
	return p.challenge(math.MaxInt64)
}

// tooFewRings reports whether a count shows that no rings keep within the limits.
func (p *ringProblem) tooFewRings() bool {
	var overHalf int64
	for _, demand := range p.demands {
		if demand.piece > p.capacity || len(demand.ends) > p.maxNodes {
			return true
		}
		if demand.piece > p.capacity/2 {
			overHalf += demand.amount / demand.piece
		}
	}
	if p.total == 0 {
		return false
	}
	_, adms := p.leastADMs()
	return max(overHalf, paths.CeilDiv(p.total, p.capacity), paths.CeilDiv(adms, int64(p.maxNodes))) > p.maxRings
}

// leastADMs returns how many each node needs for its own traffic, and their sum.
func (p *ringProblem) leastADMs() (atNode []int64, sum int64) {
	atNode = make([]int64, len(p.net.Nodes))
	for _, demand := range p.demands {
		for _, end := range demand.ends {
			atNode[end] += demand.amount
		}
	}
	for v, traffic := range atNode {
		atNode[v] = paths.CeilDiv(traffic, max(p.capacity, 1))
		sum += atNode[v]
	}
	return atNode, sum
}

// challengeBound looks for rings with fewer ADMs than the bound, starting from the plan's.
func (p *ringProblem) challengeBound(bound int64) error {
	if _, least := p.leastADMs(); least >= bound {
		p.BoundConfirmed = true
		return nil
	}
	own := p.packingOf(p.Plan.Rings)
	p.Allow(inquiry.PolynomialSteps)
	own.improve(bound)
	if own.adms < bound {
		return refuteRings(own.adms)
	}
	return p.challenge(bound)
}

func refuteRings(adms int64) error { return inquiry.Refute("other rings do with %d ADMs", adms) }

// challenge looks for rings with fewer ADMs than the bound: greedily, and then in every way.
func (p *ringProblem) challenge(bound int64) error {
	for packed := range p.greedyPackings() {
		p.Allow(inquiry.AffordableSteps / 8)
		packed.improve(bound)
		if packed.adms < bound && packed.ringCount() <= p.maxRings {
			return refuteRings(packed.adms)
		}
	}
	p.AllowSearch()
	search := p.searchPieces
	if p.allUnits && p.total > 3*int64(len(p.demands)) {
		search = p.searchNodeSets
	}
	adms, complete := search(bound)
	if adms < bound {
		return refuteRings(adms)
	}
	p.BoundConfirmed = complete
	return nil
}
