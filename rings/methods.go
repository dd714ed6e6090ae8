package rings

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/option"
)

// solveAsInPaper runs a named method, or refuses the instance. Its bound is by counting.
func (q *question) solveAsInPaper(ctx context.Context) (layout, int, error) {
	// The instance's own capacity is cut down to the total, which could change its parity.
	k := q.Capacity.Units(q.places) / q.unit
	switch {
	case !q.divisible():
		return nil, 0, fmt.Errorf("method %s takes equal demands, or divides them if they may be split; use --split, or method auto", q.Method)
	case q.total > mostParts:
		return nil, 0, fmt.Errorf("method %s takes each unit by itself, and 20 million at most; use method auto", q.Method)
	case q.Method == Even && k%2 == 1:
		return nil, 0, fmt.Errorf("method even needs room for an even number of demands on a ring, not %d; use method k-cover", k)
	case q.Method == Pairs && k != 2:
		return nil, 0, fmt.Errorf("method pairs needs room for 2 demands on a ring, not %d; use method auto", k)
	case q.Method == Pairs && !q.isSimple():
		return nil, 0, errors.New("method pairs needs each demand to join its own two nodes, since a repeated pair fits on two ADMs; use method auto")
	case q.Method == Pairs:
		return q.open().pairs().close(), q.countingBound(), nil
	case q.Epsilon > 0:
		found, bound := q.approximationScheme(ctx)
		return found, bound, nil
	}
	bound := sync.OnceValue(q.countingBound)
	if option.Workers(q.Limits) > 1 {
		go bound()
	}
	return q.coverTrees(q.Method == Even), bound(), nil
}

func (in *instance) coverTrees(postProcess bool) layout {
	c := in.open().kCover(int32(in.capacity))
	if postProcess && in.capacity%2 == 0 {
		c.evenOut(int32(in.capacity))
	}
	return c.close()
}

func (in *instance) isSimple() bool {
	seen := make(map[graph.Edge]struct{}, len(in.demands))
	for i, d := range in.demands {
		if seen[graph.Edge{U: min(d.U, d.V), V: max(d.U, d.V)}] = struct{}{}; len(seen) <= i || d.U == d.V || d.amount > 1 {
			return false
		}
	}
	return true
}

// approximationScheme is the end of section 4. The one small piece of a component of more than Mk
// demands adds under 1/M to the charge, so under ε to the ratio; a smaller component is solved exactly.
func (q *question) approximationScheme(ctx context.Context) (found layout, bound int) {
	largestExact := (math.Floor(1/(q.Epsilon*leastCharge(q.capacity))) + 1) * float64(q.capacity)
	of, count := q.components()
	parts := make([][]part, count)
	for _, p := range q.whole() {
		parts[of[q.demands[p.demand].U]] = append(parts[of[q.demands[p.demand].U]], p)
	}
	for _, own := range parts {
		if len(own) == 0 {
			continue
		}
		component := q.extract(own, 0)
		rings, least := component.coverTrees(true), component.countingBound()
		if float64(component.total) <= largestExact && least < component.count(rings) && ctx.Err() == nil {
			rings, least = component.optimise(ctx, q.Limits, option.Reporter(q.Limits, 0))
		}
		found, bound = append(found, restore(rings, own)...), bound+least
	}
	return found, bound
}

// leastCharge returns the fewest ADMs for each demand that a ring of up to k can have, if no pair
// is repeated. Lemma 2.1 takes a full ring to be the best, which is false for k = 7: K4 has 4 for 6.
func leastCharge(k int64) float64 {
	least := 2.0
	for nodes := int64(2); (nodes-1)*(nodes-2)/2 < k; nodes++ {
		least = min(least, float64(nodes)/float64(min(k, nodes*(nodes-1)/2)))
	}
	return least
}
