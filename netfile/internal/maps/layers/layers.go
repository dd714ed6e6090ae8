// Package layers gathers the features of a map that comes in layers, as KML, shapefiles and GeoPackages do.
// Each layer was drawn by itself, so ids may clash, and some features are leftovers of editing.
package layers

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// A compressed or binary file can hold a feature or a value in a byte or two, and memory cannot.
const (
	maxFeatures   = 6_000_000
	maxProperties = 50_000_000
)

// Layer is the features of one folder, file or table.
type Layer struct {
	Name     string
	Features []*maps.Feature
}

// Map is layers on their way to a Joiner.
type Map struct {
	Layers []*Layer

	features, values, vertices int
}

// Add counts a feature against the limits, since it is held until then, and puts it in a layer.
func (m *Map) Add(layer *Layer, f *maps.Feature) error {
	m.features++
	m.vertices += len(f.Points)
	for _, line := range f.Lines {
		m.vertices += len(line)
	}
	switch {
	case m.features > maxFeatures:
		return tooMany(f.At, maxFeatures, "features")
	case m.vertices > maps.MaxVertices():
		return tooMany(f.At, maps.MaxVertices(), "vertices")
	}
	layer.Features = append(layer.Features, f)
	return m.CountValues(f)
}

// CountValues is for fields that a feature was given after it was added.
func (m *Map) CountValues(f *maps.Feature) error {
	m.values += len(f.Fields)
	if m.values > maxProperties {
		return tooMany(f.At, maxProperties, "properties")
	}
	const featureBytes, valueBytes = 800, 40 // what joining will take
	return f.At.CheckMemory(int64(m.features)*featureBytes + int64(m.values)*valueBytes)
}

func tooMany(at input.Place, limit int, what string) error {
	return at.Errorf("this map has more than the limit of %s %s; export only the layers, fields and area that are needed", words.Number(limit), what)
}

// AddLine skips a line of one position, which a stray click leaves, where Geometry.AddLine refuses it.
func AddLine(f *maps.Feature, points []network.Point) error {
	if len(points) == 1 {
		f.Unused = "line of one position"
		return nil
	}
	return f.AddLine(points, f.At)
}

// SkipIfShapeless keeps a feature with no geometry from passing for a site. One that names two ends is still a link.
func SkipIfShapeless(f *maps.Feature) {
	has := func(column *vocab.Column) bool {
		return slices.ContainsFunc(f.Fields, func(field record.Field) bool {
			return column.ClaimBy(vocab.SplitHeader(field.Name)) >= vocab.SynonymClaim
		})
	}
	if len(f.Points)+len(f.Lines) == 0 && (!has(vocab.SourceColumn) || !has(vocab.TargetColumn)) {
		f.Unused = cmp.Or(f.Unused, "null")
	}
}

// FieldNames tells a table's columns apart where their names differ only in case, or were cut to the same letters.
func FieldNames(columns []string) []vocab.FieldName {
	names := make([]vocab.FieldName, len(columns))
	uses := map[string]int{}
	for i, column := range columns {
		name := vocab.NameField(column)
		uses[name.Key]++
		if count := uses[name.Key]; count > 1 {
			name = vocab.NameField(name.Name + "_" + strconv.Itoa(count))
		}
		names[i] = name
	}
	return names
}

// NameLayers says which layers were read and, where there are several of lines, gives each line its layer's name.
func (m *Map) NameLayers(b *build.Builder) {
	var names []string
	var ofLines []*Layer
	for _, layer := range m.Layers {
		names = append(names, layer.Name)
		if slices.ContainsFunc(layer.Features, isLine) {
			ofLines = append(ofLines, layer)
		}
	}
	if len(names) > 1 {
		b.Notef("Read %s as one map: %s.", words.Counted(len(names), "layer"), input.QuoteSome(names))
	}
	if len(ofLines) < 2 {
		return
	}
	for _, layer := range ofLines {
		for _, f := range layer.Features {
			if !f.Has(vocab.Names{"layer"}) {
				f.AddKnown("layer", layer.Name)
			}
		}
	}
}

func isLine(f *maps.Feature) bool { return len(f.Lines) > 0 }

// Join passes every feature to the builder.
func (m *Map) Join(src *input.Source, b *build.Builder) error {
	j, err := maps.NewJoiner(src, b)
	if err != nil {
		return err
	}
	m.dropRepeatedSiteIDs(b)
	m.qualifyLineIDs(b)
	for _, layer := range m.Layers {
		for i, f := range layer.Features {
			if err := cmp.Or(j.Step(), j.Add(f)); err != nil {
				return err
			}
			layer.Features[i] = nil // the Joiner has what it needs
		}
	}
	return j.Join()
}

// eachID visits the features of one kind that have an id.
func (m *Map) eachID(ofKind func(*maps.Feature) bool, visit func(*Layer, *maps.Feature, *record.Field)) {
	for _, layer := range m.Layers {
		for _, f := range layer.Features {
			if id := f.Find(vocab.ID[0]); id != nil && id.Value != "" && ofKind(f) {
				visit(layer, f, id)
			}
		}
	}
}

// dropRepeatedSiteIDs is for layers that each count from 1, and for the id of 0 that a GIS gives every new point.
func (m *Map) dropRepeatedSiteIDs(b *build.Builder) {
	isSite := func(f *maps.Feature) bool { return len(f.Points) > 0 }
	uses := map[string]int{}
	m.eachID(isSite, func(_ *Layer, _ *maps.Feature, id *record.Field) { uses[id.Value]++ })
	var repeats build.Occurrences
	m.eachID(isSite, func(_ *Layer, f *maps.Feature, id *record.Field) {
		if uses[id.Value] > 1 {
			repeats.Note(f.At, id.Value)
			id.FieldName = vocab.NameField(vocab.AttributePrefix + id.Name)
		}
	})
	repeats.Warn(b, "point", "%s share ids (%s), so each goes by its name or a made-up id; give each an id of its own")
}

// qualifyLineIDs keeps lines of different layers from passing for parts of one cable.
func (m *Map) qualifyLineIDs(b *build.Builder) {
	home := map[string]*Layer{}
	clashes := map[string]bool{}
	m.eachID(isLine, func(layer *Layer, _ *maps.Feature, id *record.Field) {
		if other := home[id.Value]; other != nil && other != layer {
			clashes[id.Value] = true
		}
		home[id.Value] = layer
	})
	if len(clashes) == 0 {
		return
	}
	b.Notef("Lines of different layers share %s, written here as LAYER:ID.", words.Counted(len(clashes), "id"))
	m.eachID(isLine, func(layer *Layer, _ *maps.Feature, id *record.Field) {
		if clashes[id.Value] {
			id.Value = layer.Name + ":" + id.Value
		}
	})
}

// WarnOfUnread names the members of an archive that are not of the kind that was read.
func WarnOfUnread(archive *input.Source, b *build.Builder, readEndings ...string) {
	unread := slices.DeleteFunc(slices.Clone(archive.Members()), func(name string) bool {
		return slices.Contains(readEndings, input.Ending(name))
	})
	if len(unread) > 0 {
		b.Warnf(archive.At(0), "the archive also holds %s, left unread; unpack any that belongs to the network, and add it with --with, --nodes or --demands", input.QuoteSome(unread))
	}
}
