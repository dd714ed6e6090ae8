package branchcut

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// keepDuals notes the program's multipliers, so that certify can use them after rows have changed.
func (r *relaxation) keepDuals() { r.keep(r.lp.Duals()) }

func (r *relaxation) keep(multipliers []float64) {
	r.dualRows, r.duals = r.dualRows[:0], r.duals[:0]
	for row, y := range multipliers {
		if y != 0 {
			r.dualRows, r.duals = append(r.dualRows, r.exactRow(r.rows[row])), append(r.duals, y)
		}
	}
}

// certify returns a true bound for the node from the kept multipliers, over all columns.
func (r *relaxation) certify() int64 { return r.evaluate(r.costs) }

// refute reports whether the program's ray proves that the node has no solution in any columns.
func (r *relaxation) refute() bool {
	r.keep(r.lp.Ray())
	return r.evaluate(nil) > 0
}

func (r *relaxation) evaluate(costs []int64) int64 {
	r.meter.Spend(r.certificate.Reset(len(r.costs), costs, r.dualRows, r.duals) + 3*len(r.live))
	for _, j := range r.live {
		r.certificate.Take(j, int64(r.bounds[j].lower), int64(r.bounds[j].upper))
	}
	return r.certificate.Bound()
}

// price adds the columns that weaken the latest certificate most, and reports whether there were any.
func (r *relaxation) price() bool {
	var wanted []int
	for _, j := range r.live {
		if r.place[j] == graph.None && r.bounds[j].upper > 0 && r.certificate.Reduced(j) < -1e-6 {
			wanted = append(wanted, j)
		}
	}
	if most := 50 + len(r.active)/5; len(wanted) > most {
		slices.SortFunc(wanted, func(a, b int) int {
			return cmp.Or(cmp.Compare(r.certificate.Reduced(a), r.certificate.Reduced(b)), a-b)
		})
		wanted = wanted[:most]
	}
	r.activate(wanted)
	return len(wanted) > 0
}

// prefers returns the value that the latest certificate favours for a column.
func (r *relaxation) prefers(j int) int8 {
	if r.certificate.Reduced(j) < 0 {
		return 1
	}
	return 0
}

// fixByReducedCost fixes, for this node, the columns that the latest certificate shows cannot move
// in a solution below the cutoff. It returns them.
func (r *relaxation) fixByReducedCost(cutoff int64) (fixed []fixing) {
	for _, j := range r.live {
		if !r.bounds[j].fixed() && !r.Columns[j].Continuous && r.certificate.BoundAway(j) >= cutoff {
			fixed = append(fixed, fixing{int32(j), r.prefers(j)})
		}
	}
	r.meter.Spend(8 * len(r.live))
	r.fix(fixed)
	return fixed
}

// killByReducedCost is fixByReducedCost at the root, where it holds for the whole search.
func (r *relaxation) killByReducedCost(cutoff int64) { r.fixGlobally(r.fixByReducedCost(cutoff)) }

func (r *relaxation) fixGlobally(fixed []fixing) {
	for _, f := range fixed {
		r.globalBounds[f.column], r.dead[f.column] = interval{f.value, f.value}, f.value == 0
	}
	r.live = slices.DeleteFunc(r.live, func(j int) bool { return r.dead[j] })
	idle := 0
	for _, j := range r.active {
		if r.dead[j] {
			idle++
		}
	}
	if idle > len(r.active)/10 {
		r.deactivate(func(j int) bool { return r.dead[j] })
	}
}

// concludeRoot records what the latest certificate, at the root, says of each column.
func (r *relaxation) concludeRoot(cutoff int64) *rootBound {
	r.certify()
	root := &rootBound{away: make([]int64, len(r.costs)), prefer: make([]int8, len(r.costs)), active: slices.Clone(r.active), start: r.warmStart()}
	for j, b := range r.globalBounds {
		if b.fixed() {
			root.away[j], root.prefer[j] = cutoff, b.lower
		} else if !r.Columns[j].Continuous {
			root.away[j], root.prefer[j] = r.certificate.BoundAway(j), r.prefers(j)
		}
	}
	r.root = root
	return root
}

// fixByRoot fixes what the root's certificate allows now that the cutoff has fallen.
func (r *relaxation) fixByRoot(cutoff int64) {
	if cutoff >= r.fixedAt {
		return
	}
	var fixed []fixing
	for _, j := range r.live {
		if r.root.away[j] >= cutoff && !r.globalBounds[j].fixed() {
			fixed = append(fixed, fixing{int32(j), r.root.prefer[j]})
		}
	}
	r.fixedAt = cutoff
	r.fix(fixed)
	r.fixGlobally(fixed)
}
