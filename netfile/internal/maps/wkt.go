package maps

import (
	"strings"
	"unicode"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/network"
)

// ReadWKT reads the geometry in a cell: well-known text, or the flattened lists of older OFDS tables,
// which are "lon;lat" for a point and "lon,lat;lon,lat" for a line.
func (g *Geometry) ReadWKT(text string, isLine bool, at input.Place) error {
	if !unicode.IsLetter(rune(text[0])) {
		if !isLine {
			text = strings.ReplaceAll(text, ";", " ")
		}
		return g.readPositions(text, ";", isLine, at)
	}
	words := strings.Fields(strings.ToUpper(text[:min(len(text), 32)]))
	if len(words) == 2 && words[1] == "EMPTY" {
		return nil
	}
	kind, body, _ := strings.Cut(text, "(")
	kind = strings.TrimRight(strings.ToUpper(kind), " ZM")
	if kind != "POINT" && kind != "LINESTRING" && kind != "MULTILINESTRING" {
		return at.Errorf("%.30q is not a point or a line; write it like POINT (7.1 50.7) or LINESTRING (7.1 50.7, 8.7 50.1)", text)
	}
	if strings.Count(text, "(") != strings.Count(text, ")") || !strings.HasSuffix(text, ")") {
		return at.Errorf("the brackets of %.30q do not close; if a spreadsheet cut the cell at 32,767 characters, use the JSON or GeoJSON form", text)
	}
	for part := range strings.SplitSeq(strings.TrimRight(body, ") "), ")") {
		if err := g.readPositions(strings.TrimLeft(part, ",( \t\r\n"), ",", kind != "POINT", at); err != nil {
			return err
		}
	}
	return nil
}

func (g *Geometry) readPositions(text, separator string, isLine bool, at input.Place) error {
	const mostCoordinates = 4 // with altitude and measure
	var points []network.Point
	for position := range strings.SplitSeq(text, separator) {
		numbers := strings.Fields(position)
		if len(numbers) == 1 || isLine && separator != "," {
			numbers = strings.Split(position, ",")
		}
		if len(numbers) < 2 || len(numbers) > mostCoordinates {
			return at.Errorf("%.40q is not a position; give a longitude and a latitude", position)
		}
		point, err := g.Position(strings.TrimSpace(numbers[0]), strings.TrimSpace(numbers[1]), at)
		if err != nil {
			return err
		}
		points = append(points, point)
	}
	if isLine {
		return g.AddLine(points, at)
	}
	g.Points = append(g.Points, points...)
	return nil
}
