package assess

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const assistPeriod = 10 * time.Millisecond

// assistant keeps the answer useful when the search is too long to finish: it improves the worst
// sets by local search and the bounds by routing. Workers run it in turns, so it needs no thread,
// and a search that ends quickly never pays for it.
type assistant struct {
	due atomic.Bool

	mu       sync.Mutex
	started  time.Time
	improver *improver
	balancer *balancer
	// The time that each has had:
	improving, balancing time.Duration
}

func newAssistant(ctx context.Context, c *curve) *assistant {
	halted := func() bool { return ctx.Err() != nil }
	return &assistant{started: time.Now(), improver: &improver{curve: c, halted: halted}, balancer: &balancer{curve: c}}
}

// schedule asks for a turn if the assistant has had less than its share, which grows as the search
// looks less likely to finish.
func (a *assistant) schedule() {
	if !a.mu.TryLock() {
		return
	}
	defer a.mu.Unlock()
	const headStart, patience = 50 * time.Millisecond, 3 * time.Second
	elapsed := time.Since(a.started)
	share := (elapsed-headStart)/5 + max(0, elapsed-patience)/4
	a.due.Store(a.improving+a.balancing < share)
}

func (a *assistant) takeTurn() {
	if !a.due.CompareAndSwap(true, false) {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	spent, step := &a.improving, func() { a.improver.step(lastRank) }
	if a.balancing < a.improving && !a.balancer.finished() {
		spent, step = &a.balancing, a.balancer.step
	}
	start := time.Now()
	for time.Since(start) < assistPeriod {
		step()
	}
	*spent += time.Since(start)
}
