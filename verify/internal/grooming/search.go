package grooming

import (
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/verify/internal/paths"
)

// searchPieces tries every way to put the demands, or their units, on rings. It returns the ADMs of
// one below the bound, else the bound, and whether it tried all.
func (p *ringProblem) searchPieces(bound int64) (adms int64, complete bool) {
	const mostPieces = 100_000
	var pieces []ringPart
	for _, demand := range p.demands {
		count := demand.amount / demand.piece
		if count > int64(mostPieces-len(pieces)) {
			return bound, false
		}
		pieces = append(pieces, slices.Repeat([]ringPart{{demand.ends, demand.piece}}, int(count))...)
	}
	k := p.newPacking()
	var place func(next, earliest, used int) bool
	place = func(next, earliest, used int) bool {
		if k.adms >= bound || next == len(pieces) {
			return k.adms < bound
		}
		piece := pieces[next]
		if next == 0 || piece.amount != pieces[next-1].amount || !slices.Equal(piece.ends, pieces[next-1].ends) {
			earliest = 0 // only equal pieces are kept in order
		}
		if used == len(k.rings) {
			k.open()
		}
		for r := earliest; r <= used && int64(r) < p.maxRings && !p.Stopped(); r++ {
			ring := k.rings[r]
			p.Tried++
			if _, fits := k.extraADMs(ring, piece.ends, piece.amount); !fits {
				continue
			}
			p.Steps += 100
			k.put(ring, piece)
			if place(next+1, r, max(used, r+1)) {
				return true
			}
			k.take(ring, len(ring.parts)-1)
			for _, end := range piece.ends {
				k.at[end] = k.at[end][:0] // unused here, and it would grow without end
			}
		}
		return false
	}
	if place(0, 0, 0) {
		return k.adms, true
	}
	return bound, !p.Stopped()
}

// nodeSetSearch is for split demands of any size. Once each ring's nodes are chosen, dividing the
// demands is a flow. If that falls short, some ring must come to serve a demand that it could not reach.
type nodeSetSearch struct {
	*ringProblem
	bound    int64
	needs    []int64 // per node, its least ADMs
	seen     map[string]bool
	tooLarge bool
}

// searchNodeSets is as searchPieces.
func (p *ringProblem) searchNodeSets(bound int64) (adms int64, complete bool) {
	needs, _ := p.leastADMs()
	s := &nodeSetSearch{ringProblem: p, bound: bound, needs: needs, seen: map[string]bool{}}
	adms = s.extend(nil)
	return adms, !s.tooLarge && !p.Stopped()
}

// extend returns the ADMs of rings below the bound that contain these, else the bound.
func (s *nodeSetSearch) extend(rings [][]int) int64 {
	const mostRings, mostRemembered = 200, 2_000_000
	s.Steps += 400 * int64(1+len(rings))
	if s.leastWith(rings) >= s.bound {
		return s.bound
	}
	slices.SortFunc(rings, slices.Compare)
	key := fmt.Sprint(rings)
	s.tooLarge = s.tooLarge || len(rings) > mostRings
	if s.seen[key] || s.tooLarge {
		return s.bound
	}
	if len(s.seen) < mostRemembered {
		s.seen[key] = true
	}
	s.Tried++
	short := s.shortOfRoom(rings)
	if s.Stopped() {
		return s.bound
	}
	if len(short) == 0 {
		return int64(len(slices.Concat(rings...)))
	}
	if int64(len(rings)) < s.maxRings {
		rings = append(slices.Clip(rings), nil)
	}
	for r, nodes := range rings {
		for _, demand := range short {
			wider := slices.Compact(slices.Sorted(slices.Values(slices.Concat(nodes, demand.ends))))
			if len(wider) == len(nodes) || len(wider) > s.maxNodes || s.Stopped() {
				continue
			}
			next := slices.Clone(rings)
			next[r] = wider
			adms := s.extend(slices.DeleteFunc(next, func(nodes []int) bool { return nodes == nil }))
			if adms < s.bound {
				return adms
			}
		}
	}
	return s.bound
}

// leastWith returns a bound on the ADMs of any rings that contain these.
func (s *nodeSetSearch) leastWith(rings [][]int) (adms int64) {
	has := make([]int64, len(s.needs))
	for _, node := range slices.Concat(rings...) {
		has[node]++
	}
	for node, needed := range s.needs {
		adms += max(needed, has[node])
	}
	s.Steps += int64(len(has))
	return adms
}

// shortOfRoom returns demands that add up to more than the rings which serve them hold, if there are any.
func (s *nodeSetSearch) shortOfRoom(rings [][]int) (short []ringDemand) {
	source := len(s.demands) + len(rings)
	sink := source + 1
	f := paths.NewFlowNetwork(s.Inquiry, sink+1)
	for d, demand := range s.demands {
		f.AddArc(source, d, paths.None, demand.amount, 0)
		for r, nodes := range rings {
			if slices.Contains(nodes, demand.ends[0]) && slices.Contains(nodes, demand.ends[len(demand.ends)-1]) {
				f.AddArc(d, len(s.demands)+r, paths.None, s.total+1, 0)
			}
		}
	}
	for r := range rings {
		f.AddArc(len(s.demands)+r, sink, paths.None, s.capacity, 0)
	}
	s.Steps += 5 * int64(len(s.demands)*len(rings))
	if f.Send(source, sink, s.total) == s.total {
		return nil
	}
	// One demand that is left over, with all that could make way for it, is enough.
	f.SearchPastShortfall(source)
	for d, demand := range s.demands {
		if f.Distance[d] != paths.Unreachable {
			short = append(short, demand)
		}
	}
	return short
}
