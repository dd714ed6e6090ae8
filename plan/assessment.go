package plan

import "github.com/backhoe/backhoe/network"

// LongestCurve limits Assessment.Curve, whose size grows with the square of its length.
const LongestCurve = 500

// Assessment is the detail of an Assess plan. Every loss in it includes what was lost before any failure.
type Assessment struct {
	CountsPairs bool           `json:"counts_pairs"` // no demands: each pair of nodes counts 1
	Total       network.Amount `json:"total"`
	Kept        network.Amount `json:"kept"`
	// Disconnected is the traffic that has no route even with everything up.
	Disconnected network.Amount `json:"disconnected"`
	// LostToDown is the further traffic cut by the links and nodes that were taken down first.
	LostToDown network.Amount `json:"lost_to_down"`
	// Islands are the connected pieces after the plan's failures, largest first.
	Islands []Island `json:"islands"`
	// LargestLost holds up to ten of the demands that the failures and down elements cut.
	LargestLost []Demand `json:"largest_lost,omitempty"`
	// Curve has the worst case for 1, 2, … failures. It ends early where all
	// further points would repeat the last, and at LongestCurve.
	Curve []CurvePoint `json:"curve"`
	// Scenarios are the worst sets of failures, in order, when more than one was asked for.
	// In each, every failure adds to the loss.
	Scenarios []Scenario `json:"scenarios,omitempty"`
	// ScenariosProved says that no such set outside the list loses more than one inside it.
	ScenariosProved bool `json:"scenarios_proved,omitempty"`
	// WorseWithDigs, where links fail, is at most as many digs of the default size that lose more
	// than the plan. It comes of a brief search, so worse may exist, with or without it.
	WorseWithDigs *Scenario `json:"worse_with_digs,omitempty"`
}

// Island is a set of nodes that still reach one another, and no other.
type Island struct {
	Nodes []string       `json:"nodes"`
	Lost  network.Amount `json:"lost"` // traffic between this island and the others
}

// Demand is one of the network's demands; Index is its 1-based position there.
type Demand struct {
	Index  int            `json:"index"`
	Source string         `json:"source"`
	Target string         `json:"target"`
	Amount network.Amount `json:"amount"`
}

// Scenario is a set of failures and the traffic that is lost with it.
type Scenario struct {
	Lost network.Amount `json:"lost"`
	Elements
}

// CurvePoint is the worst scenario found with at most so many failures, and a bound on any such.
type CurvePoint struct {
	Failures int            `json:"failures"`
	Bound    network.Amount `json:"bound"`
	Scenario
}
