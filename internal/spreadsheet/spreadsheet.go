// Package spreadsheet keeps text in CSV cells from being run as a formula.
package spreadsheet

import (
	"strconv"
	"strings"
)

// Text puts an apostrophe before anything but a number that starts as a formula does, or with an apostrophe.
func Text(cell string) string {
	if cell == "" || !strings.ContainsAny(cell[:1], "=+-@'") {
		return cell
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil && strings.Trim(cell, "+-.0123456789eE") == "" {
		return cell
	}
	return "'" + cell
}
