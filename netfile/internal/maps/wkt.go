package maps

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/wkt"
	"github.com/backhoe/backhoe/network"
)

// ReadWKT reads the geometry in a cell: well-known text, whose prefix "SRID=…;" sets the System if none is set.
// isLine matters only to the flattened lists of older OFDS tables, which are "lon;lat" for a point and
// "lon,lat;lon,lat" for a line.
func (g *Geometry) ReadWKT(text string, isLine bool, at input.Place) error {
	if err := g.CheckRoom(strings.Count(text, ","), at); err != nil {
		return err
	}
	if text != "" && strings.ContainsAny(text[:1], "+-.0123456789") {
		text = unflatten(text, isLine)
	}
	shape, err := wkt.Parse(text)
	if err != nil {
		return at.Errorf("%w", err)
	}
	if shape.SRID > 0 && g.System == (projection.System{}) {
		g.System = projection.FromCode("EPSG", shape.SRID)
	}
	if shape.Unused != "" {
		g.Unused = shape.Unused
	}
	for _, points := range slices.Concat(shape.Lines, [][]network.Point{shape.Points}) {
		for i, given := range points {
			points[i], err = g.Locate(given.X, given.Y, at)
			if err != nil {
				return err
			}
		}
	}
	g.Points = append(g.Points, shape.Points...)
	for _, line := range shape.Lines {
		if err := g.AddLine(line, at); err != nil {
			return err
		}
	}
	return nil
}

func unflatten(list string, isLine bool) string {
	list = strings.ReplaceAll(list, ",", " ")
	if isLine {
		return "LINESTRING (" + strings.ReplaceAll(list, ";", ",") + ")"
	}
	return "POINT (" + strings.ReplaceAll(list, ";", " ") + ")"
}
