// Package shapefile reads Esri shapefiles, after the "ESRI Shapefile Technical Description" of 1998.
// In its messages a record's number stands for the line.
package shapefile

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/record"
)

// Detect takes any of the three binary parts, and an archive of shapefiles.
func Detect(src *input.Source) bool {
	return strings.HasPrefix(src.Bytes, input.ShapefileMagic) || len(src.MembersEnding(".shp")) > 0 ||
		src.Bytes != "" && input.Ending(src.Path) == ".dbf"
}

type reader struct {
	b     *build.Builder
	found layers.Map
}

// Parse reads every shapefile of an archive, or a loose one with those beside it that belong to it.
func Parse(src *input.Source, b *build.Builder) error {
	r := reader{b: b}
	read := r.readLoose
	if src.Members() != nil {
		read = r.readArchive
	}
	if err := read(src); err != nil {
		return err
	}
	r.found.NameLayers(b)
	return r.found.Join(src, b)
}

func (r *reader) readArchive(archive *input.Source) error {
	layers.WarnOfUnread(archive, r.b, ".shp", ".shx", ".dbf", ".prj", ".cpg", ".cst", ".xml")
	for _, name := range archive.MembersEnding(".shp") {
		shp, err := archive.Member(name)
		if err != nil {
			return err
		}
		if _, err := r.addLayer(shp, withoutEnding(name)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readLoose(shp *input.Source) error {
	if ending := input.Ending(shp.Path); ending == ".dbf" || ending == ".shx" {
		main, err := partOf(shp, ".shp")
		if err != nil {
			return err
		}
		if main == nil {
			return shp.At(0).Errorf("this is a part of a shapefile, and its .shp is not beside it; put the parts in one folder, or save the table as CSV")
		}
		shp = main
	}
	layer, err := r.addLayer(shp, withoutEnding(shp.Name()))
	if err != nil {
		return err
	}
	return r.addNeighbours(shp, layer)
}

func withoutEnding(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	return strings.TrimSuffix(name, path.Ext(name))
}

// partOf returns nil if the shapefile has no part with this ending.
func partOf(shp *input.Source, ending string) (*input.Source, error) {
	part, err := shp.BytesBeside(withoutEnding(shp.Name()) + ending)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return part, err
}

// textOf returns "" if the shapefile has no part with this ending.
func textOf(shp *input.Source, ending string) (string, error) {
	part, err := partOf(shp, ending)
	if part == nil {
		return "", err
	}
	return part.AsText()
}

func (r *reader) addLayer(shp *input.Source, name string) (*layers.Layer, error) {
	layer, err := r.readShapes(shp, name)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(layer.Features, isInNoSystem) {
		r.b.Warnf(shp.At(0), "no .prj says what the positions are; put %q beside it, or name the zip that holds both", withoutEnding(shp.Name())+".prj")
	}
	r.found.Layers = append(r.found.Layers, layer)
	return layer, r.addAttributes(shp, layer)
}

func isInNoSystem(f *maps.Feature) bool { return !f.System.Recognised() && f.System.Name() == "" }

// readShapes gives a layer one feature for each record, so far without attributes.
func (r *reader) readShapes(shp *input.Source, name string) (*layers.Layer, error) {
	definition, err := textOf(shp, ".prj")
	if err != nil {
		return nil, err
	}
	index, err := partOf(shp, ".shx")
	if err != nil {
		return nil, err
	}
	layer := &layers.Layer{Name: name}
	system := projection.FromWKT(definition)
	settled := definition != "" // else the first position tells degrees from a plane
	err = eachRecord(shp, index, func(at input.Place, content string) error {
		f, err := readFeature(at, content, system)
		if errors.Is(err, errNotDegrees) && !settled {
			system = projection.Unrecognised("")
			f, err = readFeature(at, content, system)
		}
		if err != nil {
			return err
		}
		settled = settled || len(f.Points)+len(f.Lines) > 0
		return r.found.Add(layer, f)
	})
	if errors.Is(err, errNotDegrees) && definition == "" {
		return nil, shp.At(0).Errorf("the positions are not degrees, and no .prj says what they are; put %q beside it, or name the zip that holds both", withoutEnding(shp.Name())+".prj")
	}
	return layer, err
}

func readFeature(at input.Place, content string, system projection.System) (*maps.Feature, error) {
	f := &maps.Feature{Record: record.Record{At: at}}
	f.System = system
	return f, readShape(f, content)
}

func (r *reader) addAttributes(shp *input.Source, layer *layers.Layer) error {
	dbf, err := partOf(shp, ".dbf")
	if err != nil {
		return err
	}
	if dbf == nil {
		r.b.Warnf(shp.At(0), "no .dbf is beside it, so its shapes have no names, costs or other fields; keep the parts of a shapefile in one folder")
		return nil
	}
	codePage, err := textOf(shp, ".cpg")
	if err != nil {
		return err
	}
	t, err := openTable(dbf, codePage)
	if err != nil {
		return err
	}
	if t.rows != len(layer.Features) {
		return dbf.At(0).Errorf("the table has %s for %s; export the shapefile again", words.Counted(t.rows, "row"), words.Counted(len(layer.Features), "shape"))
	}
	ofPoints := kindOf(shp.Bytes) == pointKind
	kept := layer.Features[:0]
	for row, f := range layer.Features {
		if t.isDeleted(row) {
			continue
		}
		f.Fields = t.fields(row)
		if !ofPoints {
			layers.SkipIfShapeless(f)
		}
		if err := cmp.Or(r.found.CountValues(f), dbf.Stopped()); err != nil {
			return err
		}
		kept = append(kept, f)
	}
	layer.Features = kept
	t.report(r.b, t.rows-len(kept))
	return nil
}
