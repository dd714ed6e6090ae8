package esri

import (
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
	"github.com/backhoe/backhoe/network"
)

// grid is the "transform" of quantised positions, which count its cells.
type grid struct{ origin, cell network.Point }

func readGrid(s *jsonscan.Scanner) (*grid, error) {
	var g grid
	at := s.Here()
	countsDown := true
	err := s.Object(func(name string) (err error) {
		switch name {
		case "originPosition":
			var corner string
			corner, err = s.Scalar()
			countsDown = corner == "upperLeft"
		case "scale":
			g.cell, err = readNumbers(s)
		case "translate":
			g.origin, err = readNumbers(s)
		default:
			err = s.Skip()
		}
		return err
	})
	if err == nil && (g.cell.X == 0 || g.cell.Y == 0) {
		return nil, at.Errorf(`this "transform" has no "scale"; query the layer without quantizationParameters`)
	}
	if countsDown {
		g.cell.Y = -g.cell.Y
	}
	return &g, err
}

// readNumbers returns the first two of a list.
func readNumbers(s *jsonscan.Scanner) (network.Point, error) {
	var read []network.Point
	err := geojson.ReadPosition(s, func(x, y float64, _ input.Place) (network.Point, error) { return network.Point{X: x, Y: y}, nil }, &read)
	if len(read) == 0 {
		return network.Point{}, err
	}
	return read[0], err
}

type geometryReader struct {
	*jsonscan.Scanner
	into   *maps.Geometry
	grid   *grid
	curved bool
}

// locator serves one list of positions. On a grid, each is a step from the one before.
func (r *geometryReader) locator() geojson.Locator {
	if r.grid == nil {
		return r.into.Locate
	}
	var cells network.Point
	return func(x, y float64, at input.Place) (network.Point, error) {
		cells.X += x
		cells.Y += y
		return r.into.Locate(r.grid.origin.X+cells.X*r.grid.cell.X, r.grid.origin.Y+cells.Y*r.grid.cell.Y, at)
	}
}

// read drops heights and measures, which follow x and y.
func (r *geometryReader) read() error {
	at := r.Here()
	var east, north string
	err := r.Object(func(name string) (err error) {
		switch {
		case r.Peek() == 'n': // null
		case name == "x":
			east, err = r.Scalar()
			return err
		case name == "y":
			north, err = r.Scalar()
			return err
		case name == "points":
			r.into.Points, err = geojson.ReadPositions(r.Scanner, r.into, r.locator())
			return err
		case name == "paths":
			r.into.Lines = nil // some servers give each line twice, as curves and densified
			r.curved = false
			return r.List(r.readPath)
		case name == "curvePaths" && r.into.Lines == nil:
			return r.List(r.readCurvedPath)
		case name == "rings" || name == "curveRings" || name == "xmin":
			r.into.Unused = "Polygon"
		}
		return r.Skip()
	})
	if err != nil || east == "" || east == "NaN" { // so an empty point is written
		return err
	}
	x, y, err := maps.ParsePair(east, north, at)
	if err != nil {
		return err
	}
	point, err := r.locator()(x, y, at)
	r.into.Points = append(r.into.Points, point)
	return err
}

func (r *geometryReader) readPath() error {
	at := r.Here()
	points, err := geojson.ReadPositions(r.Scanner, r.into, r.locator())
	if err != nil {
		return err
	}
	if len(points) == 1 { // a stray click leaves one
		r.into.Unused = "line of one position"
		return nil
	}
	return r.into.AddLine(points, at)
}

// readCurvedPath keeps the end of each curve, which is its first position, and the second of a circular arc "c", which lies on it.
func (r *geometryReader) readCurvedPath() error {
	at := r.Here()
	locate := r.locator()
	var points []network.Point
	err := r.List(func() error {
		if r.Peek() != '{' {
			return geojson.ReadPosition(r.Scanner, locate, &points)
		}
		r.curved = true
		return r.Object(func(kind string) error {
			var onCurve []network.Point
			err := r.List(func() error {
				if len(onCurve) == 0 || len(onCurve) == 1 && kind == "c" {
					return geojson.ReadPosition(r.Scanner, locate, &onCurve)
				}
				return r.Skip()
			})
			slices.Reverse(onCurve)
			points = append(points, onCurve...)
			return err
		})
	})
	if err != nil {
		return err
	}
	return r.into.AddLine(points, at)
}
