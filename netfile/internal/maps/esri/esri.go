// Package esri reads Esri JSON, as ArcGIS writes it and its REST services answer: a feature set, or layers of them.
package esri

import (
	"cmp"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// Detect goes by the first feature where there is one, since some GeoJSON keeps Esri's other members.
func Detect(src *input.Source) (found bool) {
	s := jsonscan.New(src)
	if s.Peek() == '[' {
		return startsWithFeature(&s) && hasShapes(src)
	}
	if s.Peek() != '{' {
		return false
	}
	_ = s.Object(func(name string) error { // the parser reports bad syntax
		switch name {
		case "geometryType", "spatialReference", "objectIdFieldName", "fieldAliases", "featureSet", "operationalLayers":
			found = true
		case "layers", "featureCollection", "results":
			found = found || strings.Contains(src.Text, `"esriGeometry`)
		case "error":
			_, found = s.Member("message")
		case "features":
			_ = s.List(func() error {
				found = isFeature(&s)
				return input.ErrSeenEnough
			})
			return input.ErrSeenEnough
		case "nodes", "edges", "links", "elements", "connections", "networks", "spans", "coordinates", "geometries":
			found = false
			return input.ErrSeenEnough
		case "type":
			if geojson.Detect(src) {
				found = false
				return input.ErrSeenEnough
			}
		}
		_, err := s.Pass()
		return err
	})
	return found
}

func startsWithFeature(s *jsonscan.Scanner) (found bool) {
	_ = s.List(func() error {
		found = isFeature(s)
		return input.ErrSeenEnough
	})
	return found
}

// hasShapes tells a bare list of features from other lists of things with attributes.
func hasShapes(src *input.Source) bool {
	return strings.Contains(src.Text, `"geometry"`) && (strings.Contains(src.Text, `"paths"`) || strings.Contains(src.Text, `"x"`))
}

func isFeature(s *jsonscan.Scanner) (found bool) {
	_ = s.Object(func(name string) error {
		switch name {
		case "type", "properties":
			found = false
			return input.ErrSeenEnough
		case "attributes":
			found = true
		case "geometry":
			_, hasType := s.Member("type")
			_, hasPaths := s.Member("paths")
			_, hasX := s.Member("x")
			isGeoJSON := hasType && !hasPaths && !hasX // Esri's JavaScript API writes a type too
			if s.Peek() == '{' {
				found = !isGeoJSON
				return input.ErrSeenEnough
			}
		}
		_, err := s.Pass()
		return err
	})
	return found
}

// reader is one pass over a file.
type reader struct {
	reading        *maps.Reading
	systems        geojson.Systems
	truncated      bool
	curved, remote build.Occurrences
}

// layer is what holds for all the features in an object.
type layer struct {
	system projection.System
	fields fieldList
	grid   *grid // nil unless positions are quantised
	depth  int
}

// Parse reads a feature set, a collection of layers, a web map that embeds them, or a sequence of such replies.
func Parse(src *input.Source, b *build.Builder) error {
	var r reader
	j, err := maps.Read(src, b, func(reading *maps.Reading) error {
		r = reader{reading: reading, systems: geojson.NewSystems(src, "spatialReference")}
		s := jsonscan.New(src)
		return s.Values(func() error {
			r.truncated = false // of pages one after another, only the last tells
			if s.Peek() == '[' {
				return s.List(func() error { return r.readFeature(&s, &layer{}) })
			}
			return r.readLayer(&s, layer{})
		})
	})
	if err != nil {
		return err
	}
	if r.truncated {
		geojson.WarnOfTransferLimit(src, b)
	}
	r.curved.Warn(b, "feature", "the curves of %s (%s) are read as straight steps, which are shorter; export the layer with its curves densified")
	r.remote.Warn(b, "layer", "the file only links to %s (%s), which is not fetched; query each with f=json, and add the replies with --with")
	return j.Join()
}

// readLayer reads the features last, since what describes them may follow them.
func (r *reader) readLayer(s *jsonscan.Scanner, l layer) error {
	const mostNesting = 8 // each level passes over the text once more
	at := s.Here()
	l.depth++
	if l.depth > mostNesting {
		return at.Errorf("layers are nested more than %d deep; flatten them", mostNesting)
	}
	l.system = r.systems.Of(s, l.system)
	var features, inner *jsonscan.Scanner
	var address string
	lone := *s
	isLone := false
	pass := func() error {
		_, err := s.Pass()
		return err
	}
	err := s.Object(func(name string) (err error) {
		switch {
		case s.Peek() == 'n': // null
		case name == "features":
			return jsonscan.Bookmark(&features, s, "features", pass)
		case slices.Contains([]string{"layers", "operationalLayers", "featureCollection", "featureSet", "results"}, name),
			name == "value" && s.Peek() == '{': // the result of a geoprocessing task
			return jsonscan.Bookmark(&inner, s, "layers", pass)
		case name == "layerDefinition":
			return r.readDefinition(s, &l)
		case name == "fields" || name == "fieldAliases":
			return l.fields.read(s)
		case name == "transform":
			l.grid, err = readGrid(s)
			return err
		case name == "exceededTransferLimit":
			r.truncated = r.truncated || s.Peek() == 't'
		case name == "url" || name == "styleUrl":
			address, err = s.Scalar()
			return err
		case name == "geometry" || name == "paths":
			isLone = true
			return pass()
		case name == "error":
			return errorReply(s)
		}
		return s.Skip()
	})
	switch {
	case err != nil:
		return err
	case features != nil:
		return features.List(func() error { return r.readFeature(features, &l) })
	case inner != nil && inner.Peek() == '[':
		return inner.List(func() error { return r.readLayer(inner, l) })
	case inner != nil:
		return r.readLayer(inner, l)
	case isLone:
		return r.readFeature(&lone, &l)
	case l.depth == 1:
		return at.Errorf("this Esri JSON has no features, and may only describe a layer; save the reply to the layer's /query?where=1=1&outFields=*&f=json")
	case address != "":
		r.remote.Note(at, address)
	}
	return nil
}

func (r *reader) readDefinition(s *jsonscan.Scanner, l *layer) error {
	var ofExtent projection.System
	own := r.systems.Of(s, projection.System{})
	err := s.Object(func(name string) error {
		switch name {
		case "fields":
			return l.fields.read(s)
		case "extent":
			ofExtent = r.systems.Of(s, ofExtent)
		}
		return s.Skip()
	})
	l.system = cmp.Or(own, ofExtent, l.system)
	return err
}

func errorReply(s *jsonscan.Scanner) error {
	var message string
	if value, found := s.Member("message"); found {
		message, _ = value.Scalar() // the reply is refused either way
	}
	return s.Here().Errorf("this is not a map but a server's error, %.100q; mend the query, and save its reply again", message)
}

func (r *reader) readFeature(s *jsonscan.Scanner, l *layer) error {
	f := maps.Feature{Record: record.Record{At: s.Here()}}
	f.System = r.reading.System(r.systems.OfFeature(s, l.system))
	shape := geometryReader{Scanner: s, into: &f.Geometry, grid: l.grid}
	err := s.Object(func(name string) error {
		switch {
		case s.Peek() == 'n': // null
		case name == "attributes":
			return s.Object(func(name string) error { return l.fields.readAttribute(s, &f.Record, name) })
		case name == "geometry":
			return shape.read()
		case name == "paths":
			return s.List(shape.readPath)
		case name == "compressedGeometry":
			return s.Here().Errorf("this geometry is compressed; query the layer for plain geometry")
		}
		return s.Skip()
	})
	if err != nil {
		return err
	}
	if shape.curved {
		r.curved.Note(f.At, cmp.Or(f.Given(vocab.ID), f.Given(vocab.Label), f.Given(objectID), "unnamed"))
	}
	return r.reading.Add(&f)
}

var objectID = vocab.Names{"objectid", "fid"}
