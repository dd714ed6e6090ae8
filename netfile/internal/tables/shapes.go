package tables

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// shapeTable is a table with a column of well-known text and no ends.
type shapeTable struct {
	*table
	geometry int
}

func isWKT(cell string) bool {
	if len(cell) > len("SRID=") && strings.EqualFold(cell[:len("SRID=")], "SRID=") {
		_, cell, _ = strings.Cut(cell, ";")
	}
	kind, _, opened := strings.Cut(cell[:min(len(cell), 32)], "(")
	switch strings.TrimRight(strings.ToUpper(kind), " ZM") {
	case "POINT", "MULTIPOINT", "LINESTRING", "MULTILINESTRING", "POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION":
		return opened
	}
	return false
}

// findShapes goes by the cells, since the column has many names. The header is the first row that is as wide.
func findShapes(g *grid, options build.Options) *shapeTable {
	for first, row := range g.opening {
		column := slices.IndexFunc(row.cells, func(cell string) bool { return isWKT(cell) && strings.Count(cell, "(") == strings.Count(cell, ")") })
		if column < 0 {
			continue
		}
		header := slices.IndexFunc(g.opening[:first], func(above openingRow) bool {
			return cellAt(above.cells, column) != "" && 2*filledCells(above.cells) > filledCells(row.cells)
		})
		if header < 0 {
			return nil
		}
		return &shapeTable{g.tableAt(header, vocab.ShapeTable, options), column}
	}
	return nil
}

// shapeTables returns a text's one table, or each of a workbook's that has geometry.
func shapeTables(src *input.Source, options build.Options) (found []*shapeTable) {
	if src.Sheets != nil {
		for _, sheet := range sortSheets(src, options).sheets {
			if t := findShapes(sheet.grid, options); t != nil {
				found = append(found, t)
			}
		}
		return found
	}
	for _, g := range textGrids(src) {
		if t := findShapes(g, options); t != nil && (found == nil || len(t.headers) > len(found[0].headers)) {
			found = []*shapeTable{t}
		}
	}
	return found
}

// DetectShapes leaves a table that names its ends to be read as links.
func DetectShapes(src *input.Source) bool {
	const opening = 1 << 16
	if src.Sheets == nil && !strings.Contains(src.Opening(opening).Text, "(") {
		return false
	}
	found := shapeTables(src, build.Options{})
	if src.Sheets != nil {
		return found != nil && !slices.ContainsFunc(sortSheets(src, build.Options{}).sheets, func(s tableSheet) bool {
			return s.findTable(vocab.NetworkTable, build.Options{}) != nil
		})
	}
	return found != nil && found[0].tableAt(found[0].row, vocab.NetworkTable, build.Options{}).missing() != nil
}

// ParseShapes reads each row as a feature of a map.
func ParseShapes(src *input.Source, b *build.Builder) error {
	if err := b.CheckTableOptions(); err != nil {
		return err
	}
	found := shapeTables(src, b.Options)
	if found == nil {
		return src.At(0).Errorf("no column under a header holds well-known text; write cells like LINESTRING (7.1 50.7, 8.7 50.1), in quotes")
	}
	var read []*table
	for _, t := range found {
		read = append(read, t.table)
		if t.has(vocab.SourceColumn) && t.claimOf(vocab.SourceColumn).strength == vocab.OptionClaim {
			b.ImplyNodes()
			defer b.AddImpliedNodes()
			return parseLinks(src, b)
		}
	}
	if src.Sheets != nil {
		sortSheets(src, b.Options).warnOfUnread(b, read...)
	}
	system, err := systemBeside(src)
	if err != nil {
		return err
	}
	j, err := maps.NewJoiner(src, b)
	if err != nil {
		return err
	}
	for _, t := range found {
		if err := t.addFeatures(b, j, system); err != nil {
			return err
		}
	}
	return j.Join()
}

// systemBeside reads the .prj file that GDAL puts beside a table.
func systemBeside(src *input.Source) (projection.System, error) {
	name := strings.TrimSuffix(src.Name(), path.Ext(src.Name()))
	prj, err := src.Beside(name + ".prj")
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return projection.System{}, nil
	case err != nil:
		return projection.System{}, err
	}
	return projection.FromWKT(prj.Text), nil
}

// parseLinks is for a table whose ends Options.Columns names, which a detector cannot know.
func parseLinks(src *input.Source, b *build.Builder) error {
	if src.Sheets != nil {
		return ParseWorkbook(src, b)
	}
	return ParseCSV(src, b)
}

// columnsOf keeps the file's own names, as a map's properties do, unless Options.Columns gives a field.
func (t *shapeTable) columnsOf(b *build.Builder) (columns []tableColumn) {
	for index, header := range t.headers {
		if header == "" || index == t.geometry {
			continue
		}
		column := tableColumn{FieldName: vocab.NameField(header), index: index}
		column.numeric = slices.Contains(b.CostKeys, column.Key)
		for _, c := range t.claims {
			if c.index != index {
				continue
			}
			column.numeric = column.numeric || c.field.Numeric
			if c.strength == vocab.OptionClaim {
				column.FieldName = vocab.NameField(c.field.Names[0])
			}
		}
		columns = append(columns, column)
	}
	return columns
}

func (t *shapeTable) addFeatures(b *build.Builder, j *maps.Joiner, system projection.System) error {
	if err := t.checkHeaders(); err != nil {
		return err
	}
	body := t.bodyOf(b, t.columnsOf(b), []int{t.geometry})
	var blank rowTally
	for rows := t.rows(); ; {
		cells, line, err := rows.next()
		if err != nil {
			return err
		}
		if cells == nil {
			break
		}
		text := t.clean(cellAt(cells, t.geometry))
		if text == "" {
			blank.add(line, cells[firstFilled(cells)])
			continue
		}
		var r record.Record
		if err := body.fill(&r, cells, line); err != nil {
			return err
		}
		r.Settled = false
		f := maps.Feature{Record: r}
		f.System = system
		if err := f.ReadWKT(text, true, r.At); err != nil {
			return err
		}
		if err := j.Add(&f); err != nil {
			return err
		}
	}
	blank.warn(b, t.path, "with no geometry skipped")
	body.warnOfRows()
	return nil
}
