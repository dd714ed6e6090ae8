package branchcut

import (
	"container/heap"
	"context"

	"github.com/backhoe/backhoe/internal/work"
)

// search runs the workers in turns of equal counted work. They share nothing during a turn, and all
// stand still while solutions, nodes and branching history are exchanged. So a run depends on the
// seed and the number of threads, but not on timing.
type search struct {
	Model
	Limits
	costs         []int64
	anyContinuous bool
	startCosts    []int64

	workers []*worker
	arrived chan struct{}
	turnEnd int64
	over    bool

	open   queue
	best   Solution
	proved int64
	root   *rootBound // set once the root is done
	stored int        // cuts and columns in the warm starts of open nodes
}

// Solve searches until the gap is closed or ctx ends, which it notices within a few milliseconds.
func Solve(ctx context.Context, model Model, limits Limits) Result {
	s := &search{Model: model, Limits: limits, best: model.Start, proved: model.Bound, arrived: make(chan struct{})}
	for _, column := range model.Columns {
		s.costs = append(s.costs, tamed(column.Cost, model.Start.Cost))
		s.anyContinuous = s.anyContinuous || column.Continuous
	}
	for _, column := range model.Start.Columns {
		s.startCosts = append(s.startCosts, s.costs[column])
	}
	s.open = queue{{bound: model.Bound}}
	// A worker that is told to stop may abandon a node, so nothing is read from it after that.
	for !s.over {
		s.hire(ctx)
		s.exchange()
		s.over = s.proved >= s.cutoffFor(s.best.Cost) || ctx.Err() != nil || s.Work > 0 && s.turnEnd > s.Work
		if limits.Progress != nil {
			limits.Progress(s.result())
		}
		s.takeTurn()
	}
	return s.result()
}

// tamed lowers a cost that is far above a whole solution's. The column stays useless and bounds stay
// true, while a certificate, whose grid must hold the largest cost, keeps its digits for the others.
func tamed(cost, solution int64) int64 {
	const mostTimes = 1024
	if cost/mostTimes > solution {
		return mostTimes * solution
	}
	return cost
}

// workAlone is what the first worker does before the others start: most searches end sooner than
// more threads could set themselves up. Tests lower it.
var workAlone int64 = 5_000_000

func (s *search) hire(ctx context.Context) {
	for len(s.workers) == 0 || len(s.workers) < s.Threads && s.turnEnd >= workAlone {
		w := &worker{search: s, id: len(s.workers), hiredAt: s.turnEnd, resume: make(chan struct{}), best: s.best}
		w.meter = work.NewMeter(func() bool { return w.pause(ctx) })
		s.workers = append(s.workers, w)
		go func() {
			<-w.resume
			w.run()
			s.arrived <- struct{}{}
		}()
	}
}

func (s *search) result() Result {
	result := Result{Best: s.best, Bound: min(s.proved, s.best.Cost)}
	for _, w := range s.workers {
		result.Nodes += w.nodes
	}
	return result
}

// takeTurn lets the workers run. Turns grow with the run, so that waiting is a small part of both
// short and long ones.
func (s *search) takeTurn() {
	const shortest, longest = 400_000, 20_000_000
	s.turnEnd += min(max(s.turnEnd/16, shortest), longest)
	for _, w := range s.workers {
		w.resume <- struct{}{}
	}
	for range s.workers {
		<-s.arrived
	}
}

// pause is called by the worker's meter. It waits for the next turn if this one is over.
func (w *worker) pause(ctx context.Context) bool {
	for !w.over && (w.hiredAt+w.meter.Used() >= w.turnEnd || ctx.Err() != nil) {
		w.arrived <- struct{}{}
		<-w.resume
	}
	return !w.over
}

func (s *search) exchange() {
	for _, w := range s.workers {
		if w.best.Cost < s.best.Cost {
			s.best = w.best
		}
		for _, n := range w.open {
			heap.Push(&s.open, n)
		}
		w.open = w.open[:0]
		if w.finishedRoot != nil {
			s.root = w.finishedRoot
		}
		s.stored += w.storedChange
		w.storedChange = 0
	}
	bound := s.cutoffFor(s.best.Cost)
	if len(s.open) > 0 {
		bound = min(bound, s.open[0].bound)
	}
	for _, w := range s.workers {
		if w.best = s.best; w.current != nil {
			bound = min(bound, w.current.bound)
		}
		for _, other := range s.workers {
			if other != w {
				w.history.learn(other.history.recent)
			}
		}
	}
	s.proved = max(s.proved, bound)
	s.deal()
}

// deal gives each worker about twice as many of the best nodes as it took in the last turn.
func (s *search) deal() {
	for round, dealt := 0, true; dealt; round++ {
		dealt = false
		for _, idle := range []bool{true, false} {
			for _, w := range s.workers {
				if (w.current == nil) == idle && round <= 2*w.taken && len(s.open) > 0 {
					w.open, dealt = append(w.open, s.open.pop()), true
				}
			}
		}
	}
	for _, w := range s.workers {
		w.taken, w.history.recent = 0, w.history.recent[:0]
	}
}
