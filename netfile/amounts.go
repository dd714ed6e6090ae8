package netfile

import "github.com/backhoe/backhoe/network"

const (
	// A float64 holds 15 digits for certain, so a longer number is taken for a program's noise.
	exactDigits   = 15
	keptDigits    = 12
	fewestPlaces  = 2
	maxTotalUnits = 1_000_000_000_000_000_000 // what network.Validate allows
)

func parseAmount(at place, name, text string) (network.Amount, error) {
	amount, err := network.ParseAmount(text)
	switch {
	case err != nil:
		return amount, at.errorf("in %q, %w; write it like 1234.5, with no unit or currency sign", name, err)
	case amount.Sign() < 0:
		return amount, at.errorf("%q is %q, which is negative; write 0 or more", name, text)
	}
	return amount, nil
}

// amounts is all the costs or all the demands of a network.
type amounts struct {
	what  string
	path  string
	count int
	at    func(int) *network.Amount
}

// roundNoise leaves amounts exact unless they have floating-point noise, as 0.30000000000000004
// does, or their total is too long to count in units of the smallest decimal place.
func (b *builder) roundNoise(all amounts) error {
	var largest network.Amount
	places := 0
	for i := range all.count {
		amount := *all.at(i)
		places = max(places, amount.Places())
		if amount.Cmp(largest) > 0 {
			largest = amount
		}
	}
	leading := leadingDigits(largest)
	if leading+places <= exactDigits && all.totalFits(places) {
		return nil
	}
	kept := min(max(keptDigits-leading, fewestPlaces), places)
	for !all.totalFits(kept) {
		if kept--; kept < 0 {
			return place{path: all.path}.errorf("the %s add up to more than 18 digits; use a larger unit", all.what)
		}
	}
	if kept == places {
		return nil
	}
	for i := range all.count {
		*all.at(i) = all.at(i).Round(kept)
	}
	b.warnf(place{path: all.path}, "the %s have up to %s, too many to add up exactly, and were rounded to %d",
		all.what, counted(places, "decimal place"), kept)
	return nil
}

func (all amounts) totalFits(places int) bool {
	room := int64(maxTotalUnits)
	for i := range all.count {
		if room -= all.at(i).Round(places).Units(places); room < 0 {
			return false
		}
	}
	return true
}

// leadingDigits counts the digits before the point: 3 for 120, 0 for 0.5, and -2 for 0.005.
func leadingDigits(amount network.Amount) int {
	units, digits := amount.Units(0), 0
	if units == 0 {
		const allPlaces = 18
		units, digits = amount.Units(allPlaces), -allPlaces
	}
	for ; units > 0; units /= 10 {
		digits++
	}
	return digits
}
