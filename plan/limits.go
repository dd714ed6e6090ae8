package plan

import "github.com/backhoe/backhoe/network"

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

// OptionError reports an option that is wrong whatever the network.
type OptionError struct {
	Option string // as on the command line, without the dashes
	Reason string
}

func (e *OptionError) Error() string { return e.Option + " " + e.Reason }
