package plan

import (
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/network"
)

// Ring is one ring of a Rings plan. Each of its nodes needs one add-drop multiplexer on it.
type Ring struct {
	Nodes []string `json:"nodes"`
	// Demands are what it carries. Where demands may be split, an amount may be a part of one.
	Demands []Demand `json:"demands"`
}

// Load returns the sum of the ring's amounts.
func (r Ring) Load() (load network.Amount) {
	for _, demand := range r.Demands {
		load = load.Add(demand.Amount)
	}
	return load
}

// BothWays says how a demand from A to B and one from B to A become one.
type BothWays string

// The ways to merge. The empty one merges nothing.
const (
	BothWaysMax BothWays = "max" // a circuit is duplex, and as large as the larger direction
	BothWaysSum BothWays = "sum"
)

// ringDemands makes a unit demand of each link if there are no demands. It then merges each demand
// into the earliest unpaired opposite one, and leaves zero in its place.
func ringDemands(net *network.Network, merge BothWays) (*network.Network, error) {
	if len(net.Demands) > 0 && merge == "" {
		return net, nil
	}
	own := *net
	own.Demands = slices.Clone(net.Demands)
	for i := 0; i < len(net.Links) && len(net.Demands) == 0; i++ {
		own.Demands = append(own.Demands, network.Demand{Source: net.Links[i].Source, Target: net.Links[i].Target, Amount: network.NewAmount(1, 0)})
	}
	if merge == "" {
		return &own, nil
	}
	if merge != BothWaysMax && merge != BothWaysSum {
		return nil, &OptionError{"both-ways", fmt.Sprintf("must be max or sum, not %q", merge)}
	}
	unpaired := map[[2]int][]int{}
	for i, later := range own.Demands {
		forward, backward := [2]int{later.Source, later.Target}, [2]int{later.Target, later.Source}
		if len(unpaired[backward]) == 0 || forward == backward {
			unpaired[forward] = append(unpaired[forward], i)
			continue
		}
		earlier := &own.Demands[unpaired[backward][0]]
		if merge == BothWaysSum {
			earlier.Amount = earlier.Amount.Add(later.Amount)
		} else if later.Amount.Cmp(earlier.Amount) > 0 {
			earlier.Amount = later.Amount
		}
		own.Demands[i].Amount, unpaired[backward] = network.Amount{}, unpaired[backward][1:]
	}
	return &own, nil
}
