package netfile

import (
	"cmp"
	"slices"
	"strings"
)

// table is a header and the rows under it.
type table struct {
	*grid
	kind    *tableKind
	row     int // of the header, in opening
	header  place
	headers []string
	claims  []columnClaim // for each field, the surest comes first
	applied []Column
	matrix  *matrixLabels // nil unless it is one
}

type columnClaim struct {
	field    *tableField
	index    int
	strength claim
}

// findTable returns the table that starts first in any of the grids, or nil. Where a header
// can be split in several ways, the split that gives the most fields counts.
func findTable(grids []*grid, kind *tableKind, options Options) (best *table) {
	for _, g := range grids {
		rows := len(g.opening)
		// A grid with the wrong separator has no header, so spare it the rows that cannot displace best.
		for best != nil && kind != nodeTable && rows > 0 && g.opening[rows-1].line > best.header.line {
			rows--
		}
		t := g.findTableWithin(rows, kind, options)
		if t != nil && (best == nil || t.displaces(best)) {
			best = t
		}
	}
	return best
}

func (t *table) displaces(other *table) bool {
	if t.kind == nodeTable || t.header.line == other.header.line {
		return cmp.Or(cmp.Compare(len(t.claims), len(other.claims)), cmp.Compare(len(t.headers), len(other.headers))) > 0
	}
	return t.header.line < other.header.line
}

func (g *grid) findTable(kind *tableKind, options Options) *table {
	return g.findTableWithin(len(g.opening), kind, options)
}

func (g *grid) findTableWithin(rows int, kind *tableKind, options Options) (found *table) {
	for row := range rows {
		t := g.tableAt(row, kind, options)
		if kind.matrix {
			if t.matrix = g.matrixAt(row); t.matrix != nil {
				return t
			}
		}
		switch {
		case t.missing() != nil || t.mayBeData():
		case len(t.claims) > 1:
			return t
		case found == nil: // a lone "Name" may belong to a title, so look on
			found = t
		}
	}
	return found
}

func (g *grid) tableAt(row int, kind *tableKind, options Options) *table {
	t := &table{grid: g, kind: kind, row: row, header: place{g.path, g.opening[row].line}}
	for _, cell := range g.opening[row].cells {
		t.headers = append(t.headers, g.clean(cell))
	}
	for _, f := range kind.fields {
		for _, column := range options.Columns {
			if !column.isFor(f) {
				continue
			}
			if index := column.indexIn(t.headers); index >= 0 {
				t.applied = append(t.applied, column)
				if given := (columnClaim{f, index, optionClaim}); !slices.Contains(t.claims, given) {
					t.claims = append(t.claims, given)
				}
			}
		}
	}
	given := t.claims
	for index, header := range t.headers {
		// A column that is given as the cost keeps its own meaning too, as km does.
		if slices.ContainsFunc(given, func(c columnClaim) bool { return c.index == index && c.field != costColumn }) {
			continue
		}
		words := splitHeader(header)
		for _, f := range kind.fields {
			if strength := f.claimBy(words); strength != noClaim {
				t.claims = append(t.claims, columnClaim{f, index, strength})
			}
		}
	}
	if kind == nodeTable && t.missing() != nil {
		t.claimPlaceName()
	}
	rank := func(c columnClaim) int { return c.field.nameIndex(headerKey(t.headers[c.index])) }
	slices.SortStableFunc(t.claims, func(a, b columnClaim) int {
		return cmp.Or(cmp.Compare(b.strength, a.strength), cmp.Compare(rank(a), rank(b)))
	})
	return t
}

// claimPlaceName names nodes by their place, which is an attribute in a table that has ids or names.
func (t *table) claimPlaceName() {
	for index, header := range t.headers {
		if slices.Contains([]string{"city", "town", "location", "place", "pop"}, headerKey(header)) {
			t.claims = append(t.claims, columnClaim{nodeNameColumn, index, looseClaim})
		}
	}
}

// claimOf returns the surest claim to f; if there is none, its index is -1.
func (t *table) claimOf(f *tableField) columnClaim {
	for _, c := range t.claims {
		if c.field == f {
			return c
		}
	}
	return columnClaim{field: f, index: -1}
}

func (t *table) has(f *tableField) bool { return t.claimOf(f).index >= 0 }

func (t *table) missing() *tableField {
	for _, f := range t.kind.required {
		if !t.has(f) && (f != nodeIDColumn || !t.has(nodeNameColumn)) {
			return f
		}
	}
	return nil
}

func (t *table) holdsDemands() bool {
	return t.matrix != nil || t.has(demandColumn) && !slices.ContainsFunc(linkOnlyColumns, t.has)
}

// mayBeData reports a row such as "node1,node2" that is as likely a link as a header.
func (t *table) mayBeData() bool {
	source, target := t.claimOf(sourceColumn), t.claimOf(targetColumn)
	if t.kind == nodeTable || min(source.strength, target.strength) >= nameClaim && t.separator != bySpaces {
		return false
	}
	numeric := slices.ContainsFunc(t.headers, isTableNumber)
	if numeric && len(t.headers) == 3 { // as in "source sink 5"
		return true
	}
	if source.strength != looseClaim || target.strength != looseClaim {
		return false
	}
	if numeric || slices.ContainsFunc(t.claims, func(c columnClaim) bool { return c.field != sourceColumn && c.field != targetColumn }) {
		return numeric
	}
	ends := []string{t.headers[source.index], t.headers[target.index]}
	return strings.EqualFold(ends[0], "a") ||
		t.row > 0 && filledCells(t.opening[t.row-1].cells) >= filledCells(t.headers) ||
		t.anyRow(func(cells []string) bool {
			return slices.Contains(ends, cellAt(cells, source.index)) || slices.Contains(ends, cellAt(cells, target.index))
		})
}

func (t *table) rows() rowReader { return t.opening[t.row].below.bookmark() }

// anyRow looks ahead. It leaves an error for the reading of the rows to report.
func (t *table) anyRow(matches func(cells []string) bool) bool {
	for rows := t.rows(); ; {
		cells, _, err := rows.next()
		if err != nil || cells == nil {
			return false
		}
		if matches(cells) {
			return true
		}
	}
}

// noTableError blames the row that is most like a header.
func noTableError(grids []*grid, kind *tableKind, options Options) error {
	var best *table
	for _, g := range grids {
		for row := range g.opening {
			t := g.tableAt(row, kind, options)
			t.claims = slices.DeleteFunc(t.claims, func(c columnClaim) bool { return c.strength == looseClaim })
			if best == nil || cmp.Or(cmp.Compare(len(t.claims), len(best.claims)), cmp.Compare(filledCells(t.headers), filledCells(best.headers))) > 0 {
				best = t
			}
		}
		if best == nil && g.err != nil {
			return g.err
		}
		if best == nil && g.separator != bySheet {
			break
		}
	}
	if best == nil {
		return place{path: grids[0].path}.errorf("every cell of the table is empty; check that it was saved")
	}
	var needed []string
	for _, f := range kind.required {
		needed = append(needed, f.names[0])
	}
	lacking := cmp.Or(best.missing(), kind.required[0]).names[0]
	aside := ""
	if kind == demandTable {
		aside = " (a matrix needs the same labels on rows and columns)"
	}
	return best.header.errorf("there is no column %q among %s; start a table of %s with a header such as %s, or use --column %s=HEADER%s",
		lacking, quoteSome(best.headers), kind.what, strings.Join(needed, ","), lacking, aside)
}
