package branchcut

import (
	"cmp"
	"math"
	"slices"
)

// observation is how much the objective rose, per unit of distance, when a column was fixed.
type observation struct {
	column         int
	to             int8
	distance, gain float64
}

// history holds pseudo-costs: the mean gains seen so far.
type history struct {
	byColumn map[int]*[2]mean
	overall  [2]mean
	recent   []observation // not yet passed to the other threads
}

type mean struct{ sum, count float64 }

func (h *history) record(o observation) {
	h.recent = append(h.recent, o)
	h.learn(h.recent[len(h.recent)-1:])
}

func (h *history) learn(observations []observation) {
	if h.byColumn == nil {
		h.byColumn = map[int]*[2]mean{}
	}
	for _, o := range observations {
		if h.byColumn[o.column] == nil {
			h.byColumn[o.column] = new([2]mean)
		}
		for _, m := range []*mean{&h.byColumn[o.column][o.to], &h.overall[o.to]} {
			m.sum, m.count = m.sum+o.gain, m.count+1
		}
	}
}

// expect returns the gains expected from fixing a column to 0 and to 1, and how often the rarer was seen.
func (h *history) expect(column int, value float64) (gains [2]float64, seen float64) {
	var own [2]mean
	if known := h.byColumn[column]; known != nil {
		own = *known
	}
	for to, m := range own {
		if m.count == 0 {
			m = mean{h.overall[to].sum + 1, h.overall[to].count + 1}
		}
		gains[to] = m.sum / m.count * math.Abs(float64(to)-value)
	}
	return gains, min(own[0].count, own[1].count)
}

func score(gains [2]float64, room float64) float64 {
	floor := 1e-3 * room
	return max(gains[0], floor) * max(gains[1], floor)
}

type branchCandidate struct {
	column       int
	value, score float64
	reliable     bool
}

// chooseBranch returns a column to branch on and its value, or -1 if all are fixed. It is
// reliability branching: a column is probed until its pseudo-costs can be trusted.
func (w *worker) chooseBranch(isSolved bool, objective float64) (column int, value float64) {
	const reliableAfter, mostProbes, patience, iterations = 2, 24, 4, 15
	r, room := w.relaxation, max(float64(w.cutoff())-objective, 1)
	var candidates []branchCandidate
	if isSolved {
		point := r.point(false)
		for _, j := range point.Support {
			if x := point.Value[j]; x < 1 && !w.Columns[j].Continuous && !r.bounds[j].fixed() {
				gains, seen := w.history.expect(j, x)
				candidates = append(candidates, branchCandidate{j, x, score(gains, 1e-3*room), seen >= reliableAfter})
			}
		}
	}
	if slices.ContainsFunc(candidates, func(c branchCandidate) bool { return w.Columns[c.column].Decisive }) {
		candidates = slices.DeleteFunc(candidates, func(c branchCandidate) bool { return !w.Columns[c.column].Decisive })
	}
	if len(candidates) == 0 {
		return r.anyFreeColumn(), 0.5
	}
	slices.SortStableFunc(candidates, func(a, b branchCandidate) int { return cmp.Compare(b.score, a.score) })
	best, probes, fruitless := branchCandidate{score: -1}, 0, 0
	for _, c := range candidates {
		if !c.reliable && len(candidates) > 1 {
			if probes++; probes > mostProbes || fruitless >= patience {
				break
			}
			var gains [2]float64
			for to := range gains {
				reached := r.lp.Probe(int(r.place[c.column]), float64(to), float64(to), iterations, objective+room)
				gains[to] = min(max(reached-objective, 0), room)
				w.history.record(observation{column: c.column, to: int8(to), gain: gains[to] / math.Abs(float64(to)-c.value)})
			}
			c.score = score(gains, room)
			fruitless++
		}
		if c.score > best.score {
			best, fruitless = c, 0
		}
	}
	return best.column, best.value
}

// anyFreeColumn is the last resort, when the program's solution is whole or unknown but does not
// close the node. The dearest column that is in use settles the most.
func (r *relaxation) anyFreeColumn() int {
	best := -1
	for _, j := range r.live {
		if r.bounds[j].fixed() || r.Columns[j].Continuous {
			continue
		}
		if best < 0 || cmp.Or(cmp.Compare(r.value[j], r.value[best]), cmp.Compare(r.costs[j], r.costs[best])) > 0 {
			best = j
		}
	}
	return best
}
