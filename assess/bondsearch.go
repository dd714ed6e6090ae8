package assess

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/wide"
)

// bond is a minimal cut of the network as it stands at a node of the search.
type bond struct {
	links []int // ascending
	loss  int64 // what it adds
}

// compareBonds puts the greater loss per link first.
func compareBonds(a, b bond) int {
	return cmp.Or(wide.CompareRatios(b.loss, int64(len(b.links)), a.loss, int64(len(a.links))), len(a.links)-len(b.links), slices.Compare(a.links, b.links))
}

// atRate returns the loss of so many links at the bond's loss per link, but at most limit.
func (b bond) atRate(links int, limit int64) int64 {
	if wide.CompareRatios(b.loss, int64(len(b.links)), limit, int64(links)) >= 0 {
		return limit
	}
	return wide.MulDiv(b.loss, int64(links), int64(len(b.links)))
}

// branchOnBonds is the search for links. It rests on this fact: a set of r links that adds a loss L
// contains a bond that adds at least L/r per link.
//
// Proof. Shrink the pieces that the set leaves to points. In each block of the resulting graph, the
// links at a point are a bond. These bonds hold every link twice, and cut every lost demand at least
// twice; so their losses add up to 2L or more, and their sizes to 2r at most.
//
// So only bonds with a high enough rate are branches, best first. A later branch may not contain an
// earlier one's bond, which removes repeats and makes its own rate a bound.
func (w *worker) branchOnBonds(budget int, need int64) {
	lost, outer := w.state.lost, w.excluded
	if w.traffic.uniform && w.state.piecesBound(budget) < lost+need {
		return
	}
	var bridges []int
	defer func() {
		w.excluded = outer
		w.release(bridges)
	}()
	var after *bond
	isolated := map[string]bool{}
	for index := 0; ; w.state.measure() {
		bonds, more := w.findBonds(budget, after)
		passed := newExclusion(w.excluded, bonds)
		for i, b := range bonds {
			need, possible := w.need(w.nextPlace(index), lost)
			if !possible || wide.CompareRatios(b.loss, int64(len(b.links)), need, int64(budget)) < 0 || w.stopped() {
				return
			}
			if w.excluded = passed.upTo(i); !w.mirrorsEarlier(b, isolated) {
				w.descend(index, b.links, budget-len(b.links), lost+b.atRate(budget, w.ceiling-lost))
			}
			if index++; len(b.links) == 1 {
				bridges, w.spared[b.links[0]] = append(bridges, b.links[0]), true
			}
		}
		if !more || w.stopped() {
			return
		}
		w.excluded, after = passed.upTo(len(bonds)), &bonds[len(bonds)-1]
	}
}

// mirrorsEarlier reports whether the bond isolates a node with the same neighbours as one in
// isolated, and records it there. Under uniform traffic such twins can swap places in any set, so
// the earlier branch covers this one. Without that, the spokes of a hub would be tried in all
// combinations. A list of scenarios needs them all.
func (w *worker) mirrorsEarlier(b bond, isolated map[string]bool) bool {
	if !w.traffic.uniform || w.level.size > 1 {
		return false
	}
	first := w.graph.Edges[b.links[0]]
	for _, v := range []int{first.U, first.V} {
		if around := w.graph.Around(v); len(around) <= len(b.links)+len(w.state.failed) {
			var neighbours []int
			alone := true
			for _, step := range around {
				if !w.state.gone[step.Edge] {
					neighbours, alone = append(neighbours, step.To), alone && slices.Contains(b.links, step.Edge)
				}
			}
			if alone && len(neighbours) == len(b.links) {
				slices.Sort(neighbours)
				key := fmt.Sprint(neighbours)
				seen := isolated[key]
				isolated[key] = true
				return seen
			}
		}
	}
	return false
}

// exclusion lists bonds that a set may not contain, because earlier branches cover such sets.
// It is immutable, so workers share it.
type exclusion struct {
	outer  *exclusion
	bonds  []bond
	byLink map[int][]int // ascending positions in the full list, of which bonds is a prefix
}

func newExclusion(outer *exclusion, bonds []bond) exclusion {
	byLink := map[int][]int{}
	for i, b := range bonds {
		if len(b.links) > 1 { // a bridge is excluded by sparing it
			for _, link := range b.links {
				byLink[link] = append(byLink[link], i)
			}
		}
	}
	return exclusion{outer, bonds, byLink}
}

func (e exclusion) upTo(count int) *exclusion {
	if count == 0 || len(e.byLink) == 0 {
		return e.outer
	}
	return &exclusion{e.outer, e.bonds[:count], e.byLink}
}

// forbids reports whether these links, with those that are gone, complete an excluded bond.
func (e *exclusion) forbids(links []int, gone []bool) bool {
	intact := func(link int) bool { return !gone[link] && !slices.Contains(links, link) }
	for ; e != nil; e = e.outer {
		for _, link := range links {
			for _, i := range e.byLink[link] {
				if i >= len(e.bonds) {
					break
				}
				if !slices.ContainsFunc(e.bonds[i].links, intact) {
					return true
				}
			}
		}
	}
	return false
}
