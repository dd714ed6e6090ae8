// Package geojson reads RFC 7946 GeoJSON.
package geojson

import (
	"slices"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps"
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
		return s.Skip()
	})
	return found
}

// featureCollection is a whole file. It passes each feature on, and keeps the rest.
type featureCollection struct {
	use     func(*maps.Feature) error
	about   record.Record
	demands *jsonscan.Scanner
}

// Parse reads a feature collection, or a lone feature or geometry.
func Parse(src *input.Source, b *build.Builder) error {
	j, err := maps.NewJoiner(src, b)
	if err != nil {
		return err
	}
	c := featureCollection{use: j.Add}
	if err := c.read(src); err != nil {
		return err
	}
	if err := b.Describe(&c.about); err != nil {
		return err
	}
	if err := j.Join(); err != nil || c.demands == nil {
		return err
	}
	return c.demands.Demands(b.AddDemand)
}

// read takes a lone feature or geometry for a collection of one.
func (c *featureCollection) read(src *input.Source) error {
	s := jsonscan.New(src)
	whole, kind, listed := s, "", false
	c.about.At = s.Here()
	err := s.Object(func(name string) (err error) {
		switch name {
		case "type":
			kind, err = s.Scalar()
			return err
		case "features":
			listed = true
			return s.List(func() error { return c.readFeature(&s) })
		case "demands":
			return jsonscan.Bookmark(&c.demands, &s, name, s.Skip)
		case "name", "directed":
			return s.Field(&c.about, vocab.NameField(name))
		}
		return s.Skip()
	})
	switch {
	case err != nil:
		return err
	case s.Peek() != 0:
		return s.Here().Errorf("more follows the first JSON value; put all features in one FeatureCollection")
	case listed:
		return nil
	case kind == "Feature" || slices.Contains(geometryTypes, kind):
		return c.readFeature(&whole)
	}
	return src.At(0).Errorf(`this JSON has no list "features"; save it as a GeoJSON FeatureCollection`)
}

func (c *featureCollection) readFeature(s *jsonscan.Scanner) error {
	f := maps.Feature{Record: record.Record{At: s.Here()}}
	start, bare := *s, false
	err := s.Object(func(name string) (err error) {
		switch {
		case name == "geometry":
			return ReadGeometry(s, &f.Geometry)
		case name == "properties" && s.Peek() == '{':
			return s.Object(func(name string) error { return s.Field(&f.Record, vocab.NameField(name)) })
		case name == "id" && !s.AtContainer():
			f.OwnID, err = s.Scalar()
			return err
		case name == "coordinates" || name == "geometries":
			bare = true
		}
		return s.Skip()
	})
	if err == nil && bare {
		err = ReadGeometry(&start, &f.Geometry)
	}
	if err != nil {
		return err
	}
	return c.use(&f)
}
