package geojson

import (
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/network"
)

// ReadGeometry adds a GeoJSON geometry, or null, to g.
func ReadGeometry(s *jsonscan.Scanner, g *maps.Geometry) error {
	if s.Peek() == 'n' {
		return s.Skip()
	}
	var kind string
	var coordinates *jsonscan.Scanner
	at, read := s.Here(), false
	err := s.Object(func(name string) (err error) {
		switch name {
		case "type":
			kind, err = s.Scalar()
			return err
		case "coordinates":
			if read = kind != ""; read {
				return readCoordinates(s, g, kind)
			}
			return jsonscan.Bookmark(&coordinates, s, name, s.Skip)
		case "geometries":
			read = true
			return s.List(func() error { return ReadGeometry(s, g) })
		}
		return s.Skip()
	})
	switch {
	case err != nil || read:
		return err
	case coordinates == nil && kind == "":
		return nil
	case coordinates == nil || kind == "":
		return at.Errorf(`this geometry lacks its "type" or its "coordinates"; give both`)
	}
	return readCoordinates(coordinates, g, kind)
}

func readCoordinates(s *jsonscan.Scanner, g *maps.Geometry, kind string) (err error) {
	line := func() error {
		at := s.Here()
		var points []network.Point
		if err := s.List(func() error { return readPosition(s, g, &points) }); err != nil {
			return err
		}
		return g.AddLine(points, at)
	}
	switch strings.ToLower(kind) {
	case "point":
		return readPosition(s, g, &g.Points)
	case "multipoint":
		return s.List(func() error { return readPosition(s, g, &g.Points) })
	case "linestring":
		return line()
	case "multilinestring":
		return s.List(line)
	}
	g.Unused = kind
	return s.Skip()
}

// readPosition appends one position, without any altitude.
func readPosition(s *jsonscan.Scanner, g *maps.Geometry, points *[]network.Point) error {
	var pair [2]string
	at, count := s.Here(), 0
	err := s.List(func() error {
		if s.AtContainer() {
			return s.Here().Errorf(`the coordinates are nested too deep for this type of geometry; correct its "type"`)
		}
		value, err := s.Scalar()
		if count < len(pair) {
			pair[count] = value
		}
		count++
		return err
	})
	if err != nil || count == 0 {
		return err
	}
	point, err := g.Position(pair[0], pair[1], at)
	*points = append(*points, point)
	return err
}
