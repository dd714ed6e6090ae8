package netfile

import (
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// The readers of maps work out ids, ends, positions and lengths, and pass them on as fields.

// given returns a field's value without taking it.
func (r *record) given(wanted names) string {
	for _, key := range wanted {
		if f := r.find(key); f != nil && f.value != "" {
			return f.value
		}
	}
	return ""
}

// supply replaces the field of the preferred name.
func (r *record) supply(wanted names, value string) {
	r.withdraw(wanted[:1])
	r.addKnown(wanted[0], value)
}

func (r *record) withdraw(unwanted names) {
	r.fields = slices.DeleteFunc(r.fields, func(f field) bool { return slices.Contains(unwanted, f.key) })
}

func (r *record) supplyPosition(point network.Point) {
	r.withdraw(longitudeNames)
	r.withdraw(latitudeNames)
	r.supply(longitudeNames, strconv.FormatFloat(point.X, 'f', -1, 64))
	r.supply(latitudeNames, strconv.FormatFloat(point.Y, 'f', -1, 64))
}

// supplyRoute leaves a length that the record has.
func (r *record) supplyRoute(route polyline, metres float64) {
	if r.route = route; r.given(lengthNames) == "" {
		r.supply(lengthNames, network.NewAmount(int64(math.Round(metres)), 3).String())
	}
}

// globePosition returns a declared node's position if it is in degrees.
func (b *builder) globePosition(node int) network.Optional[network.Point] {
	if position := b.net.Nodes[node].Position; b.declared[node].surface == globe && geometry.InDegrees(position.Value) {
		return position
	}
	return network.Optional[network.Point]{}
}
