package netfile

import (
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"
)

func init() {
	register(format{name: ofdsName, title: ofdsTitle, evidence: signature, parse: parseOFDSCSV, detect: func(src *source) bool {
		return ofdsTableKind(src) != ""
	}})
	register(format{name: ofdsName, title: ofdsTitle, evidence: signature, workbook: true, parse: parseOFDSWorkbook, detect: func(src *source) bool {
		return slices.ContainsFunc(src.sheets, func(s sheet) bool { return ofdsSheetKind(&s) != "" })
	}})
}

var ofdsSeparator = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)\bid[" ]*([,;\t])`) })

// ofdsHead is as much of a table as may hold its header.
func ofdsHead(src *source) string { return src.text[:min(len(src.text), 1<<16)] }

// ofdsRows returns the next row that has a value, or nil at the end.
type ofdsRows func() (cells []string, at place, err error)

// ofdsRowsOfCSV finds the separator next to the id, which the standard's tables start with.
func ofdsRowsOfCSV(src *source) ofdsRows {
	rows := csvRows{cursor: src.start(), separator: ','}
	if match := ofdsSeparator().FindStringSubmatch(ofdsHead(src)); match != nil {
		rows.separator = match[1][0]
	}
	return func() ([]string, place, error) {
		cells, line, err := rows.next()
		return cells, src.at(line), err
	}
}

func ofdsRowsOfSheet(s *sheet) ofdsRows {
	row := -1
	return func() ([]string, place, error) {
		for row++; row < len(s.rows); row++ {
			if slices.ContainsFunc(s.rows[row], func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
				return s.rows[row], s.at(row), nil
			}
		}
		return nil, place{path: s.path}, nil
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
			if isOFDSHeader(cells, kind+"/0/") {
				return cells, kind, nil
			}
		}
	}
	return nil, "", err
}

// isOFDSHeader refuses the side tables, which have only an item's id and a list within the item.
func isOFDSHeader(cells []string, prefix string) bool {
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

func ofdsTableKind(src *source) string {
	if s := scanJSON(src); s.atContainer() || !strings.Contains(ofdsHead(src), "/0/") {
		return ""
	}
	_, kind, _ := ofdsRowsOfCSV(src).header() // what cannot be split is no such table
	return kind
}

func ofdsSheetKind(s *sheet) string {
	_, kind, _ := ofdsRowsOfSheet(s).header() // a sheet's rows never fail
	return kind
}

func parseOFDSCSV(src *source, b *builder) error {
	have, need := ofdsTableKind(src), "spans"
	if have == need {
		need = "nodes"
	}
	other, err := ofdsPartner(src, have, need)
	if errors.Is(err, fs.ErrNotExist) {
		return src.at(0).errorf("this table holds only the %s of an OFDS network; %s", have, partnerRemedy(have, need))
	} else if err != nil {
		return err
	}
	if ofdsTableKind(other) != need {
		return other.at(0).errorf(`this table has no column "%s/0/id"; use the OFDS table of %s`, need, need)
	}
	p := newOFDSPackage()
	for _, table := range []*source{src, other} {
		if err := p.readTable(ofdsRowsOfCSV(table)); err != nil {
			return err
		}
	}
	if networks, err := src.beside("networks.csv"); err == nil { // it only gives names
		p.readTitles(ofdsRowsOfCSV(networks))
	}
	return p.build(src, b)
}

func parseOFDSWorkbook(src *source, b *builder) error {
	p := newOFDSPackage()
	for i := range src.sheets {
		if err := p.readTable(ofdsRowsOfSheet(&src.sheets[i])); err != nil {
			return err
		}
	}
	if networks := src.sheetNamed("networks"); networks != nil {
		p.readTitles(ofdsRowsOfSheet(networks))
	}
	return p.build(src, b)
}

func (p *ofdsPackage) readTitles(next ofdsRows) {
	cells, _, _ := next()
	id, name := slices.Index(cells, "id"), slices.Index(cells, "name")
	for cells != nil && min(id, name) >= 0 {
		if cells, _, _ = next(); len(cells) > max(id, name) {
			p.titles[strings.TrimSpace(cells[id])] = strings.TrimSpace(cells[name])
		}
	}
}

// readTable does nothing with a table that is of neither nodes nor spans.
func (p *ofdsPackage) readTable(next ofdsRows) error {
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
		item := ofdsItem{record: record{at: at}}
		for i, cell := range cells {
			if cell = strings.TrimSpace(cell); cell == "" {
				continue
			}
			if i >= len(columns) {
				return at.errorf("this row has more cells than the header's %d; put quotes around text that has a comma", len(columns))
			}
			if err := item.readCell(columns[i], cell); err != nil {
				return err
			}
		}
		*items = append(*items, item)
	}
}

// ofdsColumn is what a column of nodes or spans holds.
type ofdsColumn struct {
	fieldName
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
				columns[i] = ofdsColumn{nameField(path), ofdsField}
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
		item.add(column.fieldName, cell, scalar, item.at.line)
	case ofdsLocation, ofdsRoute:
		return item.readText(cell, column.role == ofdsRoute, item.at)
	}
	return nil
}
