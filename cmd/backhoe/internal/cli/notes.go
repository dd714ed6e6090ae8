package cli

import (
	"fmt"
	"strings"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// asAsked returns the network that a plan is about, and notes on how it differs from the file.
func asAsked(file *network.Network, p *plan.Plan) (net *network.Network, notes []string) {
	net, err := p.Parameters.Apply(p.Problem, file)
	if err != nil { // then there would have been no plan
		return file, nil
	}
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	existing := countLinks(file, func(link *network.Link) bool { return link.Existing })
	given, unbuilt := len(file.Links), len(file.Links)-existing
	if p.Problem == plan.Rings {
		if notes = ringNotes(file, net, p); len(file.Demands) > 0 {
			return net, notes
		}
	}
	switch {
	case p.Parameters.OnlyExisting:
		note("Left out: %s not built yet.", counted(unbuilt, "link"))
		given = existing
	case existing == 0 || unbuilt == 0:
	case p.Parameters.Candidates > 0:
		note("Beware: %s not marked existing will count as built too. Add --only-existing to leave them out.", counted(unbuilt, "link"))
	case p.Problem == plan.Design:
		note("Built already, and free: %s. To choose from: %s.", counted(existing, "link"), number(unbuilt))
	default:
		note("Included: %s not built yet. Add --only-existing for today's network.", counted(unbuilt, "link"))
	}
	proposed := 0
	if p.Parameters.Candidates > 0 {
		proposed = countLinks(net, func(link *network.Link) bool { return !link.Existing })
		note("The file's links count as built. Proposed: %s, from each node to its %s.", counted(proposed, "new link"), counted(p.Parameters.Candidates, "nearest neighbour"))
		if unplaced := len(net.Nodes) - countPositioned(net); unplaced > 0 {
			note("Nothing is proposed for %s without a position.", counted(unplaced, "node"))
		}
		if p.Parameters.Fail == plan.FailGroups {
			note("Proposed links are in no group, so they never fail.")
		}
	}
	if len(p.Parameters.Safe) > 0 || p.Parameters.VulnerableIf != "" {
		note("Vulnerable: %s of %s.", number(countLinks(net, func(link *network.Link) bool { return !link.Safe })), counted(len(net.Links), "link"))
	}
	if (file.Directed || p.Parameters.Directed) && !net.Directed && p.Problem != plan.Rings {
		note("Opposite arcs are merged and direction is ignored: %s became %s.", counted(given, "arc"), counted(len(net.Links)-proposed, "link"))
	}
	return net, notes
}

func ringNotes(file, net *network.Network, p *plan.Plan) (notes []string) {
	if len(file.Demands) == 0 {
		notes = append(notes, "There are no demands, so each link counts as a demand of one unit.")
	}
	if p.Parameters.BothWays != "" {
		return append(notes, fmt.Sprintf("Opposite demands are merged, by their %s.", p.Parameters.BothWays))
	}
	seen, opposite := make(map[[2]int]bool, len(net.Demands)), 0
	for _, d := range net.Demands {
		if seen[[2]int{d.Source, d.Target}] = true; d.Source != d.Target && seen[[2]int{d.Target, d.Source}] {
			opposite++
		}
	}
	if opposite > 0 {
		notes = append(notes, fmt.Sprintf("Counted twice: %s also listed the other way. If circuits are duplex, add --both-ways max.", counted(opposite, "demand")))
	}
	return notes
}

func countPositioned(net *network.Network) (count int) {
	for _, node := range net.Nodes {
		if node.Position.Set {
			count++
		}
	}
	return count
}

func countLinks(net *network.Network, has func(*network.Link) bool) (count int) {
	for i := range net.Links {
		if has(&net.Links[i]) {
			count++
		}
	}
	return count
}

// headline names a network and gives its size.
func headline(net *network.Network) string {
	sizes := []string{counted(len(net.Nodes), "node"), counted(len(net.Links), "link")}
	if len(net.Demands) > 0 {
		sizes = append(sizes, counted(len(net.Demands), "demand"))
	}
	return net.Name + ": " + strings.Join(sizes, ", ")
}
