// Package tables reads links, nodes and demands from rows under a header: CSV, edge lists and the sheets of a workbook.
package tables

import (
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// ParseCSV reads a table of links, or one of demands alone.
func ParseCSV(src *input.Source, b *build.Builder) error {
	t, err := openTable(b, textGrids(src), vocab.NetworkTable)
	if err != nil {
		return err
	}
	return t.readNetwork(b)
}

func (t *table) readNetwork(b *build.Builder) error {
	if t.holdsDemands() {
		return t.readDemands(b, (*build.Builder).ImpliedNode)
	}
	return t.readLinks(b)
}

func (t *table) readLinks(b *build.Builder) error {
	if demand := t.claimOf(vocab.DemandColumn); demand.index >= 0 {
		b.Warnf(t.header, "this is a table of links, so its column %q is not read as traffic; give traffic with --demands", t.headers[demand.index])
	}
	return t.each(b, "links", b.AddLink)
}

func (t *table) readDemands(b *build.Builder, resolve build.NodeResolver) error {
	if t.matrix != nil {
		return t.readMatrix(b, resolve)
	}
	return t.each(b, "demands", func(r *record.Record) error { return b.AddDemandBy(r, resolve) })
}

// ParseDemands replaces the network's demands with those of a table.
func ParseDemands(src *input.Source, b *build.Builder) error {
	t, err := openSideTable(b, src, vocab.DemandTable)
	if err != nil {
		return err
	}
	b.DropDemands(t.path)
	return t.readDemands(b, (*build.Builder).KnownNode)
}

// ParseNodes declares the nodes of a network whose links only imply them.
func ParseNodes(src *input.Source, b *build.Builder) error { return eachNodeRow(src, b, b.AddNode) }

// ParseNodeAmendments lays a table over the nodes that the network's own file declared.
func ParseNodeAmendments(src *input.Source, b *build.Builder) error {
	return eachNodeRow(src, b, b.AmendNode)
}

func eachNodeRow(src *input.Source, b *build.Builder, use func(*record.Record) error) error {
	t, err := openSideTable(b, src, vocab.NodeTable)
	if err != nil {
		return err
	}
	if ends := t.tableAt(t.row, vocab.NetworkTable, b.Options); min(ends.claimOf(vocab.SourceColumn).strength, ends.claimOf(vocab.TargetColumn).strength) > vocab.LooseClaim {
		return t.header.Errorf("this table has a source and a target, so it is not one of nodes; give --nodes a table with a row for each node")
	}
	return t.each(b, "nodes", use)
}

func openSideTable(b *build.Builder, src *input.Source, kind *vocab.TableKind) (*table, error) {
	if src.Sheets != nil {
		return openSideSheet(b, src, kind)
	}
	grids := textGrids(src)
	if !slices.ContainsFunc(grids, (*grid).isRegular) && findTable(grids, kind, b.Options) == nil {
		grids = append(grids, wordGrid(src))
	}
	return openTable(b, grids, kind)
}

func openTable(b *build.Builder, grids []*grid, kind *vocab.TableKind) (*table, error) {
	if err := b.CheckTableOptions(); err != nil {
		return nil, err
	}
	if t := findTable(grids, kind, b.Options); t != nil {
		return t, nil
	}
	return nil, noTableError(grids, kind, b.Options)
}

// noteRead records that the table's options were applied.
func (t *table) noteRead(b *build.Builder) {
	if t.matrix != nil {
		b.NoteTable(nil, nil)
		return
	}
	b.NoteTable(t.headers, t.applied)
}
