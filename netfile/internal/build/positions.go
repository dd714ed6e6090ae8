package build

import (
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// settlePositions leaves every position on one surface, and sets Geographic.
func (b *Builder) settlePositions() {
	b.doubtDegrees()
	if b.anyOn(record.Unstated) {
		on, unchecked := b.surfaceOfPairs()
		if b.moveAll(record.Unstated, on); unchecked {
			b.Warnf(input.Place{Path: b.path}, `"pos" is taken as [lon, lat]; name the fields "lon" and "lat", or "x" and "y", to say which it is`)
		}
	}
	if b.Net.Geographic = b.anyOn(record.Globe); b.Net.Geographic {
		b.setAsidePlanePositions()
	}
}

func (b *Builder) anyOn(on record.Surface) bool {
	return slices.ContainsFunc(b.declared, func(d declaration) bool { return d.surface == on })
}

func (b *Builder) moveAll(from, to record.Surface) {
	for i := range b.declared {
		if b.declared[i].surface == from {
			b.declared[i].surface = to
		}
	}
}

func (b *Builder) allOnGlobe() bool {
	return b.Net.Geographic && !slices.ContainsFunc(b.Net.Nodes, func(node network.Node) bool { return !node.Position.Set })
}

// doubtDegrees does not refuse a lon or lat out of range, because TopoHub's GML puts
// plane coordinates under those names.
func (b *Builder) doubtDegrees() {
	for i, declared := range b.declared {
		if node := &b.Net.Nodes[i]; declared.surface == record.Globe && !geometry.InDegrees(node.Position.Value) {
			b.Warnf(declared.at, "node %q is at lon %v, lat %v, off the globe, so all positions are taken as plane x and y; check for swapped values",
				node.ID, node.Position.Value.X, node.Position.Value.Y)
			b.moveAll(record.Globe, record.Plane)
			return
		}
	}
}

// surfaceOfPairs takes bare pairs for degrees when they are in range, look like neither a grid
// nor a layout in the unit square, and agree with the links' lengths.
func (b *Builder) surfaceOfPairs() (on record.Surface, unchecked bool) {
	grid, unitSquare := true, true
	for i, declared := range b.declared {
		if declared.surface != record.Unstated {
			continue
		}
		p := b.Net.Nodes[i].Position.Value
		if !geometry.InDegrees(p) {
			return record.Plane, false
		}
		grid = grid && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y)
		unitSquare = unitSquare && max(math.Abs(p.X), math.Abs(p.Y)) <= 1
	}
	if grid || unitSquare {
		return record.Plane, false
	}
	agreeing, compared := b.lengthsNearGreatCircle()
	if 2*agreeing < compared {
		return record.Plane, false
	}
	return record.Globe, compared == 0
}

func (b *Builder) lengthsNearGreatCircle() (agreeing, compared int) {
	// A route is no shorter than the great circle, but for rounding, and seldom many times longer.
	const shortest, longest = 0.5, 5
	for i := range b.Net.Links {
		link := &b.Net.Links[i]
		from, to := b.Net.Nodes[link.Source].Position, b.Net.Nodes[link.Target].Position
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
func (b *Builder) setAsidePlanePositions() {
	var ids []string
	for i, declared := range b.declared {
		if declared.surface != record.Plane {
			continue
		}
		node := &b.Net.Nodes[i]
		node.Attributes = overlay(node.Attributes, []network.Attribute{
			{Name: vocab.X[0], Value: strconv.FormatFloat(node.Position.Value.X, 'g', -1, 64)},
			{Name: vocab.Y[0], Value: strconv.FormatFloat(node.Position.Value.Y, 'g', -1, 64)},
		})
		node.Position, ids = network.Optional[network.Point]{}, append(ids, node.ID)
	}
	if len(ids) > 0 {
		b.Warnf(input.Place{Path: b.path}, "other nodes have lon and lat, so the plane position of %s is not used: %s", words.Counted(len(ids), "node"), input.QuoteSome(ids))
	}
}

// GlobePosition returns a declared node's position if it is in degrees.
func (b *Builder) GlobePosition(node int) network.Optional[network.Point] {
	if position := b.Net.Nodes[node].Position; b.declared[node].surface == record.Globe && geometry.InDegrees(position.Value) {
		return position
	}
	return network.Optional[network.Point]{}
}

// DeclareSurface says what the x and y of the nodes so far are on. If that is unstated they are
// judged as any bare pairs are, but without the warning.
func (b *Builder) DeclareSurface(on record.Surface) {
	b.moveAll(record.Plane, on)
	judged, _ := b.surfaceOfPairs()
	b.moveAll(record.Unstated, judged)
}
