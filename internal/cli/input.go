package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// input is the flags that say how to read the network.
type input struct{ netfile.Options }

func (in *input) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&in.Demands, "demands", "", "read demands from this `FILE`: a table of source, target, demand")
	flags.StringVar(&in.Nodes, "nodes", "", "read names and positions from this `FILE`: a table of id, name, lon, lat")
	flags.BoolVar(&in.Directed, "directed", false, "read each link as a one-way arc")
	flags.StringVar(&in.Cost, "cost", "", "take link costs from this `ATTRIBUTE`, or from length or hops")
	flags.StringVar(&in.Format, "format", "", "read NETWORK as this `FORMAT`, whatever it looks like: "+strings.Join(netfile.Formats(), ", "))
	flags.Var((*columns)(&in.Columns), "column", "say which header holds a field, as in cost=Price; may be repeated")
	flags.StringVar(&in.Decimal, "decimal", "", "the decimal `MARK` of tables, . or , where their numbers leave it open")
	flags.Float64Var(&in.Snap, "snap", 0, "join the end of a GeoJSON line to a node within so many `METRES` (default 10)")
	flags.BoolVar(&in.MergeOpposite, "merge-opposite", false, "make one link of two that are listed once in each direction")
}

// columns is the flag --column.
type columns []netfile.Column

func (c *columns) Type() string { return "FIELD=HEADER" }

func (c *columns) String() string { return "" }

func (c *columns) Set(text string) error {
	field, header, _ := strings.Cut(text, "=")
	if strings.TrimSpace(field) == "" || strings.TrimSpace(header) == "" {
		return errors.New("write it like cost=Price")
	}
	*c = append(*c, netfile.Column{Field: field, Header: header})
	return nil
}

// paths returns the files that reading opens.
func (in *input) paths(network string) []string { return []string{network, in.Demands, in.Nodes} }

// read returns when ctx ends, even if the file is a pipe that nobody writes to.
func (in *input) read(ctx context.Context, path string) (*netfile.File, error) {
	var file *netfile.File
	done := make(chan error, 1)
	go func() {
		var err error
		file, err = netfile.Read(ctx, path, in.Options)
		done <- err
	}()
	select {
	case err := <-done:
		if err == nil && file.Network.Name == "" {
			file.Network.Name = filepath.Base(path)
		}
		return file, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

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

func warn(command *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		command.PrintErrln("warning:", plain(warning))
	}
}
