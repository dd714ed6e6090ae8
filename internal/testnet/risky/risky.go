// Package risky makes small questions in which sets of links and nodes fail, for tests against exhaustive search.
package risky

import (
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Kinds are those whose risks are sets.
var Kinds = []plan.FailureKind{
	plan.FailGroups, "links,nodes", "links,groups", "nodes,groups", "links,nodes,groups", plan.FailDigs, plan.FailDisasters,
}

// Furnish puts some nodes in groups, and lays the network on a plane or across the antimeridian.
// It returns a size for the kind of failure.
func Furnish(random testnet.Source, net *network.Network, kind plan.FailureKind) (reach plan.Reach) {
	net.Geographic = random.OneIn(2)
	point := func() network.Point {
		p := network.Point{X: 10 * random.Float64(), Y: 10 * random.Float64()}
		if !net.Geographic {
			return p
		}
		p.X += 175
		p.Y += 50
		if p.X > 180 {
			p.X -= 360
		}
		return p
	}
	rarity := random.Between(1, 4)
	for v := range net.Nodes {
		net.Nodes[v].Position = network.Some(point())
		for range 2 {
			if random.OneIn(rarity) {
				net.Nodes[v].Groups = append(net.Nodes[v].Groups, fmt.Sprint("g", random.IntN(12)))
			}
		}
	}
	for i := range net.Links {
		if link := &net.Links[i]; !random.OneIn(4) {
			link.Route = []network.Point{net.Nodes[link.Source].Position.Value, point(), net.Nodes[link.Target].Position.Value}
		}
	}
	if !risk.HasPlaces(kind) {
		return reach
	}
	distance := func(units float64) *plan.Distance {
		if net.Geographic {
			return &plan.Distance{Value: 90_000 * units, InMetres: true}
		}
		return &plan.Distance{Value: units}
	}
	reach.Radius = distance(0.02 + 0.3*random.Float64())
	if kind == plan.FailDigs || !random.OneIn(5) {
		reach.Clear = distance(0.5 + 3*random.Float64())
	}
	return reach
}

// Down picks a link and a node to take out, now and then. The node is none of the first so many.
// It returns the network without their links too.
func Down(random testnet.Source, net *network.Network, kept int) (links, nodes []string, rest *network.Network) {
	rest = new(*net)
	rest.Links = slices.Clone(net.Links)
	if i := random.IntN(len(net.Links)); random.OneIn(4) {
		links = []string{net.Links[i].ID}
		rest.Links = slices.Delete(rest.Links, i, i+1)
	}
	if v := random.IntN(len(net.Nodes)); v >= kept && random.OneIn(3) {
		nodes = []string{net.Nodes[v].ID}
		rest.Links = slices.DeleteFunc(rest.Links, func(link network.Link) bool { return link.Source == v || link.Target == v })
	}
	return links, nodes, rest
}

// Scenarios lists what at most k risks can take down together. It returns nil if the network has no such risks.
func Scenarios(t *testing.T, net *network.Network, kind plan.FailureKind, reach plan.Reach, k int, spared ...int) []testnet.Scenario {
	t.Helper()
	risks, err := risk.New(t.Context(), net, kind, reach, spared...)
	if err != nil {
		return nil
	}
	all := []testnet.Scenario{{}}
	listed := map[testnet.Scenario]bool{{}: true}
	for range k {
		for _, before := range all {
			for i := range risks.Len() {
				after := with(before, risks.At(i))
				if !listed[after] {
					listed[after] = true
					all = append(all, after)
				}
			}
		}
	}
	return all
}

// Cheapest returns the least cost of links that, with the existing ones, keep the terminals that are up
// connected in every scenario. It returns nil if none do.
func Cheapest(net *network.Network, terminals []int, scenarios []testnet.Scenario) *network.Amount {
	var wanted, existing uint64
	for _, t := range terminals {
		wanted |= 1 << t
	}
	for i := range net.Links {
		if net.Links[i].Existing {
			existing |= 1 << i
		}
	}
	return testnet.CheapestLinks(net, existing, func(built uint64) bool {
		return !slices.ContainsFunc(scenarios, func(s testnet.Scenario) bool {
			up := wanted &^ s.Nodes
			return up != 0 && testnet.Reach(net, built&^s.Links, bits.TrailingZeros64(up))&up != up
		})
	})
}

func with(s testnet.Scenario, r risk.Risk) testnet.Scenario {
	for _, link := range r.Links {
		s.Links |= 1 << link
	}
	for _, node := range r.Nodes {
		s.Nodes |= 1 << node
	}
	return s
}
