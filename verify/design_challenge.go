package verify

import (
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// challenge looks for a plan that costs less than the bound: first by dropping one link, then
// among all sets of links.
func (b *purchase) challenge(bought []int, cost, bound network.Amount, effort Effort, verdict *Verdict) error {
	mayGoOn := func() bool { return b.ctx.Err() == nil && (effort == Exhaustive || b.steps < affordableSteps/2) }
	holds := func() bool {
		verdict.Tried++
		_, _, found := b.weakness(b.terminals)
		return !found && b.ctx.Err() == nil
	}
	for _, link := range bought {
		if b.down[link] = 1; cost.Sub(b.net.Links[link].Cost).Cmp(bound) < 0 && mayGoOn() && holds() {
			return b.refuteBound(bound)
		}
		b.down[link] = 0
	}
	var choices []int
	for i := range b.net.Links {
		if b.down[i] = 0; !b.given(&b.net.Links[i]) && b.net.Links[i].Cost.Sign() > 0 {
			choices = append(choices, i)
		}
	}
	slices.SortStableFunc(choices, func(i, j int) int { return b.net.Links[j].Cost.Cmp(b.net.Links[i].Cost) })
	// The links before next are decided and the rest are in, so a set that fails has no good subset.
	var search func(next int, spent network.Amount) bool
	search = func(next int, spent network.Amount) bool {
		for ; next < len(choices) && spent.Cmp(bound) < 0 && mayGoOn(); next++ {
			link := choices[next]
			if b.down[link] = 1; holds() && search(next+1, spent) {
				return true
			}
			b.down[link], spent = 0, spent.Add(b.net.Links[link].Cost)
		}
		return next == len(choices) && spent.Cmp(bound) < 0
	}
	if search(0, network.Amount{}) {
		return b.refuteBound(bound)
	}
	verdict.BoundConfirmed = mayGoOn()
	return nil
}

func (b *purchase) refuteBound(bound network.Amount) error {
	var cost network.Amount
	better := &plan.Elements{Links: []string{}}
	for i := range b.net.Links {
		if link := &b.net.Links[i]; b.down[i] == 0 && !b.given(link) {
			better.Links, cost = append(better.Links, link.ID), cost.Add(link.Cost)
		}
	}
	refuted := refute("the bound is %s, but other links do for %s", bound, cost)
	refuted.better = better
	return refuted
}
