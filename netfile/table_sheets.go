package netfile

import (
	"slices"
	"strconv"
	"strings"
)

func init() {
	register(format{
		name: "xlsx", title: "xlsx", evidence: resemblance, impliesNodes: true, workbook: true,
		detect: func(*source) bool { return true }, parse: parseTableWorkbook,
	})
}

var sheetKinds = map[string]*tableKind{
	"links": networkTable, "link": networkTable, "edges": networkTable, "spans": networkTable,
	"nodes": nodeTable, "node": nodeTable, "sites": nodeTable, "vertices": nodeTable,
	"demands": demandTable, "demand": demandTable, "traffic": demandTable, "trafficmatrix": demandTable, "demandmatrix": demandTable,
}

// tableSheets is the sheets of a workbook that have a value.
type tableSheets struct {
	src    *source
	sheets []tableSheet
}

type tableSheet struct {
	*grid
	name            string
	named, inferred *tableKind // by its name, else by its header; nil for none
}

func sortSheets(src *source, options Options) tableSheets {
	book := tableSheets{src: src}
	for i := range src.sheets {
		s := &src.sheets[i]
		found := tableSheet{grid: newGrid(s.path, &sheetCells{cursor: src.start(), rows: s.rows}, bySheet), name: s.name, named: sheetKinds[headerKey(s.name)]}
		if found.typed = s.typed; len(found.opening) == 0 {
			continue
		}
		if found.named == nil {
			found.inferred = inferKind(found.grid, options)
		}
		book.sheets = append(book.sheets, found)
	}
	return book
}

// inferKind leaves a matrix out, since it may as well hold distances.
func inferKind(g *grid, options Options) *tableKind {
	t := g.findTable(networkTable, options)
	switch {
	case t == nil:
		if t = g.findTable(nodeTable, options); t != nil && (len(t.claims) > 1 || t.has(nodeIDColumn) && filledCells(t.headers) == 1) {
			return nodeTable
		}
		return nil
	case t.matrix != nil:
		return nil
	case t.holdsDemands():
		return demandTable
	}
	return networkTable
}

// pick returns the one sheet of this kind, or nil. A name counts before a header.
func (book tableSheets) pick(kind *tableKind) (*grid, error) {
	for _, byName := range []bool{true, false} {
		var found *grid
		var rivals []string
		for _, s := range book.sheets {
			if byName && s.named == kind || !byName && s.inferred == kind {
				found, rivals = s.grid, append(rivals, s.name)
			}
		}
		if len(rivals) > 1 {
			return nil, book.src.at(0).errorf("the sheets %s could each hold the %s; name one of them %q, and the others something else", quoteSome(rivals), kind.what, kind.what)
		}
		if found != nil {
			return found, nil
		}
	}
	return nil, nil
}

// onlyTable is for a workbook in which pick finds nothing.
func (book tableSheets) onlyTable(b *builder, kind *tableKind) (*table, error) {
	var grids []*grid
	for i, s := range book.sheets {
		if s.named == nil {
			if s.findTable(kind, b.options) != nil {
				book.sheets[i].inferred = kind
			}
			grids = append(grids, s.grid)
		}
	}
	switch g, err := book.pick(kind); {
	case err != nil:
		return nil, err
	case g != nil:
		grids = []*grid{g}
	case grids == nil:
		return nil, book.src.at(0).errorf("the workbook has no sheet of %s; add one named %q", kind.what, kind.what)
	}
	return b.openTable(grids, kind)
}

// open returns nil if there is no sheet of this kind.
func (book tableSheets) open(b *builder, kind *tableKind) (*table, error) {
	g, err := book.pick(kind)
	if g == nil {
		return nil, err
	}
	return b.openTable([]*grid{g}, kind)
}

func (b *builder) openSideSheet(src *source, kind *tableKind) (*table, error) {
	book := sortSheets(src, b.options)
	if t, err := book.open(b, kind); t != nil || err != nil {
		return t, err
	}
	return book.onlyTable(b, kind)
}

// parseTableWorkbook leaves out the sheets that Options.Nodes and Options.Demands replace.
func parseTableWorkbook(src *source, b *builder) error {
	book := sortSheets(src, b.options)
	links, err := book.open(b, networkTable)
	if err != nil {
		return err
	}
	var nodes, demands *table
	if b.options.Demands == "" || links == nil {
		if demands, err = book.open(b, demandTable); err != nil {
			return err
		}
	}
	if links == nil && demands == nil {
		if links, err = book.onlyTable(b, networkTable); err != nil {
			return err
		}
	}
	if b.options.Nodes == "" {
		if nodes, err = book.open(b, nodeTable); err != nil {
			return err
		}
	}
	book.warnOfUnread(b, links, nodes, demands)
	if nodes != nil {
		if err := nodes.each(b, "nodes", b.addNode); err != nil {
			return err
		}
	}
	if links == nil {
		return demands.readDemands(b, (*builder).impliedNode)
	}
	b.path = links.path // the lines of links are this sheet's
	if err := links.readNetwork(b); err != nil || demands == nil {
		return err
	}
	b.addImpliedNodes()
	b.dropDemands(demands.path)
	return demands.readDemands(b, (*builder).knownNode)
}

func (book tableSheets) warnOfUnread(b *builder, read ...*table) {
	var unread []string
	for _, s := range book.sheets {
		if !slices.ContainsFunc(read, func(t *table) bool { return t != nil && t.grid == s.grid }) {
			unread = append(unread, s.name)
		}
	}
	if len(unread) > 0 {
		b.warnf(book.src.at(0), `%s not read: %s; the sheets "links", "nodes" and "demands" are, unless --nodes or --demands replaces one`,
			counted(len(unread), "sheet"), quoteSome(unread))
	}
}

// sheetCells is a rowReader for a sheet.
type sheetCells struct {
	cursor
	rows  [][]string
	read  int
	cells []string
}

func (s *sheetCells) bookmark() rowReader {
	return &sheetCells{cursor: s.cursor, rows: s.rows, read: s.read}
}

func (s *sheetCells) mostRows(int) int { return len(s.rows) - s.read }

func (s *sheetCells) next() ([]string, int, error) {
	for s.read < len(s.rows) {
		if err := s.step(); err != nil {
			return nil, 0, err
		}
		s.cells = s.cells[:0]
		for _, cell := range s.rows[s.read] {
			s.cells = append(s.cells, asTyped(strings.TrimSpace(cell)))
		}
		if s.read++; firstFilled(s.cells) >= 0 {
			return s.cells, s.read, nil
		}
	}
	return nil, 0, nil
}

// asTyped undoes the storing of a number as a float: a spreadsheet shows 15 digits, and 7.0 as 7.
func asTyped(cell string) string {
	if !strings.Contains(cell, ".") || plainNumber(cell, '.', '.') != cell {
		return cell
	}
	if cell == ".0" {
		return "0"
	}
	if len(cell) <= exactDigits+1 {
		return strings.TrimSuffix(cell, ".0")
	}
	value, err := strconv.ParseFloat(cell, 64)
	if err == nil {
		value, err = strconv.ParseFloat(strconv.FormatFloat(value, 'e', exactDigits-1, 64), 64)
	}
	if err != nil {
		return cell
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
