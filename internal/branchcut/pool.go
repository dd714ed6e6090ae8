package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/lp"
)

// pool is the cuts that one thread knows.
type pool struct {
	rows  []*pooled // those in the program, in its order
	all   []*pooled
	known map[uint64]*pooled
}

type pooled struct {
	*Cut
	terms     []lp.Term // over the active columns
	version   int       // of the active columns, when terms was made
	liveThen  int       // how many columns were alive when the cut last shed its dead ones
	inProgram bool
	permanent bool
	idle      int // rounds since it last mattered
}

// intern returns the pool's entry for a cut. Two cuts with one hash count as the same, which at
// worst loses a cut.
func (r *relaxation) intern(cut *Cut) *pooled {
	entry := r.known[cut.hash]
	if entry == nil {
		entry = &pooled{Cut: cut, liveThen: len(r.live)}
		r.known[cut.hash], r.all = entry, append(r.all, entry)
	}
	return entry
}

// exactRow returns a cut's row, without dead columns if there have come to be many.
func (r *relaxation) exactRow(entry *pooled) *lp.Row {
	if 4*len(r.live) < 3*entry.liveThen {
		shorter := *entry.Cut
		shorter.row.Entries = nil
		for _, e := range entry.row.Entries {
			if !r.dead[e.Column] {
				shorter.row.Entries = append(shorter.row.Entries, e)
			}
		}
		r.meter.Spend(2 * len(entry.row.Entries))
		entry.Cut, entry.liveThen = &shorter, len(r.live)
	}
	return &entry.row
}

func (r *relaxation) termsOf(entry *pooled) []lp.Term {
	if entry.version != r.version {
		entries := r.exactRow(entry).Entries
		entry.terms, entry.version = make([]lp.Term, 0, len(entry.terms)+8), r.version
		for _, e := range entries {
			if column := r.place[e.Column]; column != graph.None {
				entry.terms = append(entry.terms, lp.Term{Column: column, Coefficient: float32(e.Coefficient)})
			}
		}
		r.meter.Spend(50 + 2*len(entries))
	}
	return entry.terms
}

func (r *relaxation) addRow(entry *pooled) {
	r.lp.AddRow(r.termsOf(entry), float64(entry.row.Lower), float64(entry.row.Upper))
	r.rows, entry.inProgram, entry.idle = append(r.rows, entry), true, 0
}

func (r *relaxation) removeRows(remove func(row int) bool) {
	kept := r.rows[:0]
	r.lp.RemoveRows(func(row int) bool {
		entry := r.rows[row]
		if entry.inProgram = !remove(row); entry.inProgram {
			kept = append(kept, entry)
		}
		return !entry.inProgram
	})
	r.rows = kept
}

func (r *relaxation) ageRows() {
	for row, entry := range r.rows {
		switch {
		case r.lp.RowWeight(row) == 0:
			entry.idle = 0
		case r.lp.Slack(row) > wholeWithin:
			entry.idle += 3
		default:
			entry.idle++
		}
	}
}

// dropIdleRows moves rows that have not bound for a while back to the pool.
func (r *relaxation) dropIdleRows(atRoot bool) {
	patience := 6
	if atRoot {
		patience = 10
	}
	r.removeRows(func(row int) bool { return r.rows[row].idle > patience && !r.rows[row].equation })
}

// shortfall returns by how much a point violates a cut; a slack is negative.
func (r *relaxation) shortfall(entry *pooled, values []float64) float64 {
	missing := float64(entry.row.Lower)
	for _, t := range r.termsOf(entry) {
		missing -= float64(t.Coefficient) * values[t.Column]
	}
	return missing
}

// activeValues returns a point's values in the program's order.
func (r *relaxation) activeValues(point Point) []float64 {
	values := make([]float64, len(r.active))
	for _, j := range point.Support {
		values[r.place[j]] = point.Value[j]
	}
	return values
}

// addViolated adds to the program the deepest of the violated cuts among these new ones or, if
// there are none, in the pool. It reports whether it added any.
func (r *relaxation) addViolated(point Point, fresh []*Cut, fromPool bool) bool {
	type violated struct {
		*pooled
		depth float64
	}
	var candidates []*pooled
	if fromPool {
		r.forgetOldCuts()
		candidates = r.all
	}
	for _, cut := range fresh {
		candidates = append(candidates, r.intern(cut))
	}
	var found []violated
	values, work := r.activeValues(point), 0
	for _, entry := range candidates {
		if entry.inProgram {
			continue
		}
		const leastViolation = 1e-3
		if missing := r.shortfall(entry, values); missing > leastViolation {
			norm := 1.0
			for _, t := range entry.terms {
				norm += float64(t.Coefficient * t.Coefficient)
			}
			found = append(found, violated{entry, missing / math.Sqrt(norm)})
		}
		entry.idle++
		work += 10 + len(entry.terms)
	}
	r.meter.Spend(work)
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.depth, a.depth) })
	for _, v := range found[:min(len(found), 50+len(r.rows)/3)] {
		if !v.inProgram {
			r.addRow(v.pooled)
		}
	}
	return len(found) > 0
}

// forgetOldCuts keeps the pool to a size at which reading it costs less than separating.
func (r *relaxation) forgetOldCuts() {
	if len(r.all) < 500+4*len(r.rows) {
		return
	}
	ages := make([]int, len(r.all))
	for i, entry := range r.all {
		ages[i] = entry.idle
	}
	slices.Sort(ages)
	oldest := ages[len(ages)*3/4]
	r.all = slices.DeleteFunc(r.all, func(entry *pooled) bool {
		old := entry.idle >= oldest && !entry.inProgram && !entry.permanent
		if old {
			delete(r.known, entry.hash)
		}
		return old
	})
}
