// Package digits recognises numbers in text without parsing them.
package digits

import "strings"

// After returns what follows the digits that text starts with.
func After(text string) string {
	for text != "" && text[0] >= '0' && text[0] <= '9' {
		text = text[1:]
	}
	return text
}

// Only is true of empty text too.
func Only(text string) bool { return After(text) == "" }

// IsExponent reports text such as "e-3".
func IsExponent(text string) bool {
	if len(text) < 2 || text[0] != 'e' && text[0] != 'E' {
		return false
	}
	if text = text[1:]; text[0] == '-' || text[0] == '+' {
		text = text[1:]
	}
	return text != "" && Only(text)
}

// IsJSONNumber allows leading zeros, which JSON does not.
func IsJSONNumber(word string) bool {
	unsigned := strings.TrimPrefix(word, "-")
	rest := After(unsigned)
	if len(rest) == len(unsigned) {
		return false
	}
	if fraction, found := strings.CutPrefix(rest, "."); found {
		if rest = After(fraction); len(rest) == len(fraction) {
			return false
		}
	}
	return rest == "" || IsExponent(rest)
}

// Exact is how many digits a float64 holds for certain. A longer number is taken for a program's noise.
const Exact = 15
