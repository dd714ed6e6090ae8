package shapefile

import (
	"math"
	"path/filepath"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/network"
)

const (
	leastReach    = 10 // metres from a line within which a point is on it
	sampledPoints = 32 // of a layer, to tell whether it lies on some lines
	// A folder with more shapefiles than this is a library, not one network.
	maxNeighbours = 20
)

// addNeighbours completes a file from its folder, and names what it leaves there. Lines take each file of points
// that mostly lies on them, and never other lines, which may be another network.
// Points take the file of lines that they lie on, if there is just one.
func (r *reader) addNeighbours(shp *input.Source, named *layers.Layer) error {
	points, lines := neighbours(shp)
	reach := max(r.b.Options.Snap, leastReach)
	var taken []*input.Source
	switch kind := kindOf(shp.Bytes); {
	case kind == lineKind && r.b.Options.Nodes == "":
		taken = fitting(shp, points, func(sites *layers.Layer) bool { return liesOn(sites, named, reach) })
	case kind == pointKind && givenAt(shp, shp.Name()) != 0:
		return nil // it holds the sites of another file
	case kind == pointKind:
		taken = fitting(shp, lines, func(cables *layers.Layer) bool { return liesOn(named, cables, reach) })
		if len(taken) > 1 {
			taken = nil
		}
	}
	left := slices.Concat(lines, points)
	for _, other := range taken {
		if _, err := r.addLayer(other, withoutEnding(other.Name())); err != nil {
			return err
		}
		left = slices.DeleteFunc(left, func(name string) bool { return name == other.Name() })
	}
	if len(left) > 0 {
		r.b.Notef("Not read from the folder of %q: %s. Add lines with --with, and sites with --nodes.", shp.Name(), input.QuoteSome(left))
	}
	return shp.Stopped()
}

// givenAt returns where among the user's files a shapefile of the folder is, or -1.
func givenAt(shp *input.Source, name string) int {
	stem := filepath.Join(filepath.Dir(shp.Path), withoutEnding(name))
	return slices.IndexFunc(shp.Given, func(path string) bool {
		return withoutEnding(path) == stem && slices.Contains([]string{".shp", ".shx", ".dbf"}, input.Ending(path))
	})
}

// neighbours leaves out those that the user named.
func neighbours(shp *input.Source) (points, lines []string) {
	for _, name := range shp.NamesBeside() {
		if input.Ending(name) != ".shp" || name == shp.Name() || givenAt(shp, name) >= 0 {
			continue
		}
		switch kindOf(shp.PeekBeside(name, headerSize)) {
		case pointKind:
			points = append(points, name)
		case lineKind:
			lines = append(lines, name)
		}
	}
	return points, lines
}

// fitting passes over a file that it cannot read, which the user never named.
func fitting(shp *input.Source, names []string, fits func(*layers.Layer) bool) (found []*input.Source) {
	if len(names) > maxNeighbours {
		return nil
	}
	for _, name := range names {
		other, err := shp.BytesBeside(name)
		if err != nil {
			continue
		}
		var trial reader
		layer, err := trial.readShapes(other, name)
		if err == nil && fits(layer) {
			found = append(found, other)
		}
	}
	return found
}

// liesOn reports whether half of an even sample of the sites, or more, is within reach of the lines.
func liesOn(sites, lines *layers.Layer, metres float64) bool {
	placed := slices.DeleteFunc(slices.Clone(sites.Features), func(f *maps.Feature) bool { return len(f.Points) == 0 })
	count := min(len(placed), sampledPoints)
	near := 0
	for i := range count {
		site := placed[i*len(placed)/count]
		scale := metresPerUnitAt(site)
		touches := func(f *maps.Feature) bool {
			return slices.ContainsFunc(f.Lines, func(line maps.Polyline) bool { return passesNear(line, site.Points[0], scale, metres) })
		}
		if slices.ContainsFunc(lines.Features, touches) {
			near++
		}
	}
	return near > 0 && 2*near >= count
}

// metresPerUnitAt gives the scale of each axis at a site.
func metresPerUnitAt(site *maps.Feature) network.Point {
	if unit, onPlane := site.Plane(); onPlane {
		return network.Point{X: unit, Y: unit}
	}
	degree := geometry.MetresApart(network.Point{}, network.Point{Y: 1})
	return network.Point{X: degree * math.Cos(site.Points[0].Y*math.Pi/180), Y: degree}
}

func passesNear(line maps.Polyline, site, scale network.Point, metres float64) bool {
	for i := 1; i < len(line); i++ {
		x := (line[i-1].X - site.X) * scale.X
		y := (line[i-1].Y - site.Y) * scale.Y
		dx := (line[i].X - line[i-1].X) * scale.X
		dy := (line[i].Y - line[i-1].Y) * scale.Y
		if along := -(x*dx + y*dy); along > 0 {
			share := min(1, along/(dx*dx+dy*dy))
			x += share * dx
			y += share * dy
		}
		if x*x+y*y <= metres*metres {
			return true
		}
	}
	return false
}
