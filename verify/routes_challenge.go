package verify

import (
	"slices"

	"github.com/backhoe/backhoe/plan"
)

// challenge tries all sets of simple paths for one that shares less than the claim.
func (r *routing) challenge(claim sharing, effort Effort, verdict *Verdict) error {
	const mostPaths = 2_000_000
	type candidate struct {
		links []string
		nodes []int
	}
	var all []candidate
	mayGoOn := func() bool {
		return r.ctx.Err() == nil && len(all) < mostPaths && (effort == Exhaustive || r.steps < affordableSteps)
	}
	leaving, onPath := r.leaving(), make([]bool, len(r.net.Nodes))
	var walk func(links []string, nodes []int)
	walk = func(links []string, nodes []int) {
		at := nodes[len(nodes)-1]
		if r.steps += 20; at == r.to {
			all, r.steps = append(all, candidate{slices.Clone(links), slices.Clone(nodes)}), r.steps+50*int64(len(links))
			return
		}
		onPath[at] = true
		for _, link := range leaving[at] {
			if next := link.Source + link.Target - at; !onPath[next] && mayGoOn() {
				walk(append(links, link.ID), append(nodes, next))
			}
		}
		onPath[at] = false
	}
	if claim != (sharing{}) { // nothing is below that
		walk(nil, []int{r.from})
	}
	used := newLoads()
	var better []string
	var choose func(first, left int) bool
	choose = func(first, left int) bool {
		verdict.Tried++
		if worth, err := r.measure(used); err != nil || worth.compare(claim) >= 0 || left == 0 {
			return err == nil && worth.compare(claim) < 0
		}
		for i := first; i < len(all) && mayGoOn(); i++ {
			if r.add(used, all[i].links, all[i].nodes, 1); choose(i, left-1) {
				better = append(better, all[i].links...)
				return true
			}
			r.add(used, all[i].links, all[i].nodes, -1)
		}
		return false
	}
	if !choose(0, r.paths) {
		verdict.BoundConfirmed = mayGoOn()
		return nil
	}
	worth, _ := r.measure(used)
	refuted := refute("other paths share links that cost only %s", worth.cost)
	if r.diverse != plan.FailLinks {
		refuted = refute("other paths share only %d %s, and links that cost %s", worth.count, r.diverse, worth.cost)
	}
	refuted.better = &plan.Elements{Links: better}
	return refuted
}
