package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// table is a header and the rows under it.
type table struct {
	*grid
	kind    *vocab.TableKind
	row     int // of the header, in opening
	header  input.Place
	headers []string
	claims  []columnClaim // for each field, the surest comes first
	applied []vocab.ColumnChoice
	matrix  *matrixLabels // nil unless it is one
}

type columnClaim struct {
	field    *vocab.Column
	index    int
	strength vocab.Claim
}

// findTable returns the table that starts first in any of the grids, or nil. Where a header
// can be split in several ways, the split that gives the most fields counts.
func findTable(grids []*grid, kind *vocab.TableKind, options build.Options) (best *table) {
	for _, g := range grids {
		rows := len(g.opening)
		// A grid with the wrong separator has no header, so spare it the rows that cannot displace best.
		for best != nil && kind != vocab.NodeTable && rows > 0 && g.opening[rows-1].line > best.header.Line {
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
	if t.kind == vocab.NodeTable || t.header.Line == other.header.Line {
		return cmp.Or(cmp.Compare(len(t.claims), len(other.claims)), cmp.Compare(len(t.headers), len(other.headers))) > 0
	}
	return t.header.Line < other.header.Line
}

func (g *grid) findTable(kind *vocab.TableKind, options build.Options) *table {
	return g.findTableWithin(len(g.opening), kind, options)
}

func (g *grid) findTableWithin(rows int, kind *vocab.TableKind, options build.Options) (found *table) {
	for row := range rows {
		t := g.tableAt(row, kind, options)
		if kind.Matrix {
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

func (g *grid) tableAt(row int, kind *vocab.TableKind, options build.Options) *table {
	t := &table{grid: g, kind: kind, row: row, header: input.Place{Path: g.path, Line: g.opening[row].line}}
	for _, cell := range g.opening[row].cells {
		t.headers = append(t.headers, g.clean(cell))
	}
	for _, f := range kind.Fields {
		for _, column := range options.Columns {
			if !column.IsFor(f) {
				continue
			}
			if index := column.IndexIn(t.headers); index >= 0 {
				t.applied = append(t.applied, column)
				if given := (columnClaim{f, index, vocab.OptionClaim}); !slices.Contains(t.claims, given) {
					t.claims = append(t.claims, given)
				}
			}
		}
	}
	given := t.claims
	for index, header := range t.headers {
		// A column that is given as the cost keeps its own meaning too, as km does.
		if slices.ContainsFunc(given, func(c columnClaim) bool { return c.index == index && c.field != vocab.CostColumn }) {
			continue
		}
		words := vocab.SplitHeader(header)
		for _, f := range kind.Fields {
			if strength := f.ClaimBy(words); strength != vocab.NoClaim {
				t.claims = append(t.claims, columnClaim{f, index, strength})
			}
		}
	}
	if kind == vocab.NodeTable && t.missing() != nil {
		t.claimPlaceName()
	}
	rank := func(c columnClaim) int { return c.field.NameIndex(vocab.HeaderKey(t.headers[c.index])) }
	slices.SortStableFunc(t.claims, func(a, b columnClaim) int {
		return cmp.Or(cmp.Compare(b.strength, a.strength), cmp.Compare(rank(a), rank(b)))
	})
	return t
}

// claimPlaceName names nodes by their place, which is an attribute in a table that has ids or names.
func (t *table) claimPlaceName() {
	for index, header := range t.headers {
		if slices.Contains([]string{"city", "town", "location", "place", "pop"}, vocab.HeaderKey(header)) {
			t.claims = append(t.claims, columnClaim{vocab.NodeNameColumn, index, vocab.LooseClaim})
		}
	}
}

// claimOf returns the surest claim to f; if there is none, its index is -1.
func (t *table) claimOf(f *vocab.Column) columnClaim {
	for _, c := range t.claims {
		if c.field == f {
			return c
		}
	}
	return columnClaim{field: f, index: -1}
}

func (t *table) has(f *vocab.Column) bool { return t.claimOf(f).index >= 0 }

func (t *table) missing() *vocab.Column {
	for _, f := range t.kind.Required {
		if !t.has(f) && (f != vocab.NodeIDColumn || !t.has(vocab.NodeNameColumn)) {
			return f
		}
	}
	return nil
}

func (t *table) holdsDemands() bool {
	onlyLinksHave := func(c columnClaim) bool { return slices.Contains(vocab.LinkOnlyColumns, c.field) && !c.isAside() }
	return t.matrix != nil || t.has(vocab.DemandColumn) && !slices.ContainsFunc(t.claims, onlyLinksHave)
}

// mayBeData reports a row such as "node1,node2" that is as likely a link as a header.
func (t *table) mayBeData() bool {
	source, target := t.claimOf(vocab.SourceColumn), t.claimOf(vocab.TargetColumn)
	if t.kind == vocab.NodeTable || min(source.strength, target.strength) >= vocab.NameClaim && t.separator != bySpaces {
		return false
	}
	numeric := slices.ContainsFunc(t.headers, isTableNumber)
	if numeric && len(t.headers) == 3 { // as in "source sink 5"
		return true
	}
	if source.strength != vocab.LooseClaim || target.strength != vocab.LooseClaim {
		return false
	}
	if numeric || slices.ContainsFunc(t.claims, func(c columnClaim) bool { return c.field != vocab.SourceColumn && c.field != vocab.TargetColumn }) {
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
func noTableError(grids []*grid, kind *vocab.TableKind, options build.Options) error {
	var best *table
	for _, g := range grids {
		for row := range g.opening {
			t := g.tableAt(row, kind, options)
			t.claims = slices.DeleteFunc(t.claims, func(c columnClaim) bool { return c.strength == vocab.LooseClaim })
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
		return input.Place{Path: grids[0].path}.Errorf("every cell of the table is empty; check that it was saved")
	}
	var needed []string
	for _, f := range kind.Required {
		needed = append(needed, f.Names[0])
	}
	lacking := cmp.Or(best.missing(), kind.Required[0]).Names[0]
	aside := ""
	if kind == vocab.DemandTable {
		aside = " (a matrix needs the same labels on rows and columns)"
	}
	return best.header.Errorf("there is no column %q among %s; start a table of %s with a header such as %s, or use --column %s=HEADER%s",
		lacking, input.QuoteSome(best.headers), kind.What, strings.Join(needed, ","), lacking, aside)
}
