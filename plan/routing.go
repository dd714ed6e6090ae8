package plan

import "github.com/backhoe/backhoe/network"

// Routing is the detail of a Routes plan: what each path is like, and all that the paths share.
type Routing struct {
	Paths        []PathFacts `json:"paths"` // in the order of Plan.Paths
	SharedLinks  []Shared    `json:"shared_links"`
	SharedNodes  []Shared    `json:"shared_nodes"` // the ends aside, unless a path passes through one
	SharedGroups []Shared    `json:"shared_groups"`
	// SharedPlaces is there if digs or disasters count. A link that fails alone is among SharedLinks.
	SharedPlaces []SharedPlace `json:"shared_places,omitzero"`
	// MostOnALink is, with Spread, the most paths on any one link. No paths have fewer, and the
	// plan's bounds hold for those that have no more.
	MostOnALink int `json:"most_on_a_link,omitempty"`
}

// SharedPlace is a dig or a disaster that takes more paths than the parameters let it for free.
type SharedPlace struct {
	Place Place `json:"place"`
	Paths int   `json:"paths"`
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
