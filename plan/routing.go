package plan

import "github.com/backhoe/backhoe/network"

// Routing is the detail of a Routes plan: what each path is like, and all that the paths share.
type Routing struct {
	Paths        []PathFacts `json:"paths"` // in the order of Plan.Paths
	SharedLinks  []Shared    `json:"shared_links"`
	SharedNodes  []Shared    `json:"shared_nodes"` // the two ends aside
	SharedGroups []Shared    `json:"shared_groups"`
}

// PathFacts describes a path.
type PathFacts struct {
	Nodes  []string        `json:"nodes"`
	Cost   network.Amount  `json:"cost"`
	Length *network.Amount `json:"length,omitempty"` // km, if every link has one
}

// Shared is a link, node or group that is on more paths than the parameters let it be for free.
type Shared struct {
	ID    string `json:"id"`
	Paths int    `json:"paths"`
	// Cut, for a link, separates the ends, and cannot carry all paths unless this link is shared,
	// or another that the plan does not share. It is absent where no cut explains the sharing.
	Cut *Elements `json:"cut,omitempty"`
}
