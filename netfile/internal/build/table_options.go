package build

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// tableNotes is what the tables that were read had, to hold the options against.
type tableNotes struct {
	read    bool
	applied []vocab.ColumnChoice
	headers []string
}

// CheckTableOptions refuses a decimal mark or a column's field that no table could have.
func (b *Builder) CheckTableOptions() error {
	file := input.Place{Path: b.path}
	if mark := b.Options.Decimal; mark != "" && mark != "." && mark != "," {
		return file.Errorf(`--decimal is %q; use "." or ","`, mark)
	}
	fields := slices.Concat(vocab.NetworkTable.Fields, vocab.NodeTable.Fields)
	for _, column := range b.Options.Columns {
		if slices.ContainsFunc(fields, column.IsFor) {
			continue
		}
		var known []string
		for _, f := range fields {
			known = append(known, f.Names[0])
		}
		slices.Sort(known)
		return file.Errorf("--column names the unknown field %q; use one of %s", column.Field, strings.Join(slices.Compact(known), ", "))
	}
	return nil
}

// checkTableOptionsUsed keeps an option from being accepted and ignored.
func (b *Builder) checkTableOptionsUsed() error {
	if err := b.CheckTableOptions(); err != nil {
		return err
	}
	file, notes := input.Place{Path: b.path}, &b.tables
	if !notes.read && b.Options.Decimal != "" {
		return file.Errorf("--decimal applies only to plain tables of links, nodes and demands, and none was read; leave it out")
	}
	for _, column := range b.Options.Columns {
		switch {
		case !notes.read:
			return file.Errorf("--column applies only to plain tables of links, nodes and demands, and none was read; leave it out")
		case !slices.Contains(notes.applied, column):
			return file.Errorf("no table with the field %q has a column %q; give --column one of %s", column.Field, column.Header, input.QuoteSome(notes.headers))
		}
	}
	return nil
}

// NoteTable records that a table was read, so that an option that no table used can be refused.
func (b *Builder) NoteTable(headers []string, applied []vocab.ColumnChoice) {
	b.tables.read = true
	b.tables.headers = append(b.tables.headers, headers...)
	b.tables.applied = append(b.tables.applied, applied...)
}
