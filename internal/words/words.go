// Package words writes numbers and lists for people.
package words

import (
	"fmt"
	"strconv"
	"strings"
)

// Thousands puts commas between the thousands of a decimal such as "-1234.5".
func Thousands(decimal string) string {
	whole, _, _ := strings.Cut(decimal, ".")
	for at := len(whole) - 3; at > 0 && whole[:at] != "-"; at -= 3 {
		decimal = decimal[:at] + "," + decimal[at:]
	}
	return decimal
}

// Number writes n with commas between its thousands.
func Number(n int) string { return Thousands(strconv.Itoa(n)) }

// Counted writes a count with its noun, whose plural adds an s.
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Listed joins up to most items and counts the rest, unless that is a single one.
func Listed(items []string, most int) string {
	if len(items) > most+1 {
		return fmt.Sprintf("%s, and %s more", strings.Join(items[:most], ", "), Number(len(items)-most))
	}
	return strings.Join(items, ", ")
}
