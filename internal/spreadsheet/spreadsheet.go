// Package spreadsheet keeps text in CSV cells from being run as a formula.
package spreadsheet

import (
	"strconv"
	"strings"
)

// guarded are the first characters of a formula, and the apostrophe that guards against them.
const guarded = "=+-@'"

// Text puts an apostrophe before anything but a number that starts as a formula does, or with an apostrophe.
func Text(cell string) string {
	if cell == "" || !strings.ContainsAny(cell[:1], guarded) {
		return cell
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil && strings.Trim(cell, "+-.0123456789eE") == "" {
		return cell
	}
	return "'" + cell
}

// Plain undoes Text.
func Plain(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.ContainsAny(cell[1:2], guarded) {
		return cell[1:]
	}
	return cell
}
