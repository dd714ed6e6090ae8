package option

import (
	"time"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Report is told how a search that minimises stands, in whole units.
type Report func(stage string, cost, bound int64)

// Reporter returns a Report that passes progress on a few times a second.
func Reporter(limits plan.Limits, places int) Report {
	last := time.Now()
	return func(stage string, cost, bound int64) {
		if limits.Progress != nil && time.Since(last) > 100*time.Millisecond {
			last = time.Now()
			limits.Progress(plan.Progress{Stage: stage, Best: new(network.NewAmount(cost, places)), Bound: network.NewAmount(bound, places)})
		}
	}
}
