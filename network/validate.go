package network

import (
	"errors"
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/exact"
)

// Validate reports the first thing that would keep a solver from using the network: no nodes,
// a missing or repeated id, a node's group with no name, an index out of range, a negative amount,
// or costs or demands whose total, counted in their smallest decimal place, passes 10^18.
func (n *Network) Validate() error {
	if n == nil || len(n.Nodes) == 0 {
		return errors.New("the network has no nodes")
	}
	if err := checkIDs("node", len(n.Nodes), func(i int) string { return n.Nodes[i].ID }); err != nil {
		return err
	}
	if err := checkIDs("link", len(n.Links), func(i int) string { return n.Links[i].ID }); err != nil {
		return err
	}
	for i := range n.Nodes {
		if slices.Contains(n.Nodes[i].Groups, "") {
			return fmt.Errorf("node %q is in a group with no name", n.Nodes[i].ID)
		}
	}
	costs := total{what: "costs", places: n.CostPlaces()}
	for i := range n.Links {
		link := &n.Links[i]
		switch {
		case !n.hasNodes(link.Source, link.Target):
			return fmt.Errorf("link %q ends at a node that does not exist", link.ID)
		case link.Cost.Sign() < 0 || link.Length.Value.Sign() < 0 || link.MaxPaths.Value < 0:
			return fmt.Errorf("link %q has a negative cost, length or path limit", link.ID)
		}
		if err := costs.add(link.Cost); err != nil {
			return err
		}
	}
	demands := total{what: "demands", places: n.DemandPlaces()}
	for i, demand := range n.Demands {
		switch {
		case !n.hasNodes(demand.Source, demand.Target):
			return fmt.Errorf("demand %d ends at a node that does not exist", i+1)
		case demand.Amount.Sign() < 0:
			return fmt.Errorf("demand %d is negative", i+1)
		}
		if err := demands.add(demand.Amount); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) hasNodes(a, b int) bool { return min(a, b) >= 0 && max(a, b) < len(n.Nodes) }

func checkIDs(what string, count int, id func(int) string) error {
	seen := make(map[string]struct{}, count)
	for i := range count {
		if id(i) == "" {
			return fmt.Errorf("%s %d has no id", what, i+1)
		}
		if seen[id(i)] = struct{}{}; len(seen) <= i {
			return fmt.Errorf("two %ss have the id %q", what, id(i))
		}
	}
	return nil
}

type total struct {
	what   string
	places int
	units  int64
}

func (t *total) add(amount Amount) error {
	units := amount.Units(t.places)
	if units > exact.MaxUnits-t.units {
		return fmt.Errorf("the %s add up to more than 18 digits; round them or use a larger unit", t.what)
	}
	t.units += units
	return nil
}
