package branchcut

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/internal/work"
)

// covering is a set of rows that the engine learns only by separation. Its heuristics are useless
// on purpose, so that the tree must find the optimum.
type covering struct {
	costs []int64
	rows  []*Cut
	meter *work.Meter
}

func newCovering(seed, columns int, scale int64) *covering {
	random, c := testnet.New(seed), new(covering)
	for range columns {
		c.costs = append(c.costs, scale*int64(random.IntN(8))+random.Int64N(3))
	}
	for range 2 * columns {
		var entries []lp.Entry
		var whole int64
		for _, j := range random.Perm(columns)[:random.Between(2, 5)] {
			e := lp.Entry{Column: int32(j), Coefficient: int32([]int{1, 1, 1, 2, 3, -1}[random.IntN(6)])}
			entries, whole = append(entries, e), whole+int64(e.Coefficient)
		}
		c.rows = append(c.rows, AtLeast(entries, min(whole, int64(random.Between(1, 2)))))
	}
	return c
}

func (c *covering) violated(value func(j int) float64) (cuts []*Cut) {
	for _, cut := range c.rows {
		missing := float64(cut.row.Lower)
		for _, e := range cut.row.Entries {
			missing -= float64(e.Coefficient) * value(int(e.Column))
		}
		if missing > 0.01 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func (c *covering) Separate(p Point) []*Cut {
	return c.violated(func(j int) float64 { return p.Value[j] })
}

func (c *covering) Round(p Point) (Solution, bool) {
	return c.solution(slices.Clone(p.Support)), p.Integral && len(c.Separate(p)) == 0
}

func (c *covering) Improve(best Solution) Solution {
	c.meter.Spend(100_000)
	return best
}

func (c *covering) solution(columns []int) Solution {
	s := Solution{Columns: columns}
	for _, j := range columns {
		s.Cost += c.costs[j]
	}
	return s
}

func (c *covering) model() Model {
	var all []int
	m := Model{NewOracle: func(meter *work.Meter, _ uint64) Oracle { return &covering{c.costs, c.rows, meter} }}
	for j, cost := range c.costs {
		all, m.Columns = append(all, j), append(m.Columns, Column{Cost: cost})
	}
	m.Start = c.solution(all)
	return m
}

func (c *covering) optimum() int64 {
	best := int64(math.MaxInt64)
	for set := range 1 << len(c.costs) {
		var cost int64
		for j := range c.costs {
			cost += c.costs[j] * int64(set>>j&1)
		}
		if cost < best && len(c.violated(func(j int) float64 { return float64(set >> j & 1) })) == 0 {
			best = cost
		}
	}
	return best
}

// At the largest scale, floating point cannot tell the costs' last digits apart.
func TestMatchesExhaustiveSearchAtEveryScale(t *testing.T) {
	defer func(usual int64) { workAlone = usual }(workAlone)
	branched := 0
	for seed := range 600 {
		c := newCovering(seed, 13, []int64{1, 1000, 1e11, 1e16}[seed%4])
		want := c.optimum()
		workAlone = int64(seed%2) * 400_000 // or small programs would never see a second thread
		got := Solve(t.Context(), c.model(), Limits{Threads: 1 + seed%3, Progress: func(r Result) {
			if r.Bound > want {
				t.Errorf("seed %d: reported the bound %d, but the optimum is %d", seed, r.Bound, want)
			}
		}})
		if got.Best.Cost != want || got.Bound != want {
			t.Fatalf("seed %d: %d with a bound of %d; want %d", seed, got.Best.Cost, got.Bound, want)
		}
		if got.Nodes > 1 {
			branched++
		}
	}
	if branched < 50 {
		t.Fatalf("only %d searches branched", branched)
	}
}

func TestLargerSearchesRepeatAgreeAndStopTruly(t *testing.T) {
	for seed := range 12 {
		c := newCovering(seed, 130, 10)
		one := Solve(t.Context(), c.model(), Limits{Threads: 1})
		turns := 0
		three := Solve(t.Context(), c.model(), Limits{Threads: 3, Progress: func(Result) { turns++ }})
		if again := Solve(t.Context(), c.model(), Limits{Threads: 3}); !reflect.DeepEqual(three, again) || one.Bound != three.Bound || one.Bound != one.Best.Cost {
			t.Fatalf("seed %d: one thread gives %+v, and three give %+v, then %+v", seed, one, three, again)
		}
		if loose := Solve(t.Context(), c.model(), Limits{Threads: 2, Gap: 0.05}); loose.Bound > one.Bound || loose.Bound < Cutoff(loose.Best.Cost, 0.05) {
			t.Fatalf("seed %d: with a gap, %d and a bound of %d; the optimum is %d", seed, loose.Best.Cost, loose.Bound, one.Bound)
		}
		ctx, cancel := context.WithCancel(t.Context())
		left := turns / 2
		stopped := Solve(ctx, c.model(), Limits{Threads: 3, Progress: func(Result) {
			if left--; left == 0 {
				cancel()
			}
		}})
		if cancel(); stopped.Bound > one.Bound || left < -1 {
			t.Fatalf("seed %d: %d turns after being stopped, with a bound of %d; the optimum is %d", seed, -left, stopped.Bound, one.Bound)
		}
	}
}
