package netfile

import (
	"slices"
	"strings"
)

// tableNotes is what the tables that were read had, to hold the options against.
type tableNotes struct {
	read    bool
	applied []Column
	headers []string
}

func (c Column) isFor(f *tableField) bool { return f.nameIndex(headerKey(c.Field)) >= 0 }

// indexIn prefers the exact spelling, since "Cost $" and "Cost €" have one key.
func (c Column) indexIn(headers []string) int {
	wanted := strings.TrimSpace(c.Header)
	if at := slices.IndexFunc(headers, func(header string) bool { return header != "" && strings.EqualFold(header, wanted) }); at >= 0 {
		return at
	}
	key := headerKey(wanted)
	return slices.IndexFunc(headers, func(header string) bool { return key != "" && headerKey(header) == key })
}

func (b *builder) checkTableOptions() error {
	file := place{path: b.path}
	if mark := b.options.Decimal; mark != "" && mark != "." && mark != "," {
		return file.errorf(`--decimal is %q; use "." or ","`, mark)
	}
	fields := slices.Concat(networkTable.fields, nodeTable.fields)
	for _, column := range b.options.Columns {
		if slices.ContainsFunc(fields, column.isFor) {
			continue
		}
		var known []string
		for _, f := range fields {
			known = append(known, f.names[0])
		}
		slices.Sort(known)
		return file.errorf("--column names the unknown field %q; use one of %s", column.Field, strings.Join(slices.Compact(known), ", "))
	}
	return nil
}

// checkTableOptionsUsed keeps an option from being accepted and ignored.
func (b *builder) checkTableOptionsUsed() error {
	if err := b.checkTableOptions(); err != nil {
		return err
	}
	file, notes := place{path: b.path}, &b.tables
	if !notes.read && b.options.Decimal != "" {
		return file.errorf("--decimal applies only to plain tables of links, nodes and demands, and none was read; leave it out")
	}
	for _, column := range b.options.Columns {
		switch {
		case !notes.read:
			return file.errorf("--column applies only to plain tables of links, nodes and demands, and none was read; leave it out")
		case !slices.Contains(notes.applied, column):
			return file.errorf("no table with the field %q has a column %q; give --column one of %s", column.Field, column.Header, quoteSome(notes.headers))
		}
	}
	return nil
}

// noteRead records that the table's options were applied.
func (t *table) noteRead(b *builder) {
	notes := &b.tables
	notes.read = true
	if t.matrix == nil {
		notes.applied, notes.headers = append(notes.applied, t.applied...), append(notes.headers, t.headers...)
	}
}
