package plan

import "github.com/backhoe/backhoe/network"

// Protection is the detail of a Protect plan.
type Protection struct {
	// Stretches divide the plan's links, in order from one end to the other.
	Stretches []Stretch `json:"stretches"`
	// DisjointCost is the least cost of k + 1 paths that share no link, if links fail and there are such.
	DisjointCost *network.Amount `json:"disjoint_cost,omitempty"`
	// NoDisjoint says that there are no such paths.
	NoDisjoint bool `json:"no_disjoint,omitempty"`
}

// Stretch is the links between two nodes that every path passes.
type Stretch struct {
	From  string         `json:"from"`
	To    string         `json:"to"`
	Cost  network.Amount `json:"cost"`
	Links []string       `json:"links"`
	// Ways are paths through the stretch, as link ids in order. Where links fail they are k + 1 that
	// share only safe links, with repeats left out; else as many as share no link. After the time limit,
	// those of a huge stretch may be missing.
	Ways [][]string `json:"ways"`
}
