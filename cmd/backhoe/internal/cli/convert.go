package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/input"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

func newConvert() *cobra.Command {
	var in input.Flags
	var groups derivedGroups
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a network as CSV, node-link JSON, GraphML, GeoJSON or KML",
		Long: `Write a network in the form that OUT's ending names: .csv, .json, .graphml, .geojson, .kml or .kmz.
Every field is kept. CSV takes up to three files: OUT.csv, OUT-nodes.csv and OUT-demands.csv.`,
		Example: "  backhoe convert links.csv network.graphml --nodes nodes.csv --demands demands.csv",
		Args:    files("IN", "OUT"),
		RunE: func(command *cobra.Command, args []string) error {
			return convert(command, &in, &groups, args[0], args[1])
		},
	}
	in.Add(command)
	groups.add(command)
	return command
}

// part is one file of a converted network.
type part struct {
	path string
	form netfile.Output
	flag string // that reads it; "" for the network itself
}

func convert(command *cobra.Command, in *input.Flags, groups *derivedGroups, from, to string) error {
	forms := map[string]netfile.Output{
		".csv": netfile.LinkTable, ".json": netfile.NodeLink, ".graphml": netfile.GraphML, ".geojson": netfile.GeoJSON,
		".kml": netfile.KML, ".kmz": netfile.KMZ,
	}
	parts := []part{{path: to, form: forms[ending(to)]}}
	if parts[0].form == "" {
		return exit.Usagef("%s must end in .csv, .json, .graphml, .geojson, .kml or .kmz", to)
	}
	if err := groups.validate(command); err != nil {
		return err
	}
	file, err := in.Read(command.Context(), from)
	if err != nil {
		return err
	}
	warn(command, file.Warnings)
	warn(command, in.Unused(file.Network))
	for _, note := range file.Network.Notes {
		command.PrintErrln("note:", display.Plain(note))
	}
	if parts[0].form == netfile.LinkTable {
		parts = tablesOf(file.Network, to)
	}
	var paths, again []string
	for _, p := range parts {
		paths, again = append(paths, p.path), append(again, p.flag+p.path)
	}
	if err := checkOutputs(paths, append(in.Paths(from), file.Paths...)); err != nil {
		return err
	}
	if err := cmp.Or(checkCompanions(paths), checkOnGlobe(paths, file.Network)); err != nil {
		return err
	}
	net, notes, err := groups.apply(command, file.Network)
	if err != nil {
		return err
	}
	for _, p := range parts {
		if err := atomicfile.Write(p.path, func(w io.Writer) error { return netfile.Write(w, net, p.form) }); err != nil {
			return err
		}
	}
	text := new(display.Page)
	text.Line(display.NameAndSize(file.Network))
	for _, note := range notes {
		text.Line(note)
	}
	text.Linef("Wrote %s.", strings.Join(paths, ", "))
	if len(parts) > 1 {
		text.Linef("Read them together: backhoe info %s", strings.Join(again, " "))
	}
	if parts[0].form == netfile.GeoJSON && !file.Network.Geographic {
		text.Line("No node is on the globe, so a map will show nothing.")
	}
	return text.Print(command.OutOrStdout())
}

// checkCompanions keeps a file that the user did not name from being lost.
func checkCompanions(paths []string) error {
	for _, path := range paths[1:] {
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s would be written too, and is there already; remove it, or choose another name than %s", path, paths[0])
		}
	}
	return nil
}

func tablesOf(net *network.Network, path string) []part {
	ending := filepath.Ext(path)
	stem := strings.TrimSuffix(path, ending)
	nodes := part{stem + "-nodes" + ending, netfile.NodeTable, "--nodes "}
	switch {
	case len(net.Demands) == 0:
		return []part{{path, netfile.LinkTable, ""}, nodes}
	case len(net.Links) == 0:
		return []part{{path, netfile.DemandTable, ""}, nodes}
	}
	return []part{{path, netfile.LinkTable, ""}, nodes, {stem + "-demands" + ending, netfile.DemandTable, "--demands "}}
}
