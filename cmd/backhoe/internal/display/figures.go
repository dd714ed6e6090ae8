package display

import (
	"fmt"
	"math"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Figure writes an amount exactly, with commas between thousands.
func Figure(amount network.Amount) string { return words.Thousands(amount.String()) }

// Share writes part as a percentage of whole. It rounds to 0% or 100% only what really is.
func Share(part, whole network.Amount) string {
	switch {
	case part.Sign() == 0:
		return "0%"
	case part == whole:
		return "100%"
	}
	text := percent(part.Float64() / whole.Float64())
	if text == "100.0%" {
		return ">99.9%"
	}
	return text
}

func percent(fraction float64) string {
	if fraction < 0.0005 {
		return "<0.1%"
	}
	return fmt.Sprintf("%.1f%%", 100*fraction)
}

// Gap writes how far a plan is from its bound.
func Gap(objective, bound network.Amount) string {
	switch fraction := plan.Gap(objective, bound); {
	case fraction == 0:
		return "0%"
	case math.IsInf(fraction, 1):
		return "open"
	default:
		return percent(fraction)
	}
}

// Series joins items as a sentence does: "a, b or c" for the conjunction "or".
func Series(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
