package assess

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/plan"
)

// search is a depth-first branch and bound over sets of failures, shared by several workers.
// A worker hands a branch to another whenever one is idle.
type search struct {
	*curve
	idle      chan *worker
	busy      sync.WaitGroup
	assistant *assistant
	bondBatch int // how many bonds a node keeps in memory at once

	// For the current run:
	level    *level
	frontier *frontier
	halted   *atomic.Bool
}

// worker is one thread's position in the tree, and its scratch memory.
type worker struct {
	*search
	state    *outage
	spared   []bool // per element: immune, or ruled out by the branches that lead here
	excluded *exclusion
	place    rank
	branch   *rootBranch

	trial  *outage
	single singleFailures
	router router
	space  cutSpace
	finder bondFinder
}

func newSearch(ctx context.Context, c *curve) *search {
	s := &search{curve: c, idle: make(chan *worker, option.Workers(c.options.Limits)), assistant: newAssistant(ctx, c), bondBatch: 1 << 17}
	for range cap(s.idle) {
		s.idle <- &worker{search: s}
	}
	return s
}

// run searches the sets that add at most budget elements to start, and reports whether it finished.
func (s *search) run(ctx context.Context, l *level, start []int, budget int, place rank, open *frontier) bool {
	halted := new(atomic.Bool)
	s.level, s.frontier, s.halted = l, open, halted
	defer context.AfterFunc(ctx, func() { halted.Store(true) })()
	w := <-s.idle
	w.moveTo(start, s.immune, place)
	w.excluded, w.branch = nil, nil
	if w.explore(budget); !halted.Load() {
		open.close()
	}
	s.idle <- w
	s.busy.Wait()
	return !halted.Load()
}

func (w *worker) moveTo(failed []int, spared []bool, place rank) {
	w.allocate()
	w.state.keep(0)
	w.state.fail(failed...)
	w.spared, w.place = append(w.spared[:0], spared...), append(w.place[:0], place...)
}

// allocate waits until a worker is first needed: small searches never use most of them.
func (w *worker) allocate() {
	if w.state == nil {
		w.state, w.trial = newOutage(w.instance), newOutage(w.instance)
	}
}

// recruit returns an idle worker, or nil. The caller puts it back.
func (s *search) recruit() *worker {
	select {
	case w := <-s.idle:
		return w
	default:
		return nil
	}
}

// stopped reports whether the run must end. It is also where a worker gives the assistant its turn.
func (w *worker) stopped() bool {
	if w.assistant.due.Load() {
		w.assistant.takeTurn()
	}
	return w.halted.Load()
}

// need returns how much more than lost a set at or below place must lose to matter.
// It reports false if none can.
func (s *search) need(place rank, lost int64) (int64, bool) {
	entry := s.level.entry(place)
	return max(1, entry-lost), entry <= s.level.limit && lost < s.ceiling
}

// explore searches the sets that add at most budget elements to the worker's state.
func (w *worker) explore(budget int) {
	if w.stopped() {
		return
	}
	w.state.measure()
	if w.state.lost >= w.level.entry(w.place) {
		w.trial.become(w.state.failed)
		w.trial.submit(&w.level.ranking, w.place)
	}
	need, possible := w.need(w.place, w.state.lost)
	switch {
	case !possible:
	case budget == 1:
		w.tryLastFailure(need)
	case w.options.Fail == plan.FailLinks:
		w.branchOnBonds(budget, need)
	default:
		w.branchOnElements(budget)
	}
}

// descend explores the branch with this index, in which the elements fail too and budget remains.
// No set in it, or in a later branch of the same node, may lose more than bound.
func (w *worker) descend(index int, elements []int, budget int, bound int64) {
	atRoot, depth := len(w.place) == 1, len(w.state.failed)
	if atRoot {
		w.branch = w.frontier.open(bound)
	}
	w.place = append(w.place, index)
	w.state.fail(elements...)
	if !w.delegate(budget) {
		w.explore(budget)
	}
	w.state.keep(depth)
	w.place = w.place[:len(w.place)-1]
	if atRoot {
		w.leaveBranch()
	}
}

func (w *worker) delegate(budget int) bool {
	const smallestWorthMoving = 2000 // edges; a last failure is one pass over the graph
	if budget == 1 && len(w.graph.Edges) < smallestWorthMoving {
		return false
	}
	helper := w.recruit()
	if helper == nil {
		return false
	}
	helper.moveTo(w.state.failed, w.spared, w.place)
	helper.excluded, helper.branch = w.excluded, w.branch
	w.frontier.hold(w.branch, 1)
	w.busy.Go(func() {
		helper.explore(budget)
		helper.leaveBranch()
		helper.idle <- helper
	})
	return true
}

// leaveBranch keeps the branch open if the run was halted, so that its bound still counts.
func (w *worker) leaveBranch() {
	if !w.halted.Load() {
		w.frontier.hold(w.branch, -1)
	}
}

// nextPlace returns the place of a branch of the current node, valid until the worker moves.
func (w *worker) nextPlace(index int) rank {
	w.place = slices.Grow(w.place, 1)
	return append(w.place, index)
}

func (w *worker) tryLastFailure(need int64) {
	for i, candidate := range w.single.list(w.state, w.spared, need) {
		place := w.nextPlace(i)
		if need, _ = w.need(place, w.state.lost); candidate.most < need || w.stopped() {
			return
		}
		w.trial.become(w.state.failed, []int{candidate.element})
		w.trial.submit(&w.level.ranking, place)
	}
}
