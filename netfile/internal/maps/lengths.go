package maps

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/network"
)

// lengthCheck compares the lengths that links have with those of their lines.
type lengthCheck struct {
	ratios                        []float64 // of the lines that state a length of their own
	inflated, shrunk, likeInMiles build.Occurrences
}

// A length is often up to twice that of a line that is drawn roughly, and seldom shorter.
const (
	leastRatioForMetres = 500
	leastRatioForFeet   = 2500
	leastRatioForMiles  = 0.55
	mostRatioForMiles   = 0.8
	mostRatioForDegrees = 0.1
)

func (c *lengthCheck) compare(line *mapLine, parts []network.Link) {
	if parts[0].Route == nil || line.metres < 1 {
		return
	}
	metres := 0.0
	for i := range parts {
		metres += 1000 * parts[i].Length.Value.Float64()
	}
	if math.Abs(metres-line.metres) <= 1 {
		return
	}
	ratio := metres / line.metres
	c.ratios = append(c.ratios, ratio)
	switch {
	case ratio > leastRatioForMetres:
		c.inflated.Note(line.At, line.id)
	case line.metres < 100:
	case ratio < mostRatioForDegrees:
		c.shrunk.Note(line.At, line.id)
	case ratio > leastRatioForMiles && ratio < mostRatioForMiles:
		c.likeInMiles.Note(line.At, line.id)
	}
}

// warn names a unit only where the median line bears it out, since the flag applies to all.
func (c *lengthCheck) warn(b *build.Builder) {
	if len(c.ratios) == 0 {
		return
	}
	slices.Sort(c.ratios)
	median := c.ratios[len(c.ratios)/2]
	const measure = ", or remove it to have it measured"
	switch {
	case median > leastRatioForFeet:
		c.inflated.Warn(b, "link", "the length of %s (%s) is about 3,281 times that of its line, as if in feet; use --length-unit ft"+measure)
	case median > leastRatioForMetres:
		c.inflated.Warn(b, "link", "the length of %s (%s) is about 1,000 times that of its line, as if in metres; use --length-unit m"+measure)
	default:
		c.inflated.Warn(b, "link", "the length of %s (%s) is over 500 times that of its line, as if in metres; give it in the unit of the others"+measure)
	}
	if median > leastRatioForMiles && median < mostRatioForMiles {
		c.likeInMiles.Warn(b, "link", "the length of %s (%s) is about 0.62 times that of its line, as if in miles; use --length-unit mi"+measure)
	}
	if b.Options.LengthUnit != "" {
		c.shrunk.Warn(b, "link", "the length of %s (%s) is under a tenth of its line's; check --length-unit"+measure)
	} else {
		c.shrunk.Warn(b, "link", "the length of %s (%s) is under a tenth of its line's, as if in degrees; give it in km"+measure)
	}
}
