package assess

import (
	"cmp"
	"context"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// lineLister lists the worst scenarios on a line. It places cuts backwards from one that it holds
// fixed, and the layers of the dynamic program say exactly what each choice can still lose.
type lineLister struct {
	*chain
	into  *ranking
	trial *outage
	done  []bool // per cut: all tours through it are listed
	cuts  []int
}

// listLine fills the top level's ranking, and reports whether it finished.
func listLine(ctx context.Context, c *curve, l *line, through *chain) bool {
	arcs := l.arcs(c.top())
	starts := []tour{through.tour(ctx, arcs)}
	if ctx.Err() != nil {
		return false
	}
	if !l.open {
		guide := starts[0]
		for arc := 0; arc < arcs && ctx.Err() == nil; arc++ {
			l.interleaving(ctx, guide, arc, func(t tour) { starts = append(starts, tour{[]int{t.cuts[0] % l.slots()}, t.kept}) })
		}
		slices.SortStableFunc(starts, func(a, b tour) int { return cmp.Compare(a.kept, b.kept) })
	}
	lister := &lineLister{into: &c.levels[c.top()].ranking, trial: newOutage(c.instance), done: make([]bool, l.slots())}
	for _, start := range starts {
		if cut := start.cuts[0]; !lister.done[cut] && lister.matters(l, start.kept) && ctx.Err() == nil {
			lister.chain = newChain(l, cut)
			if !lister.extend(ctx, arcs-1) {
				break
			}
			lister.cuts = append(lister.cuts[:0], cut+l.slots())
			lister.place(ctx, arcs, 0)
			lister.done[cut] = true
		}
	}
	return ctx.Err() == nil
}

func (s *lineLister) matters(l *line, kept int64) bool {
	return l.intact()-kept >= s.into.entry(lastRank)
}

// place chooses the cut before the latest one, with so many arcs left and so much kept behind.
func (s *lineLister) place(ctx context.Context, arcs int, behind int64) {
	type choice struct {
		cut  int
		kept int64
	}
	latest, ahead := s.cuts[len(s.cuts)-1], s.layers[arcs-1]
	var choices []choice
	for cut := ahead.first; cut < latest && cut <= ahead.last(); cut++ {
		kept := behind + s.kept(cut, latest) + ahead.kept[cut-ahead.first]
		if s.matters(s.line, kept) && (cut == ahead.first || s.usable(cut)) && s.latestIsNeeded(cut) {
			choices = append(choices, choice{cut, kept})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.kept, b.kept) })
	for _, c := range choices {
		switch {
		case !s.matters(s.line, c.kept) || ctx.Err() != nil:
			return
		case c.cut == ahead.first:
			s.trial.become(s.failures(s.cuts))
			s.trial.submit(s.into, lastRank)
		default:
			s.cuts = append(s.cuts, c.cut)
			s.place(ctx, arcs-1, behind+s.kept(c.cut, latest))
			s.cuts = s.cuts[:len(s.cuts)-1]
		}
	}
}

func (s *lineLister) usable(cut int) bool {
	return !s.done[cut%s.slots()] && s.element[cut%s.slots()] != graph.None
}

// latestIsNeeded reports whether the latest cut adds to the loss once its neighbour is at this cut.
func (s *lineLister) latestIsNeeded(cut int) bool {
	if len(s.cuts) < 2 {
		return true
	}
	latest, after := s.cuts[len(s.cuts)-1], s.cuts[len(s.cuts)-2]
	return s.kept(cut, after) > s.kept(cut, latest)+s.kept(latest, after)
}
