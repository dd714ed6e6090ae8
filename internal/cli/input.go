package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// input is the flags that say how to read the network.
type input struct{ netfile.Options }

func (in *input) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&in.Demands, "demands", "", "read demands from this `FILE`: a table of source, target, demand")
	flags.StringVar(&in.Nodes, "nodes", "", "read names and positions from this `FILE`: a table of id, name, lon, lat")
	flags.BoolVar(&in.Directed, "directed", false, "read each link as a one-way arc")
	flags.StringVar(&in.Cost, "cost", "", "take link costs from this `ATTRIBUTE`, or from length or hops")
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

// usedLinks returns the network that an undirected question is asked of, and notes on how it
// differs from the file.
func usedLinks(net *network.Network, onlyExisting bool) (used *network.Network, notes []string) {
	unbuilt := countLinks(net, func(link *network.Link) bool { return !link.Existing })
	switch {
	case onlyExisting:
		net, notes = net.OnlyExisting(), []string{fmt.Sprintf("Left out: %s not built yet.", counted(unbuilt, "link"))}
	case unbuilt > 0 && unbuilt < len(net.Links):
		notes = []string{fmt.Sprintf("Included: %s not built yet. Add --only-existing for today's network.", counted(unbuilt, "link"))}
	}
	if arcs := len(net.Links); net.Directed {
		net = net.MergeOpposite()
		notes = append(notes, fmt.Sprintf("Opposite arcs are merged and direction is ignored: %s became %s.",
			counted(arcs, "arc"), counted(len(net.Links), "link")))
	}
	return net, notes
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
