package plan

import (
	"fmt"
	"runtime"

	"github.com/backhoe/backhoe/network"
)

const maxThreads = 1024

// Limits steers a search. The time limit is the context's deadline: when the context ends,
// a solver returns the best plan so far with a true bound, and no error.
type Limits struct {
	Gap     float64 // a plan within this fraction of its bound is good enough
	Threads int     // 0 uses every core
	Seed    uint64
	// Progress, if set, is called a few times a second, from one goroutine at a time.
	Progress func(Progress)
}

// Progress is the state of a running search.
type Progress struct {
	Stage string          // what the solver is doing, in words
	Best  *network.Amount // nil until there is a plan
	Bound network.Amount
}

// Validate returns an *OptionError if a limit is out of range.
func (l Limits) Validate() error {
	switch {
	case !(l.Gap >= 0 && l.Gap < 1):
		return &OptionError{"gap", fmt.Sprintf("must be a fraction from 0 to below 1, such as 0.05, not %v", l.Gap)}
	case l.Threads < 0 || l.Threads > maxThreads:
		return &OptionError{"threads", fmt.Sprintf("must be from 0 (every core) to %d, not %d", maxThreads, l.Threads)}
	}
	return nil
}

// Workers returns the number of threads to use.
func (l Limits) Workers() int {
	if l.Threads > 0 {
		return l.Threads
	}
	return runtime.GOMAXPROCS(0)
}

// OptionError reports an option that is wrong whatever the network.
type OptionError struct {
	Option string // as on the command line, without the dashes
	Reason string
}

func (e *OptionError) Error() string { return e.Option + " " + e.Reason }
