// Package work counts effort instead of time, so that limits and turns repeat from run to run.
package work

import "context"

// checkEvery is about a tenth of a millisecond.
const checkEvery = 100_000

// Meter counts one goroutine's work, in units of about a nanosecond, and tells it when to stop.
type Meter struct {
	used, nextCheck int64
	stopped         bool
	goOn            func() bool
}

// NewMeter returns a meter that calls goOn now and then, and stops for good when that is false.
func NewMeter(goOn func() bool) *Meter { return &Meter{goOn: goOn} }

// Until returns a meter that stops when ctx ends.
func Until(ctx context.Context) *Meter { return NewMeter(func() bool { return ctx.Err() == nil }) }

// Spend counts work and reports whether more may be done.
func (m *Meter) Spend(units int) bool {
	if m.used += int64(units); m.used >= m.nextCheck && !m.stopped {
		m.nextCheck = m.used + checkEvery
		m.stopped = !m.goOn()
	}
	return !m.stopped
}

// Used returns the work counted so far.
func (m *Meter) Used() int64 { return m.used }

// Stopped reports whether Spend has said to stop.
func (m *Meter) Stopped() bool { return m.stopped }

// WithGrace returns a meter for finishing up, which stops only after m has and so much is spent.
func (m *Meter) WithGrace(units int64) *Meter {
	grace := new(Meter)
	grace.goOn = func() bool { return m.Spend(checkEvery) || grace.used < units }
	return grace
}
