package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// figure writes an amount exactly, with commas between thousands.
func figure(amount network.Amount) string {
	text := amount.String()
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0 && whole[:at] != "-"; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

func number(n int) string { return figure(network.NewAmount(int64(n), 0)) }

// counted writes a count with its noun, whose plural adds an s.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return number(n) + " " + noun + "s"
}

// share writes part as a percentage of whole. It rounds to 0% or 100% only what really is.
func share(part, whole network.Amount) string {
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

func gap(objective, bound network.Amount) string {
	switch fraction := plan.Gap(objective, bound); {
	case fraction == 0:
		return "0%"
	case math.IsInf(fraction, 1):
		return "open"
	default:
		return percent(fraction)
	}
}

// effort says how a plan was found.
func effort(p *plan.Plan) string {
	if p.Seconds < 1 {
		return fmt.Sprintf("%s, %.0f ms", p.Method, math.Ceil(1000*p.Seconds))
	}
	return fmt.Sprintf("%s, %.1f s", p.Method, p.Seconds)
}

// listed joins up to most items, and counts the rest.
func listed(items []string, most int) string {
	if len(items) > most+1 {
		return fmt.Sprintf("%s, and %s more", strings.Join(items[:most], ", "), number(len(items)-most))
	}
	return strings.Join(items, ", ")
}

// singular names one thing of a kind of failure.
func singular(kind plan.FailureKind) string {
	if kind == plan.FailMatching {
		return "link"
	}
	return strings.TrimSuffix(string(kind), "s")
}
