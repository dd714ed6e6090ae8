package question

import (
	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/plan"
)

// AddReach adds the flags that give the size of a dig or a disaster.
func AddReach(command *cobra.Command, reach *plan.Reach) {
	command.Flags().Var(distanceFlag{&reach.Radius}, "radius", "a dig or disaster takes the links within this `DISTANCE`, such as 100km (default for digs: 25m)")
	command.Flags().Var(distanceFlag{&reach.Clear}, "clear", "its centre is more than this `DISTANCE` from every site (default for digs: 500m)")
}

// AddDown adds the flags that take things out before anything fails.
func AddDown(command *cobra.Command, links, nodes *[]string) {
	command.Flags().StringSliceVar(links, "down-links", nil, "take these `LINKS` out first, by id: a,b")
	command.Flags().StringSliceVar(nodes, "down-nodes", nil, "take these `NODES` out first, by id or name: a,b")
}

// distanceFlag leaves its distance nil unless it is given.
type distanceFlag struct{ distance **plan.Distance }

func (distanceFlag) Type() string { return "DISTANCE" }

func (f distanceFlag) String() string {
	if *f.distance == nil {
		return ""
	}
	return (*f.distance).String()
}

func (f distanceFlag) Set(text string) error {
	distance, err := plan.ParseDistance(text)
	*f.distance = &distance
	return err
}
