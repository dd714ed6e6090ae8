package record

import (
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// The readers of maps work out ids, ends, positions and lengths, and pass them on as fields.

// Given returns a field's value without taking it.
func (r *Record) Given(wanted vocab.Names) string {
	for _, key := range wanted {
		if f := r.Find(key); f != nil && f.Value != "" {
			return f.Value
		}
	}
	return ""
}

// Supply replaces the field of the preferred name.
func (r *Record) Supply(wanted vocab.Names, value string) {
	r.Withdraw(wanted[:1])
	r.AddKnown(wanted[0], value)
}

// Withdraw removes the fields of these names.
func (r *Record) Withdraw(unwanted vocab.Names) {
	r.Fields = slices.DeleteFunc(r.Fields, func(f Field) bool { return slices.Contains(unwanted, f.Key) })
}

// SupplyPosition replaces any longitude and latitude.
func (r *Record) SupplyPosition(point network.Point) {
	r.Withdraw(vocab.Longitude)
	r.Withdraw(vocab.Latitude)
	r.Supply(vocab.Longitude, strconv.FormatFloat(point.X, 'f', -1, 64))
	r.Supply(vocab.Latitude, strconv.FormatFloat(point.Y, 'f', -1, 64))
}

// SupplyRoute leaves a length that the record has.
func (r *Record) SupplyRoute(route []network.Point, metres float64) {
	r.Route = route
	if r.Given(vocab.Length) == "" {
		r.SupplyKm(network.NewAmount(int64(math.Round(metres)), 3))
	}
}

// AddKm adds a length that the format gives in km, so that no option puts it in another unit.
func (r *Record) AddKm(length string) {
	r.Add(vocab.FieldName{Name: "length_km", Key: vocab.Length[0]}, length, Scalar, r.At.Line)
}

// SupplyKm replaces the length with one that is known to be in km.
func (r *Record) SupplyKm(length network.Amount) {
	r.Supply(vocab.Length, length.String())
	r.Fields[len(r.Fields)-1].Measured = true
}
