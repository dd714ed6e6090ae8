package verify

import (
	"context"
	"iter"
	"slices"

	"github.com/backhoe/backhoe/network"
)

// challenge looks for failures that lose more than the plan says any can.
func (a *assessment) challenge(ctx context.Context, failed []int, effort Effort, verdict *Verdict) error {
	var failable []int
	for i := range a.ids {
		if a.mayFail(i) {
			failable = append(failable, i)
		}
	}
	affordable := affordableSteps / float64(3*len(a.net.Nodes)+3*len(a.net.Links)+len(a.net.Demands))
	complete := effort == Exhaustive || countSubsets(len(failable), a.failures) <= affordable
	sets := subsets(failable, a.failures)
	if !complete {
		sets = neighbours(failed, failable, a.failures)
	}
	for set := range sets {
		if ctx.Err() != nil || !complete && float64(verdict.Tried) > affordable {
			return nil // the plan holds, and the verdict says that its bound is unconfirmed
		}
		verdict.Tried++
		if refuted := a.compare(set, a.loss(set)); refuted != nil {
			refuted.by = a.name(set)
			return refuted
		}
	}
	verdict.BoundConfirmed = complete && a.bound != nil
	return nil
}

// compare refutes the plan if this set, in ascending order, contradicts a bound or the list of scenarios.
func (a *assessment) compare(set []int, lost network.Amount) *refutationError {
	if a.bound != nil && lost.Cmp(*a.bound) > 0 {
		return refute("the bound is %s, but other failures lose %s", a.bound, lost)
	}
	detail := a.plan.Assessment
	if detail == nil {
		return nil
	}
	for _, point := range detail.Curve[min(max(len(set)-1, 0), len(detail.Curve)):] {
		if lost.Cmp(point.Bound) > 0 {
			return refute("the curve's bound at k = %d is %s, but other failures lose %s", point.Failures, point.Bound, lost)
		}
	}
	toBeat := a.intact
	if count := len(detail.Scenarios); count > 0 && count >= a.plan.Parameters.Top {
		toBeat = detail.Scenarios[count-1].Lost
	}
	if detail.ScenariosProved && lost.Cmp(toBeat) > 0 && !a.isListed(set) && !a.isPadded(set, lost) {
		return refute("the list of scenarios is called complete, but misses one that loses %s", lost)
	}
	return nil
}

func countSubsets(items, most int) float64 {
	count, ofSize := 1.0, 1.0
	for size := 1; size <= min(most, items); size++ {
		ofSize *= float64(items-size+1) / float64(size)
		count += ofSize
	}
	return count
}

// subsets yields every subset of at most so many items, in the items' order. The slice is reused.
func subsets(items []int, most int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var set, positions []int
		for next := 0; yield(set); next++ {
			for next == len(items) || len(set) == most {
				if len(set) == 0 {
					return
				}
				next, set, positions = positions[len(set)-1]+1, set[:len(set)-1], positions[:len(set)-1]
			}
			set, positions = append(set, items[next]), append(positions, next)
		}
	}
}

// neighbours yields, each in ascending order, the sets that add one item to set or swap one.
func neighbours(set, items []int, most int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for _, item := range items {
			for drop := 0; drop <= len(set) && !slices.Contains(set, item); drop++ {
				other := slices.Concat(set[:drop], set[min(drop+1, len(set)):], []int{item})
				if slices.Sort(other); len(other) <= most && !yield(other) {
					return
				}
			}
		}
	}
}
