package netfile

import (
	"slices"
	"strings"
	"sync"
)

func init() {
	register(format{name: "geojson", title: "GeoJSON", evidence: syntax, detect: looksLikeGeoJSON, parse: parseGeoJSON})
}

var geometryTypes = []string{"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}

// looksLikeGeoJSON gives up at the bulk of another format, so that it never walks over it.
func looksLikeGeoJSON(src *source) (found bool) {
	s := scanJSON(src)
	if s.peek() != '{' {
		return false
	}
	mentioned := sync.OnceValue(func() bool { return strings.Contains(src.text, `"FeatureCollection"`) })
	_ = s.object(func(name string) error { // the parser reports bad syntax
		switch name {
		case "type":
			kind, _ := s.scalar()
			found = kind == "FeatureCollection" || kind == "Feature" || slices.Contains(geometryTypes, kind)
			return errSeenEnough
		case "features":
			if found = s.peek() == '[' && mentioned(); found {
				return errSeenEnough
			}
		case "nodes", "edges", "elements", "connections":
			return errSeenEnough
		case "links", "graph", "demands":
			if !mentioned() {
				return errSeenEnough
			}
		}
		return s.skip()
	})
	return found
}

// feature is a GeoJSON feature. Its record holds the properties.
type feature struct {
	record
	drawnShape
	ownID string // beside the properties, which go first
}

// featureCollection is a whole file. It passes each feature on, and keeps the rest.
type featureCollection struct {
	use     func(*feature) error
	about   record
	demands *jsonScanner
}

func parseGeoJSON(src *source, b *builder) error {
	j, err := newJoiner(src, b)
	if err != nil {
		return err
	}
	c := featureCollection{use: j.add}
	if err := c.read(src); err != nil {
		return err
	}
	if err := b.describe(&c.about); err != nil {
		return err
	}
	if err := j.join(); err != nil || c.demands == nil {
		return err
	}
	return parseJSONDemands(c.demands, b)
}

// read takes a lone feature or geometry for a collection of one.
func (c *featureCollection) read(src *source) error {
	s := scanJSON(src)
	whole, kind, listed := s, "", false
	c.about.at = s.here()
	err := s.object(func(name string) (err error) {
		switch name {
		case "type":
			kind, err = s.scalar()
			return err
		case "features":
			listed = true
			return s.list(func() error { return c.readFeature(&s) })
		case "demands":
			return bookmark(&c.demands, &s, name, s.skip)
		case "name", "directed":
			return s.field(&c.about, nameField(name))
		}
		return s.skip()
	})
	switch {
	case err != nil:
		return err
	case s.peek() != 0:
		return s.here().errorf("more follows the first JSON value; put all features in one FeatureCollection")
	case listed:
		return nil
	case kind == "Feature" || slices.Contains(geometryTypes, kind):
		return c.readFeature(&whole)
	}
	return src.at(0).errorf(`this JSON has no list "features"; save it as a GeoJSON FeatureCollection`)
}

func (c *featureCollection) readFeature(s *jsonScanner) error {
	f := feature{record: record{at: s.here()}}
	start, bare := *s, false
	err := s.object(func(name string) (err error) {
		switch {
		case name == "geometry":
			return f.readJSON(s)
		case name == "properties" && s.peek() == '{':
			return s.object(func(name string) error { return s.field(&f.record, nameField(name)) })
		case name == "id" && !s.atContainer():
			f.ownID, err = s.scalar()
			return err
		case name == "coordinates" || name == "geometries":
			bare = true
		}
		return s.skip()
	})
	if err == nil && bare {
		err = f.readJSON(&start)
	}
	if err != nil {
		return err
	}
	return c.use(&f)
}
