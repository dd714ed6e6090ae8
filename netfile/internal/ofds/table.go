package ofds

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/tables"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

var ofdsSeparator = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)\bid[" ]*([,;\t])`) })

// ofdsHead is as much of a table as may hold its header.
func ofdsHead(src *input.Source) string { return src.Text[:min(len(src.Text), 1<<16)] }

// ofdsRows returns the next row that has a value, or nil at the end.
type ofdsRows func() (cells []string, at input.Place, err error)

// tables.RowsOfCSV finds the separator next to the id, which the standard's tables start with.
func rowsOfCSV(src *input.Source) ofdsRows {
	separator := byte(',')
	if match := ofdsSeparator().FindStringSubmatch(ofdsHead(src)); match != nil {
		separator = match[1][0]
	}
	next := tables.RowsOfCSV(src, separator)
	return func() ([]string, input.Place, error) {
		cells, line, err := next()
		return cells, src.At(line), err
	}
}

func rowsOfSheet(s *input.Sheet) ofdsRows {
	row := -1
	return func() ([]string, input.Place, error) {
		for row++; row < len(s.Rows); row++ {
			if slices.ContainsFunc(s.Rows[row], func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
				return s.Rows[row], s.At(row), nil
			}
		}
		return nil, input.Place{Path: s.Path}, nil
	}
}

// mostTitleRows is how far down a header is looked for.
const mostTitleRows = 10

// header passes any title rows, and says whether the table is of "nodes", "spans" or neither.
func (next ofdsRows) header() (cells []string, kind string, err error) {
	for range mostTitleRows {
		if cells, _, err = next(); cells == nil {
			break
		}
		for _, kind := range []string{"nodes", "spans"} {
			if isHeader(cells, kind+"/0/") {
				return cells, kind, nil
			}
		}
	}
	return nil, "", err
}

// isHeader refuses the side tables, which have only an item's id and a list within the item.
func isHeader(cells []string, prefix string) bool {
	var hasID, hasOwn, hasList bool
	for _, cell := range cells {
		switch path, found := strings.CutPrefix(strings.ToLower(strings.TrimSpace(cell)), prefix); {
		case !found:
		case path == "id":
			hasID = true
		case strings.Contains(path, "/0/"):
			hasList = true
		default:
			hasOwn = true
		}
	}
	return hasID && (hasOwn || !hasList)
}

func tableKind(src *input.Source) string {
	if s := jsonscan.New(src); s.AtContainer() || !strings.Contains(ofdsHead(src), "/0/") {
		return ""
	}
	_, kind, _ := rowsOfCSV(src).header() // what cannot be split is no such table
	return kind
}

func sheetKind(s *input.Sheet) string {
	_, kind, _ := rowsOfSheet(s).header() // a sheet's rows never fail
	return kind
}

// ParseCSV reads a table of nodes or spans, and its partner in the same folder.
func ParseCSV(src *input.Source, b *build.Builder) error {
	have := tableKind(src)
	need := partnerKind(have)
	other, err := requirePartner(src, have)
	if err != nil {
		return err
	}
	if tableKind(other) != need {
		return other.At(0).Errorf(`this table has no column "%s/0/id"; use the OFDS table of %s`, need, need)
	}
	p := newPublication()
	for _, table := range []*input.Source{src, other} {
		if err := p.readTable(rowsOfCSV(table)); err != nil {
			return err
		}
	}
	if networks, err := src.Beside("networks.csv"); err == nil { // it only gives names
		p.readTitles(rowsOfCSV(networks))
	}
	return p.build(src, b)
}

// ParseWorkbook reads the sheets of nodes and spans.
func ParseWorkbook(src *input.Source, b *build.Builder) error {
	p := newPublication()
	for i := range src.Sheets {
		if err := p.readTable(rowsOfSheet(&src.Sheets[i])); err != nil {
			return err
		}
	}
	if networks := src.SheetNamed("networks"); networks != nil {
		p.readTitles(rowsOfSheet(networks))
	}
	return p.build(src, b)
}

func (p *publication) readTitles(next ofdsRows) {
	cells, _, _ := next()
	id, name := slices.Index(cells, "id"), slices.Index(cells, "name")
	for cells != nil && min(id, name) >= 0 {
		if cells, _, _ = next(); len(cells) > max(id, name) {
			p.titles[strings.TrimSpace(cells[id])] = strings.TrimSpace(cells[name])
		}
	}
}

// readTable does nothing with a table that is of neither nodes nor spans.
func (p *publication) readTable(next ofdsRows) error {
	header, kind, err := next.header()
	if kind == "" {
		return err
	}
	items := &p.nodes
	if kind == "spans" {
		items = &p.spans
	}
	columns := ofdsColumns(header, kind+"/0/")
	for {
		cells, at, err := next()
		if cells == nil {
			return err
		}
		item := ofdsItem{Record: record.Record{At: at}}
		for i, cell := range cells {
			if cell = strings.TrimSpace(cell); cell == "" {
				continue
			}
			if i >= len(columns) {
				return at.Errorf("this row has more cells than the header's %d; put quotes around text that has a comma", len(columns))
			}
			if err := item.readCell(columns[i], cell); err != nil {
				return err
			}
		}
		if err := p.keep(items, &item); err != nil {
			return err
		}
	}
}

// ofdsColumn is what a column of nodes or spans holds.
type ofdsColumn struct {
	vocab.FieldName
	role ofdsRole
}

type ofdsRole uint8

const (
	ofdsUnused ofdsRole = iota
	ofdsNetworkID
	ofdsField
	ofdsLocation
	ofdsRoute
)

func ofdsColumns(header []string, prefix string) []ofdsColumn {
	columns := make([]ofdsColumn, len(header))
	for i, cell := range header {
		path := strings.TrimSpace(cell)
		if strings.EqualFold(path, "id") {
			columns[i].role = ofdsNetworkID
			continue
		}
		if path == "fid" { // the network's row number in the GIS that exported it
			continue
		}
		if len(path) > len(prefix) && strings.EqualFold(path[:len(prefix)], prefix) {
			path = path[len(prefix):]
		}
		switch strings.TrimSuffix(strings.ToLower(path), "/coordinates") {
		case "location":
			columns[i].role = ofdsLocation
		case "route":
			columns[i].role = ofdsRoute
		default:
			if path != "" && !strings.Contains(path, "/") {
				columns[i] = ofdsColumn{vocab.NameField(path), ofdsField}
			}
		}
	}
	return columns
}

func (item *ofdsItem) readCell(column ofdsColumn, cell string) error {
	switch column.role {
	case ofdsNetworkID:
		item.network = cell
	case ofdsField:
		item.Add(column.FieldName, cell, record.Scalar, item.At.Line)
	case ofdsLocation, ofdsRoute:
		return item.ReadWKT(cell, column.role == ofdsRoute, item.At)
	}
	return nil
}

// DetectCSV knows a table of nodes or spans by its header.
func DetectCSV(src *input.Source) bool { return tableKind(src) != "" }

// DetectWorkbook looks for a sheet of nodes or spans.
func DetectWorkbook(src *input.Source) bool {
	return slices.ContainsFunc(src.Sheets, func(s input.Sheet) bool { return sheetKind(&s) != "" })
}
