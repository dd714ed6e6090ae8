package netfile

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/sidefile"
	"github.com/backhoe/backhoe/netfile/internal/tables"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// sideFormat returns the format of a file of nodes or demands, unless it is to be read as a plain table.
func sideFormat(src *input.Source, kind *vocab.TableKind, b *build.Builder) (f format, isTable bool, err error) {
	f, err = detectFormat(src, "")
	isKnown := err == nil
	if !isKnown && src.Text == "" {
		return f, false, err
	}
	return f, !isKnown || f.plain || f.tabular && tables.Holds(src, kind, b.Options), nil
}

// parseSide reads a whole network for the sake of its nodes or demands, so its costs are not settled.
func parseSide(src *input.Source, f format, b *build.Builder) (*build.Builder, error) {
	other := build.New(src.Path, build.Options{Cost: "hops", NoSplit: true}, f.impliesNodes)
	src.CheckSize = other.CheckSize
	err := f.parse(src, other)
	src.CheckSize = b.CheckSize
	if err != nil {
		return nil, err
	}
	other.AddImpliedNodes()
	return other, nil
}

// parseWithNodes parses a network, and the file of Options.Nodes before or after it.
func parseWithNodes(src *input.Source, f format, side *input.Source, b *build.Builder) error {
	nodes, err := sideNodes(side, f, b)
	if err != nil {
		return err
	}
	switch {
	case f.impliesNodes && nodes == nil:
		err = tables.ParseNodes(side, b)
	case f.impliesNodes:
		err = nodes.Declare(b)
	case f.snaps:
		b.Sites = nodes.Sites()
	}
	if err != nil {
		return err
	}
	if err := f.parse(src, b); err != nil || f.impliesNodes {
		return err
	}
	if nodes == nil {
		return tables.ParseNodeAmendments(side, b)
	}
	return nodes.Amend(b)
}

// sideNodes returns nil for a table that can be read row by row, which spares the memory of a large one.
func sideNodes(side *input.Source, main format, b *build.Builder) (*sidefile.Nodes, error) {
	f, isTable, err := sideFormat(side, vocab.NodeTable, b)
	if f.snaps && main.snaps { // a table of WKT, whose points the map needs
		isTable = false
	}
	switch {
	case err != nil || isTable && !main.snaps:
		return nil, err
	case isTable:
		nodes := &sidefile.Nodes{IsTable: true}
		return nodes, tables.EachNode(side, b, nodes.Keep)
	case f.demandsOnly:
		return nil, side.At(0).Errorf("this file has demands and no nodes; give it with --demands")
	}
	other, err := parseSide(side, f, b)
	if err != nil {
		return nil, err
	}
	nodes := sidefile.NodesOf(other, f.snaps)
	if len(nodes.Records) == 0 {
		return nil, side.At(0).Errorf("this file, read as %s, has no nodes or points; give --nodes one that has, or add its lines with --with", f.title)
	}
	if len(other.Net.Links) == 0 { // else most are about those
		b.Repeat(other)
	}
	return nodes, nil
}

// parseDemands replaces the network's demands with those of Options.Demands.
func parseDemands(side *input.Source, b *build.Builder, nodesAreListed bool) error {
	if sidefile.DetectBareMatrix(side, len(b.Net.Nodes)) {
		return sidefile.ParseBareMatrix(side, b, nodesAreListed)
	}
	for _, f := range demandFormats {
		if f.detect(side) {
			return f.parse(side, b)
		}
	}
	f, isTable, err := sideFormat(side, vocab.DemandTable, b)
	switch {
	case err != nil:
		return err
	case isTable:
		return tables.ParseDemands(side, b)
	case f.demandsOnly:
		b.DropDemands(side.Path)
		return f.parse(side, b)
	}
	other, err := parseSide(side, f, b)
	if err != nil {
		return err
	}
	if len(other.Net.Demands) == 0 {
		return side.At(0).Errorf("this file, read as %s, has no demands; give --demands one that has, such as a table of source, target and demand", f.title)
	}
	b.Repeat(other)
	return sidefile.TakeDemands(b, other.Net, side.At(0))
}
