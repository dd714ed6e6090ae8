package netfile

import (
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// surface is what a node's record says that its position is on.
type surface uint8

const (
	nowhere  surface = iota
	globe            // lon and lat
	plane            // x and y
	unstated         // a bare pair, which may be either
)

// takePosition prefers lon and lat, then a pair, then x and y.
func takePosition(r *record) (network.Point, surface) {
	switch lon, lat := r.take(longitudeNames), r.take(latitudeNames); {
	case lon != nil && lat != nil:
		return network.Point{X: r.coordinate(lon), Y: r.coordinate(lat)}, globe
	case lon != nil || lat != nil:
		r.failf(r.at.line, "this node has only one of lon and lat; give both or neither")
	}
	first := slices.IndexFunc(r.fields, func(f field) bool { return f.shape == listItem && slices.Contains(pairNames, f.key) })
	if first >= 0 {
		pair := r.fields[first:]
		if len(pair) < 2 || pair[1].key != pair[0].key {
			r.failf(pair[0].line, "%q has one number; give two", pair[0].name)
			return network.Point{}, nowhere
		}
		return network.Point{X: r.coordinate(&pair[0]), Y: r.coordinate(&pair[1])}, unstated
	}
	switch x, y := r.take(xNames), r.take(yNames); {
	case x != nil && y != nil:
		return network.Point{X: r.coordinate(x), Y: r.coordinate(y)}, plane
	case x != nil || y != nil:
		r.failf(r.at.line, "this node has only one of x and y; give both or neither")
	}
	return network.Point{}, nowhere
}

// settlePositions leaves every position on one surface, and sets Geographic.
func (b *builder) settlePositions() {
	b.doubtDegrees()
	if b.anyOn(unstated) {
		on, unchecked := b.surfaceOfPairs()
		if b.moveAll(unstated, on); unchecked {
			b.warnf(place{path: b.path}, `"pos" is taken as [lon, lat]; name the fields "lon" and "lat", or "x" and "y", to say which it is`)
		}
	}
	if b.net.Geographic = b.anyOn(globe); b.net.Geographic {
		b.setAsidePlanePositions()
	}
}

func (b *builder) anyOn(on surface) bool {
	return slices.ContainsFunc(b.declared, func(d declaration) bool { return d.surface == on })
}

func (b *builder) moveAll(from, to surface) {
	for i := range b.declared {
		if b.declared[i].surface == from {
			b.declared[i].surface = to
		}
	}
}

func (b *builder) allOnGlobe() bool {
	return b.net.Geographic && !slices.ContainsFunc(b.net.Nodes, func(node network.Node) bool { return !node.Position.Set })
}

// doubtDegrees does not refuse a lon or lat out of range, because TopoHub's GML puts
// plane coordinates under those names.
func (b *builder) doubtDegrees() {
	for i, declared := range b.declared {
		if node := &b.net.Nodes[i]; declared.surface == globe && !geometry.InDegrees(node.Position.Value) {
			b.warnf(declared.at, "node %q is at lon %v, lat %v, off the globe, so all positions are taken as plane x and y; check for swapped values",
				node.ID, node.Position.Value.X, node.Position.Value.Y)
			b.moveAll(globe, plane)
			return
		}
	}
}

// surfaceOfPairs takes bare pairs for degrees when they are in range, look like neither a grid
// nor a layout in the unit square, and agree with the links' lengths.
func (b *builder) surfaceOfPairs() (on surface, unchecked bool) {
	grid, unitSquare := true, true
	for i, declared := range b.declared {
		if declared.surface != unstated {
			continue
		}
		p := b.net.Nodes[i].Position.Value
		if !geometry.InDegrees(p) {
			return plane, false
		}
		grid = grid && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y)
		unitSquare = unitSquare && max(math.Abs(p.X), math.Abs(p.Y)) <= 1
	}
	if grid || unitSquare {
		return plane, false
	}
	agreeing, compared := b.lengthsNearGreatCircle()
	if 2*agreeing < compared {
		return plane, false
	}
	return globe, compared == 0
}

func (b *builder) lengthsNearGreatCircle() (agreeing, compared int) {
	// A route is no shorter than the great circle, but for rounding, and seldom many times longer.
	const shortest, longest = 0.5, 5
	for i := range b.net.Links {
		link := &b.net.Links[i]
		from, to := b.net.Nodes[link.Source].Position, b.net.Nodes[link.Target].Position
		if !link.Length.Set || !from.Set || !to.Set {
			continue
		}
		compared++
		direct, length := network.GreatCircleKm(from.Value, to.Value).Float64(), link.Length.Value.Float64()
		if length >= shortest*direct && length <= longest*direct {
			agreeing++
		}
	}
	return agreeing, compared
}

// setAsidePlanePositions keeps x and y from passing for degrees in a geographic network.
func (b *builder) setAsidePlanePositions() {
	var ids []string
	for i, declared := range b.declared {
		if declared.surface != plane {
			continue
		}
		node := &b.net.Nodes[i]
		node.Attributes = overlay(node.Attributes, []network.Attribute{
			{Name: xNames[0], Value: strconv.FormatFloat(node.Position.Value.X, 'g', -1, 64)},
			{Name: yNames[0], Value: strconv.FormatFloat(node.Position.Value.Y, 'g', -1, 64)},
		})
		node.Position, ids = network.Optional[network.Point]{}, append(ids, node.ID)
	}
	if len(ids) > 0 {
		b.warnf(place{path: b.path}, "other nodes have lon and lat, so the plane position of %s is not used: %s", counted(len(ids), "node"), quoteSome(ids))
	}
}
