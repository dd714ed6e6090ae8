package option

import (
	"fmt"
	"time"

	"github.com/backhoe/backhoe/internal/branchcut"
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

// Search returns the limits for branch and cut, which will tell report how it stands.
func Search(limits plan.Limits, report Report) branchcut.Limits {
	return branchcut.Limits{
		Gap: limits.Gap, Threads: Workers(limits), Seed: limits.Seed,
		Progress: func(r branchcut.Result) { report(fmt.Sprintf("subproblem %d", r.Nodes), r.Best.Cost, r.Bound) },
	}
}
