// Package geojson reads GeoJSON: RFC 7946, the "crs" of its forerunner, and sequences (RFC 8142).
package geojson

import (
	"slices"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

var geometryTypes = []string{"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}

// Detect gives up at the bulk of another format, so that it never walks over it.
func Detect(src *input.Source) (found bool) {
	s := jsonscan.New(src)
	if s.Peek() != '{' {
		return false
	}
	mentioned := sync.OnceValue(func() bool { return strings.Contains(src.Text, `"FeatureCollection"`) })
	_ = s.Object(func(name string) error { // the parser reports bad syntax
		switch name {
		case "type":
			kind, _ := s.Scalar()
			found = kind == "FeatureCollection" || kind == "Feature" || slices.Contains(geometryTypes, kind)
			return input.ErrSeenEnough
		case "features":
			if found = s.Peek() == '[' && mentioned(); found {
				return input.ErrSeenEnough
			}
		case "nodes", "edges", "elements", "connections":
			return input.ErrSeenEnough
		case "links", "graph", "demands":
			if !mentioned() {
				return input.ErrSeenEnough
			}
		}
		_, err := s.Pass()
		return err
	})
	return found
}

// featureCollection is a whole file. It passes each feature on, and keeps the rest.
type featureCollection struct {
	reading   *maps.Reading
	systems   Systems
	about     record.Record
	demands   *jsonscan.Scanner
	truncated bool // as ArcGIS says
}

// Parse reads a feature collection, a lone feature or geometry, or a sequence of those.
func Parse(src *input.Source, b *build.Builder) error {
	var c featureCollection
	j, err := maps.Read(src, b, func(reading *maps.Reading) error {
		s := jsonscan.New(src)
		c = featureCollection{reading: reading, systems: NewSystems(src, "crs"), about: record.Record{At: s.Here()}}
		return s.Values(func() error { return c.read(&s) })
	})
	if err != nil {
		return err
	}
	if c.truncated {
		WarnOfTransferLimit(src, b)
	}
	if err := b.Describe(&c.about); err != nil {
		return err
	}
	if err := j.Join(); err != nil || c.demands == nil {
		return err
	}
	return c.demands.Demands(b.AddDemand)
}

// WarnOfTransferLimit is for a reply of ArcGIS that says "exceededTransferLimit".
func WarnOfTransferLimit(src *input.Source, b *build.Builder) {
	b.Warnf(src.At(0), "the server sent only some of the features (exceededTransferLimit), so the network is not whole; fetch the rest with resultOffset, and put the replies one after another in this file")
}

// IsLone reports whether the object is a feature or a geometry, and so no collection.
func IsLone(s *jsonscan.Scanner) bool {
	value, found := s.Member("type")
	if !found {
		return false
	}
	kind, _ := value.Scalar() // whoever reads the object reports bad syntax
	return kind == "Feature" || slices.Contains(geometryTypes, kind)
}

// read takes a lone feature or geometry for a collection of one.
func (c *featureCollection) read(s *jsonscan.Scanner) error {
	if IsLone(s) {
		if _, isMislabelled := s.Member("features"); !isMislabelled {
			return c.readFeature(s, projection.System{})
		}
	}
	system := c.systems.Of(s, projection.System{})
	isFirst := len(c.about.Fields) == 0
	listed := false
	c.truncated = false // of pages one after another, only the last tells
	err := s.Object(func(name string) error {
		switch {
		case name == "features":
			listed = true
			return s.List(func() error { return c.readFeature(s, system) })
		case name == "demands":
			return jsonscan.Bookmark(&c.demands, s, name, s.Skip)
		case name == "exceededTransferLimit":
			c.truncated = s.Peek() == 't'
		case name == "properties":
			value, found := s.Member("exceededTransferLimit")
			c.truncated = c.truncated || found && value.Peek() == 't'
		case isFirst && (name == "name" || name == "directed"):
			return s.Field(&c.about, vocab.NameField(name))
		}
		return s.Skip()
	})
	if err == nil && !listed {
		return s.At(0).Errorf(`this JSON has no list "features"; save it as a GeoJSON FeatureCollection`)
	}
	return err
}

func (c *featureCollection) readFeature(s *jsonscan.Scanner, system projection.System) error {
	f := maps.Feature{Record: record.Record{At: s.Here()}}
	f.System = c.reading.System(c.systems.OfFeature(s, system))
	start := *s
	bare := false
	isPlace := false
	err := s.Object(func(name string) (err error) {
		switch {
		case name == "geometry":
			return ReadGeometry(s, &f.Geometry)
		case name == "properties" && s.Peek() == '{':
			return s.Object(func(name string) error {
				isPlace = isPlace || name == vocab.PlaceMark && s.Peek() == '"' // a GIS gives the other features null
				return s.Field(&f.Record, vocab.NameField(name))
			})
		case name == "id" && !s.AtContainer():
			f.OwnID, err = s.Scalar()
			return err
		case name == "coordinates" || name == "geometries":
			bare = true
			_, err = s.Pass()
			return err
		}
		return s.Skip()
	})
	if err == nil && bare {
		err = ReadGeometry(&start, &f.Geometry)
	}
	if err != nil || isPlace && len(f.Lines) == 0 {
		return err
	}
	return c.reading.Add(&f)
}
