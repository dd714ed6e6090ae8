package ring

import "github.com/backhoe/backhoe/internal/graph"

// FewestToLoseAll returns a smallest set of elements that loses all that can be lost. Each way
// round between the ends of a demand must hold a cut, so each cut is best placed as late as the
// one before allows. O(n + D) for D demands.
func (l *Layout) FewestToLoseAll() []int {
	n := l.Slots()
	latest := l.latestCuts()
	if l.Open {
		return l.Failures(greedyCuts(latest, 0, n))
	}
	// Some cut lies in the shortest step, and the shorter that is, the fewer starts there are to try.
	shortest := 0
	for cut := range n {
		if latest[cut]-cut < latest[shortest]-shortest {
			shortest = cut
		}
	}
	var best []int
	for first := shortest + 1; first <= min(latest[shortest], shortest+n); first++ {
		cuts := greedyCuts(latest, first%n, n)
		if best == nil || len(cuts) < len(best) {
			best = cuts
		}
	}
	return l.Failures(best)
}

// greedyCuts goes once round a ring of n cuts from the first.
func greedyCuts(latest []int, first, n int) (cuts []int) {
	for cut := first; cut < first+n; cut = latest[cut] {
		cuts = append(cuts, cut)
	}
	return cuts
}

// latestCuts returns, for each cut in two rounds, the latest place for the next that leaves no
// traffic connected between them.
func (l *Layout) latestCuts() []int {
	n := l.Slots()
	latest := graph.Filled[int](nil, 2*n+1, 4*n)
	// mustCut notes that a cut must part two slots, first < last.
	mustCut := func(first, last int) {
		for before := first - l.width; before < 2*n; before += n {
			if before >= 0 {
				latest[before] = min(latest[before], last)
			}
			last += n
		}
	}
	for slot := 0; l.Traffic.Uniform && slot < n; slot++ {
		if slot+1 < l.PathEnd[slot] || !l.Open {
			mustCut(slot, slot+1)
		}
	}
	for source := range l.Traffic.Partners {
		l.Traffic.EachLater(source, func(target int, _ int64) {
			first, last := min(l.slot[source], l.slot[target]), max(l.slot[source], l.slot[target])
			if first == last {
				return
			}
			mustCut(first, last)
			if !l.Open {
				mustCut(last, first+n)
			}
		})
	}
	for cut := 2*n - 1; cut >= 0; cut-- {
		latest[cut] = min(latest[cut], latest[cut+1])
	}
	return latest
}
