// Package geopackage reads the feature tables of a GeoPackage (OGC 12-128). In its messages a row's number stands for the line.
package geopackage

import (
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/sqlitescan"
)

// Detect takes any SQLite database, so that Parse can say what is wrong with one that is no GeoPackage.
func Detect(src *input.Source) bool { return strings.HasPrefix(src.Bytes, input.SQLiteMagic) }

// featureTable is a row of gpkg_geometry_columns.
type featureTable struct{ name, column, kind, system string }

type reader struct {
	*input.Source
	db    *sqlitescan.Database
	found layers.Map
}

// Parse reads every feature table as one map.
func Parse(src *input.Source, b *build.Builder) error {
	db, err := sqlitescan.Open(src)
	if err != nil {
		return err
	}
	if log := src.Name() + "-wal"; src.PeekBeside(log, 1) != "" {
		b.Warnf(src.At(0), "%q beside it may hold later edits, which are not read; close the program that has the file open", log)
	}
	r := reader{Source: src, db: db}
	tables, err := r.featureTables()
	if err != nil {
		return err
	}
	systems, err := r.systems(tables)
	if err != nil {
		return err
	}
	unread, err := r.attributeTables()
	if err != nil {
		return err
	}
	for _, listed := range tables {
		table := db.Table(listed.name)
		if table == nil {
			unread = append(unread, listed.name)
		} else if err := r.readLayer(table, listed, systems[listed.system]); err != nil {
			return err
		}
	}
	if len(r.found.Layers) == 0 {
		return src.At(0).Errorf("this GeoPackage has no table of features, and views are not read; export the layers that hold the sites and the cables")
	}
	if len(unread) > 0 {
		b.Warnf(src.At(0), "views and tables without geometry are not read: %s; export any that belongs to the network", input.QuoteSome(unread))
	}
	r.found.NameLayers(b)
	return r.found.Join(src, b)
}

func (r *reader) featureTables() (tables []featureTable, err error) {
	if r.db.Table("gpkg_contents") == nil {
		return nil, r.At(0).Errorf("this SQLite database is not a GeoPackage; convert it with ogr2ogr -f GPKG, or export its tables as CSV")
	}
	err = r.db.Select("gpkg_geometry_columns", []string{"table_name", "column_name", "geometry_type_name", "srs_id"}, func(row []string) {
		tables = append(tables, featureTable{row[0], row[1], row[2], row[3]})
	})
	return tables, err
}

// attributeTables leaves out the one in which QGIS keeps its styles.
func (r *reader) attributeTables() (names []string, err error) {
	err = r.db.Select("gpkg_contents", []string{"table_name", "data_type"}, func(row []string) {
		if (row[1] == "attributes" || row[1] == "aspatial") && row[0] != "layer_styles" {
			names = append(names, row[0])
		}
	})
	return names, err
}

// systems returns those that the tables use, by srs_id. One that is left undefined is taken for degrees.
func (r *reader) systems(tables []featureTable) (map[string]projection.System, error) {
	systems := map[string]projection.System{}
	for _, table := range tables {
		systems[table.system] = projection.System{}
	}
	columns := []string{"srs_id", "definition", "definition_12_063", "organization", "organization_coordsys_id"}
	err := r.db.Select("gpkg_spatial_ref_sys", columns, func(row []string) {
		if _, used := systems[row[0]]; !used {
			return
		}
		isDefinition := func(text string) bool { return strings.Contains(text, "[") && !strings.Contains(text, "\"Undefined") }
		code, _ := strconv.Atoi(row[4])
		switch {
		case isDefinition(row[1]):
			systems[row[0]] = projection.FromWKT(row[1])
		case isDefinition(row[2]):
			systems[row[0]] = projection.FromWKT(row[2])
		case code > 0 && !strings.EqualFold(row[3], "none") && !strings.EqualFold(row[3], "gdal"):
			systems[row[0]] = projection.FromCode(strings.ToUpper(row[3]), code)
		}
	})
	return systems, err
}

func (r *reader) readLayer(table *sqlitescan.Table, listed featureTable, system projection.System) error {
	place := input.Place{Path: r.Path + "[" + listed.name + "]"}
	shapeColumn := table.Index(listed.column)
	if shapeColumn < 0 {
		return place.Errorf("the table lacks its column of geometry, %.40q; export it again", listed.column)
	}
	layer := &layers.Layer{Name: listed.name}
	r.found.Layers = append(r.found.Layers, layer)
	names := layers.FieldNames(table.Columns)
	ofPoints := strings.HasSuffix(strings.ToUpper(listed.kind), "POINT")
	var fields []record.Field
	return r.db.Scan(table, func(row []sqlitescan.Value) error {
		place.Line++
		fields = fields[:0]
		for i, value := range row {
			if text := strings.TrimSpace(value.Text); text != "" && i != shapeColumn {
				fields = append(fields, record.Field{FieldName: names[i], Value: text, Line: place.Line})
			}
		}
		f := &maps.Feature{Record: record.Record{At: place, Fields: slices.Clone(fields)}}
		f.System = system
		if err := readGeometry(f, row[shapeColumn].Blob); err != nil {
			return err
		}
		if !ofPoints {
			layers.SkipIfShapeless(f)
		}
		return r.found.Add(layer, f)
	})
}
