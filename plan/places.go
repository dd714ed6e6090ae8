package plan

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Place is the centre of a dig or a disaster, with every link that it takes.
// It has Lon and Lat on the globe, and X and Y on a plane.
type Place struct {
	Lon   *float64 `json:"lon,omitempty"`
	Lat   *float64 `json:"lat,omitempty"`
	X     *float64 `json:"x,omitempty"`
	Y     *float64 `json:"y,omitempty"`
	Links []string `json:"links"`
}

// String gives the coordinates as a web map takes them, with the latitude first.
func (p Place) String() string {
	first, second := p.Lat, p.Lon
	if first == nil || second == nil {
		first, second = p.X, p.Y
	}
	if first == nil || second == nil {
		return "nowhere"
	}
	return strconv.FormatFloat(*first, 'f', -1, 64) + ", " + strconv.FormatFloat(*second, 'f', -1, 64)
}

// Reach is the size of a dig or a disaster.
type Reach struct {
	// Radius is how near a link must pass to be hit. Disasters need it; for digs on the globe the default is 25 m.
	Radius *Distance `json:"radius,omitempty"`
	// Clear keeps the centre more than this far from every node. For digs on the globe the default
	// is 500 m; without it a disaster may be anywhere.
	Clear *Distance `json:"clear,omitempty"`
}

// Distance is metres on the globe, or a number in a plane's own unit.
// In JSON it is a text such as "25m", or a bare number.
type Distance struct {
	Value    float64
	InMetres bool
}

// ParseDistance reads "25m", "1.5 km" or a bare number. It must not be negative.
func ParseDistance(text string) (Distance, error) {
	digits, inMetres := strings.CutSuffix(strings.ToLower(strings.TrimSpace(text)), "m")
	scale := ""
	if number, inKm := strings.CutSuffix(digits, "k"); inKm && inMetres {
		digits, scale = number, "e3"
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(digits)+scale, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		return Distance{}, fmt.Errorf("%.40q is no distance; write one such as 25m or 100km, or on a plane a bare number", text)
	}
	return Distance{value, inMetres}, nil
}

// String is what ParseDistance reads.
func (d Distance) String() string {
	switch {
	case !d.InMetres:
		return strconv.FormatFloat(d.Value, 'f', -1, 64)
	case d.Value >= 1000 && math.Mod(d.Value, 100) == 0:
		return strconv.FormatFloat(d.Value/1000, 'f', -1, 64) + "km"
	}
	return strconv.FormatFloat(d.Value, 'f', -1, 64) + "m"
}

// MarshalJSON writes a text, or a bare number.
func (d Distance) MarshalJSON() ([]byte, error) {
	if d.InMetres {
		return json.Marshal(d.String())
	}
	return json.Marshal(d.Value)
}

// UnmarshalJSON reads either.
func (d *Distance) UnmarshalJSON(data []byte) (err error) {
	*d, err = ParseDistance(strings.Trim(string(data), `"`))
	return err
}
