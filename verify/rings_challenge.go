package verify

import (
	"maps"
	"slices"

	"github.com/backhoe/backhoe/network"
)

// challenge tries every way to put the demands on rings with fewer ADMs than the bound.
func (g *grooming) challenge(bound int64, effort Effort, verdict *Verdict) error {
	const mostPieces = 10_000
	var pieces []network.Demand
	for _, demand := range g.net.Demands {
		for left := demand.Amount; left.Sign() > 0 && len(pieces) <= mostPieces; left = left.Sub(g.piece(demand)) {
			pieces = append(pieces, network.Demand{Source: demand.Source, Target: demand.Target, Amount: g.piece(demand)})
		}
	}
	type ring struct {
		load  network.Amount
		nodes map[int]bool
	}
	mayGoOn := func() bool {
		return len(pieces) <= mostPieces && g.ctx.Err() == nil && (effort == Exhaustive || verdict.Tried < affordableSteps/200)
	}
	var place func(next, earliest int, rings []ring, adms int64) (int64, bool)
	place = func(next, earliest int, rings []ring, adms int64) (int64, bool) {
		if adms >= bound || next == len(pieces) {
			return adms, adms < bound
		}
		piece := pieces[next]
		if next == 0 || piece != pieces[next-1] {
			earliest = 0 // only equal pieces are kept in order
		}
		for r := earliest; r <= len(rings) && (g.MaxRings == 0 || r < g.MaxRings) && mayGoOn(); r++ {
			after := append(slices.Clone(rings), ring{})[:max(len(rings), r+1)]
			nodes := map[int]bool{piece.Source: true, piece.Target: true}
			maps.Copy(nodes, after[r].nodes)
			added := int64(len(nodes) - len(after[r].nodes))
			after[r] = ring{after[r].load.Add(piece.Amount), nodes}
			if verdict.Tried++; after[r].load.Cmp(*g.Capacity) > 0 || g.MaxNodes > 0 && len(nodes) > g.MaxNodes {
				continue
			}
			if fewer, found := place(next+1, r, after, adms+added); found {
				return fewer, true
			}
		}
		return 0, false
	}
	if fewer, found := place(0, 0, nil, 0); found {
		return refute("other rings do with %d ADMs", fewer)
	}
	verdict.BoundConfirmed = mayGoOn()
	return nil
}
