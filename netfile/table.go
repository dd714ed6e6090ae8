package netfile

import (
	"slices"
	"strings"
)

const maxColumns = 16384 // as in a spreadsheet

// table is a header and the rows under it.
type table struct {
	rows    csvRows
	header  place
	columns []fieldName
}

// parseNetworkTable reads a table of links, or one of demands alone.
func parseNetworkTable(src *source, b *builder) error {
	t, err := openTable(src)
	if err != nil {
		return err
	}
	if err := t.require("links", sourceNames, targetNames); err != nil {
		return err
	}
	if t.has(demandNames) {
		if !slices.ContainsFunc(linkOnlyNames, t.has) {
			return t.each("demands", b.addDemandAndNodes)
		}
		b.warnf(t.header, "this is a table of links, so its column %q is not read as traffic; give traffic with --demands", demandNames[0])
	}
	b.reserveLinks(t.mostRows())
	return t.each("links", b.addLink)
}

func parseDemandTable(src *source, b *builder) error {
	t, err := openTable(src)
	if err != nil {
		return err
	}
	if err := t.require("demands", sourceNames, targetNames, demandNames); err != nil {
		return err
	}
	b.dropDemands(src.path)
	return t.each("demands", b.addDemand)
}

func parseNodeTable(src *source, b *builder) error { return eachNodeRow(src, b.addNode) }

func parseNodeAmendments(src *source, b *builder) error { return eachNodeRow(src, b.amendNode) }

func eachNodeRow(src *source, use func(*record) error) error {
	t, err := openTable(src)
	if err != nil {
		return err
	}
	if t.has(sourceNames) && t.has(targetNames) {
		return t.header.errorf("this table has a source and a target, so it is not one of nodes; give --nodes a table with a row for each node")
	}
	if err := t.require("nodes", slices.Concat(idNames, labelNames)); err != nil {
		return err
	}
	return t.each("nodes", use)
}

func openTable(src *source) (*table, error) {
	t := &table{rows: csvRows{cursor: src.start()}}
	if err := checkSeparator(src); err != nil {
		return nil, err
	}
	cells, line, err := t.rows.next()
	if err != nil {
		return nil, err
	}
	if cells == nil {
		return nil, src.at(0).errorf("every cell of the table is empty; check that it was saved")
	}
	t.header = src.at(line)
	seen := map[string]bool{}
	for _, cell := range cells {
		column := nameField(unguard(cell))
		if seen[column.key] && column.key != "" {
			return nil, t.header.errorf("there are two columns named %q; rename or remove one", column.name)
		}
		seen[column.key], t.columns = true, append(t.columns, column)
	}
	return t, nil
}

// unguard drops the apostrophe that keeps a spreadsheet from taking a cell for a formula.
func unguard(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.IndexByte("=+-@'", cell[1]) >= 0 {
		return cell[1:]
	}
	return cell
}

func checkSeparator(src *source) error {
	header := firstLine(src.text)
	start := src.start()
	start.skipSpace()
	commas := strings.Count(header, ",")
	switch {
	case strings.Count(header, ";") > commas:
		return start.here().errorf("the cells are separated by semicolons; save the table with commas, and decimal points")
	case strings.Contains(header, "\t") && commas == 0:
		return start.here().errorf("the cells are separated by tabs; save the table with commas")
	}
	return nil
}

func (t *table) has(wanted names) bool {
	return slices.ContainsFunc(t.columns, func(column fieldName) bool { return slices.Contains(wanted, column.key) })
}

func (t *table) require(what string, required ...names) error {
	for _, wanted := range required {
		if t.has(wanted) {
			continue
		}
		var found, needed []string
		for _, column := range t.columns {
			found = append(found, column.name)
		}
		for _, column := range required {
			needed = append(needed, column[0])
		}
		return t.header.errorf("there is no column %q among %s; start a table of %s with a header such as %s",
			wanted[0], quoteSome(found), what, strings.Join(needed, ","))
	}
	return nil
}

// mostRows bounds the rows that are left: each has a line and a full set of commas.
func (t *table) mostRows() int {
	rest := t.rows.rest()
	return min(strings.Count(rest, "\n")+1, strings.Count(rest, ",")/max(len(t.columns)-1, 1))
}

// each passes every row to use. A table with none is an error: with no demands,
// for one, every pair of nodes would count instead.
func (t *table) each(what string, use func(*record) error) error {
	var r record
	for count := 0; ; count++ {
		cells, line, err := t.rows.next()
		switch {
		case err != nil:
			return err
		case cells == nil && count == 0:
			return t.header.errorf("the table has a header but no %s; add a row for each", what)
		case cells == nil:
			return nil
		}
		if err := t.fill(&r, cells, line); err != nil {
			return err
		}
		if err := use(&r); err != nil {
			return err
		}
	}
}

func (t *table) fill(r *record, cells []string, line int) error {
	r.reset(t.rows.at(line))
	if len(cells) != len(t.columns) {
		remedy := "add a comma for each empty cell"
		if len(cells) > len(t.columns) {
			remedy = "write decimals with a point, and put quotes around text that has a comma"
		}
		return r.at.errorf("this row has %s and the header has %d; %s", counted(len(cells), "cell"), len(t.columns), remedy)
	}
	for i, cell := range cells {
		switch column := t.columns[i]; {
		case column.key != "":
			r.add(column, unguard(cell), scalar, line)
		case cell != "" && i > 0: // pandas and R put row numbers in a nameless first column
			return r.at.errorf("%q is in column %d, which has no name; name the column or remove the value", cell, i+1)
		}
	}
	return nil
}
