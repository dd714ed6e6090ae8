package branchcut

// heuristics accounts for the work that a worker spends on finding solutions.
type heuristics struct {
	improving, rounding int64
}

// idle uses a turn in which the worker has no node.
func (w *worker) idle() { w.offer(w.oracle.Improve(w.best)) }

// takeHeuristicsTurn runs local search if it has had less than its share. While the root is being
// solved, other threads do nothing else.
func (w *worker) takeHeuristicsTurn() {
	if w.root == nil && len(w.workers) > 1 {
		return
	}
	for 16*w.improving < w.meter.Used() && !w.meter.Stopped() {
		before := w.meter.Used()
		w.offer(w.oracle.Improve(w.best))
		w.meter.Spend(1000)
		w.improving += w.meter.Used() - before
	}
}

func (w *worker) roundingIsDue(atRoot bool) bool {
	if atRoot {
		return 5*w.rounding < w.meter.Used()
	}
	return 12*w.rounding < w.meter.Used()
}

func (w *worker) round(point Point) {
	before := w.meter.Used()
	if solution, ok := w.oracle.Round(point); ok {
		w.offer(solution)
	}
	w.rounding += w.meter.Used() - before
}
