package tables

import (
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// Export is a text table that another program wrote.
type Export struct{ t *table }

// OpenExport finds a header that isKnown accepts, which may be under a title.
func OpenExport(src *input.Source, isKnown func(Export) bool) (export Export, found bool) {
	const rowsToSee = 5
	for _, g := range textGrids(src) {
		for row := range min(len(g.opening), rowsToSee) {
			export.t = g.tableAt(row, vocab.NetworkTable, build.Options{})
			if isKnown(export) {
				return export, true
			}
		}
	}
	return Export{}, false
}

// Header returns the file's spelling of the first of these keys that it has, or "".
func (e Export) Header(keys ...string) string {
	for _, key := range keys {
		if at := slices.IndexFunc(e.t.headers, func(header string) bool { return vocab.HeaderKey(header) == key }); at >= 0 {
			return e.t.headers[at]
		}
	}
	return ""
}

// Differ reports whether some row has two different values under these headers.
func (e Export) Differ(one, other string) bool {
	x, y := slices.Index(e.t.headers, one), slices.Index(e.t.headers, other)
	return e.t.anyRow(func(cells []string) bool {
		return cellAt(cells, x) != "" && cellAt(cells, y) != "" && cellAt(cells, x) != cellAt(cells, y)
	})
}

// Each passes every row to use as a link. The choices hold for the fields that Options.Columns leaves open.
func (e Export) Each(b *build.Builder, choices []vocab.ColumnChoice, use func(*record.Record) error) error {
	if err := b.CheckTableOptions(); err != nil {
		return err
	}
	options := b.Options
	options.Columns = slices.Clone(options.Columns)
	for _, choice := range choices {
		overridden := slices.ContainsFunc(b.Options.Columns, func(given vocab.ColumnChoice) bool { return vocab.HeaderKey(given.Field) == choice.Field })
		if choice.Header != "" && !overridden {
			options.Columns = append(options.Columns, choice)
		}
	}
	return e.t.tableAt(e.t.row, vocab.NetworkTable, options).each(b, "links", use)
}
