package geojson

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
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
			return jsonscan.Bookmark(&coordinates, s, name, func() error {
				_, err := s.Pass()
				return err
			})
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

func readCoordinates(s *jsonscan.Scanner, g *maps.Geometry, kind string) error {
	line := func() error {
		at := s.Here()
		points, err := ReadPositions(s, g, g.Locate)
		if err != nil {
			return err
		}
		return g.AddLine(points, at)
	}
	switch strings.ToLower(kind) {
	case "point":
		return ReadPosition(s, g.Locate, &g.Points)
	case "multipoint":
		points, err := ReadPositions(s, g, g.Locate)
		g.Points = append(g.Points, points...)
		return err
	case "linestring":
		return line()
	case "multilinestring":
		return s.List(line)
	}
	g.Unused = kind
	return s.Skip()
}

// Locator is Geometry.Locate, or something that ends in it.
type Locator func(x, y float64, at input.Place) (network.Point, error)

// ReadPositions reads a list of positions for g. It counts them first, which spares memory and refuses a huge list early.
func ReadPositions(s *jsonscan.Scanner, g *maps.Geometry, locate Locator) ([]network.Point, error) {
	ahead := *s
	count, _ := ahead.Pass() // the reading below reports bad syntax
	if err := g.CheckRoom(count, s.Here()); err != nil {
		return nil, err
	}
	points := make([]network.Point, 0, count)
	err := s.List(func() error { return ReadPosition(s, locate, &points) })
	if len(points) < count { // room for empty positions must not be kept, as no limit counts it
		points = slices.Clone(points)
	}
	return points, err
}

// ReadPosition appends one position, without any altitude.
func ReadPosition(s *jsonscan.Scanner, locate Locator, points *[]network.Point) error {
	at := s.Here()
	x, y, plain := s.Pair()
	if !plain {
		texts, count, err := readUnusualPosition(s)
		if err != nil || count == 0 {
			return err
		}
		x, y, err = maps.ParsePair(texts[0], texts[1], at)
		if err != nil {
			return err
		}
	}
	point, err := locate(x, y, at)
	*points = append(*points, point)
	return err
}

// readUnusualPosition allows exponents, quotes, nulls and an empty list.
func readUnusualPosition(s *jsonscan.Scanner) (texts [2]string, count int, err error) {
	err = s.List(func() error {
		if s.AtContainer() {
			return s.Here().Errorf(`the coordinates are nested too deep for this type of geometry; correct its "type"`)
		}
		value, err := s.Scalar()
		if count < len(texts) {
			texts[count] = value
		}
		count++
		return err
	})
	return texts, count, err
}
