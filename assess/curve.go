package assess

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/backhoe/backhoe/plan"
)

// curve is what is known so far for each number of failures. Every method fills it in, and the
// plan is read from it whenever they stop.
type curve struct {
	*instance
	levels  []level // by number of failures, up to as many as can fail
	ceiling int64   // the loss when everything fails
	listed  bool    // the top level's ranking is proved complete
	working atomic.Int64
}

type level struct {
	ranking
	// limit bounds the loss at this level and, unlike proved, does not depend on timing.
	limit  int64
	proved atomic.Int64 // the best upper bound known
}

func newCurve(in *instance) *curve {
	failable, o := in.failable(), newOutage(in)
	o.become(failable)
	c := &curve{instance: in, ceiling: o.lost, levels: make([]level, 1+min(in.options.Failures, len(failable)))}
	for i := range c.levels {
		l := &c.levels[i]
		l.size, l.floor = 1, 1
		if i > 0 {
			l.limit = c.ceiling
		}
		l.proved.Store(l.limit)
	}
	c.levels[c.top()].size = in.options.Top
	return c
}

func (c *curve) top() int { return len(c.levels) - 1 }

// prove records that so many failures cannot lose more than bound.
func (c *curve) prove(failures int, bound int64) {
	proved := &c.levels[failures].proved
	for old := proved.Load(); bound < old && !proved.CompareAndSwap(old, bound); {
		old = proved.Load()
	}
}

// worst returns the worst set known with at most so many failures; of equals, the lowest level's.
func (c *curve) worst(failures int) record {
	var worst record
	for i := range failures + 1 {
		if r := c.levels[i].worst(); r.lost > worst.lost {
			worst = r
		}
	}
	return worst
}

// bound returns the best upper bound known for so many failures.
func (c *curve) bound(failures int) int64 {
	bound := c.ceiling
	for i := failures; i < len(c.levels); i++ {
		bound = min(bound, c.levels[i].proved.Load())
	}
	return bound
}

// report calls listen with the top level's state until stop is called.
func (c *curve) report(listen func(plan.Progress)) (stop func()) {
	if listen == nil {
		return func() {}
	}
	return every(100*time.Millisecond, func() {
		listen(plan.Progress{
			Stage: fmt.Sprintf("k = %d of %d", c.working.Load(), c.top()),
			Best:  new(c.loss(c.worst(c.top()).lost)),
			Bound: c.loss(c.bound(c.top())),
		})
	})
}

// every calls tick periodically on another goroutine. After stop returns, it is called no more.
func every(period time.Duration, tick func()) (stop func()) {
	var running sync.WaitGroup
	ticker, done := time.NewTicker(period), make(chan struct{})
	running.Go(func() {
		for {
			select {
			case <-ticker.C:
				tick()
			case <-done:
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		running.Wait()
	}
}
