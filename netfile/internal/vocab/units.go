package vocab

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// Unit is a unit of length, which is factor / 10^places km. The zero value is no unit.
type Unit struct {
	Symbol string
	factor int64
	places int
}

// The units that formats imply.
var (
	Kilometres = Unit{"km", 1, 0}
	Metres     = Unit{"m", 1, 3}
)

// UnitNamed takes a symbol or a word, in any case.
func UnitNamed(name string) (unit Unit, known bool) {
	switch HeaderKey(name) {
	case "km", "kms", "kilometre", "kilometres", "kilometer", "kilometers":
		return Kilometres, true
	case "m", "metre", "metres", "meter", "meters":
		return Metres, true
	case "cm", "centimetre", "centimetres", "centimeter", "centimeters":
		return Unit{"cm", 1, 5}, true
	case "mi", "mile", "miles":
		return Unit{"mi", 1609344, 6}, true
	case "yd", "yard", "yards":
		return Unit{"yd", 9144, 7}, true
	case "ft", "foot", "feet":
		return Unit{"ft", 3048, 7}, true
	case "kft":
		return Unit{"kft", 3048, 4}, true
	case "in", "inch", "inches":
		return Unit{"in", 254, 7}, true
	}
	return Unit{}, false
}

// CutUnit parts a value such as "15 km" from its unit. Any other text comes back whole.
func CutUnit(value string) (number string, unit Unit) {
	last := strings.LastIndexAny(value, "0123456789")
	if last < 0 || last == len(value)-1 {
		return value, Unit{}
	}
	unit, known := UnitNamed(value[last+1:])
	if !known {
		return value, Unit{}
	}
	return value[:last+1], unit
}

// Km converts a length of 0 or more, exactly to 18 decimal places. It fails if the result is too large.
func (u Unit) Km(length network.Amount) (network.Amount, error) {
	const mostPlaces = 18
	if u == Kilometres {
		return length, nil
	}
	places := length.Places()
	units := length.Units(places)
	if units < math.MaxInt64/u.factor && places+u.places <= mostPlaces {
		return network.NewAmount(units*u.factor, places+u.places), nil
	}
	product, _ := new(big.Int).SetString(strings.Replace(length.String(), ".", "", 1), 10) // only digits are left
	product.Mul(product, big.NewInt(u.factor))
	return network.ParseAmount(product.String() + "e-" + strconv.Itoa(places+u.places))
}

// LengthUnit returns the unit of a header such as "Length (ft)", "distance_in_km" or "miles".
func (h Header) LengthUnit() (unit Unit, stated bool) {
	switch h.key {
	case "km", "kilometres", "kilometers", "metres", "meters", "miles", "feet":
		return UnitNamed(h.key)
	case "mileage":
		return UnitNamed("mi")
	case "footage":
		return UnitNamed("ft")
	}
	for _, stem := range [...]string{"length", "linklength", "distance", "dist", "len"} {
		rest, found := strings.CutPrefix(h.key, stem)
		if !found {
			continue
		}
		if rest != "in" && !strings.HasPrefix(rest, "inch") {
			rest = strings.TrimPrefix(rest, "in")
		}
		if unit, stated = UnitNamed(rest); stated {
			return unit, true
		}
	}
	return Unit{}, false
}
