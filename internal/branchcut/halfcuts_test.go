package branchcut

import (
	"math"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/work"
)

func TestHalfCutOfLargeRowsIsValid(t *testing.T) {
	// x = 1 meets every row, and the coefficients add up to 2³².
	const rows, coefficient = 512, 1 << 23
	s := &search{Model: Model{Columns: make([]Column, 1)}, costs: make([]int64, 1)}
	r := newRelaxation(s, work.Until(t.Context()))
	h := halfCuts{sources: slices.Repeat([]*pooled{r.intern(AtLeast([]lp.Entry{{Coefficient: coefficient}}, 1))}, rows)}
	cut := h.build(r, Point{Value: []float64{0}}, slices.Repeat([]uint64{math.MaxUint64}, rows/64))
	if cut == nil {
		return
	}
	var atOne int64
	for _, e := range cut.row.Entries {
		atOne += int64(e.Coefficient)
	}
	if atOne < cut.row.Lower {
		t.Errorf("the cut %+v excludes x = 1", cut.row)
	}
}
