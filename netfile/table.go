package netfile

import "slices"

// parseNetworkTable reads a table of links, or one of demands alone.
func parseNetworkTable(src *source, b *builder) error {
	t, err := b.openTable(textGrids(src), networkTable)
	if err != nil {
		return err
	}
	return t.readNetwork(b)
}

func (t *table) readNetwork(b *builder) error {
	if t.holdsDemands() {
		return t.readDemands(b, (*builder).impliedNode)
	}
	return t.readLinks(b)
}

func (t *table) readLinks(b *builder) error {
	if demand := t.claimOf(demandColumn); demand.index >= 0 {
		b.warnf(t.header, "this is a table of links, so its column %q is not read as traffic; give traffic with --demands", t.headers[demand.index])
	}
	b.reserveLinks(t.rows().mostRows(len(t.headers)))
	return t.each(b, "links", b.addLink)
}

func (t *table) readDemands(b *builder, resolve nodeResolver) error {
	if t.matrix != nil {
		return t.readMatrix(b, resolve)
	}
	return t.each(b, "demands", func(r *record) error { return b.addDemandBy(r, resolve) })
}

func parseDemandTable(src *source, b *builder) error {
	t, err := b.openSideTable(src, demandTable)
	if err != nil {
		return err
	}
	b.dropDemands(t.path)
	return t.readDemands(b, (*builder).knownNode)
}

func parseNodeTable(src *source, b *builder) error { return eachNodeRow(src, b, b.addNode) }

func parseNodeAmendments(src *source, b *builder) error { return eachNodeRow(src, b, b.amendNode) }

func eachNodeRow(src *source, b *builder, use func(*record) error) error {
	t, err := b.openSideTable(src, nodeTable)
	if err != nil {
		return err
	}
	if ends := t.tableAt(t.row, networkTable, b.options); min(ends.claimOf(sourceColumn).strength, ends.claimOf(targetColumn).strength) > looseClaim {
		return t.header.errorf("this table has a source and a target, so it is not one of nodes; give --nodes a table with a row for each node")
	}
	return t.each(b, "nodes", use)
}

func (b *builder) openSideTable(src *source, kind *tableKind) (*table, error) {
	if src.sheets != nil {
		return b.openSideSheet(src, kind)
	}
	grids := textGrids(src)
	if !slices.ContainsFunc(grids, (*grid).isRegular) && findTable(grids, kind, b.options) == nil {
		grids = append(grids, wordGrid(src))
	}
	return b.openTable(grids, kind)
}

func (b *builder) openTable(grids []*grid, kind *tableKind) (*table, error) {
	if err := b.checkTableOptions(); err != nil {
		return nil, err
	}
	if t := findTable(grids, kind, b.options); t != nil {
		return t, nil
	}
	return nil, noTableError(grids, kind, b.options)
}
