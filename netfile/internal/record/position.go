package record

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// Surface is what a node's record says that its position is on.
type Surface uint8

// The surfaces.
const (
	Nowhere  Surface = iota
	Globe            // lon and lat
	Plane            // x and y
	Unstated         // a bare pair, which may be either
)

// noteHalf leaves a lone coordinate as an attribute.
func (r *Record) noteHalf(lone *Field, pair string) {
	lone.Taken = false
	if !lone.Adopted {
		r.HalfOf = pair
	}
}

// TakePosition prefers lon and lat, then a pair, then x and y.
func (r *Record) TakePosition() (network.Point, Surface) {
	switch lon, lat := r.Take(vocab.Longitude), r.Take(vocab.Latitude); {
	case lon != nil && lat != nil:
		return network.Point{X: r.Coordinate(lon), Y: r.Coordinate(lat)}, Globe
	case lon != nil || lat != nil:
		r.noteHalf(cmp.Or(lon, lat), "lon and lat")
	}
	first := slices.IndexFunc(r.Fields, func(f Field) bool { return f.Shape == ListItem && slices.Contains(vocab.Pair, f.Key) })
	if first >= 0 {
		pair := r.Fields[first:]
		if len(pair) < 2 || pair[1].Key != pair[0].Key {
			r.Failf(pair[0].Line, "%q has one number; give two", pair[0].Name)
			return network.Point{}, Nowhere
		}
		return network.Point{X: r.Coordinate(&pair[0]), Y: r.Coordinate(&pair[1])}, Unstated
	}
	switch x, y := r.Take(vocab.X), r.Take(vocab.Y); {
	case x != nil && y != nil:
		return network.Point{X: r.Coordinate(x), Y: r.Coordinate(y)}, Plane
	case x != nil || y != nil:
		r.noteHalf(cmp.Or(x, y), "x and y")
	}
	return network.Point{}, Nowhere
}
