package netfile

import "strings"

func afterDigits(text string) string {
	for text != "" && text[0] >= '0' && text[0] <= '9' {
		text = text[1:]
	}
	return text
}

// allDigits is true of empty text too.
func allDigits(text string) bool { return afterDigits(text) == "" }

func isExponent(text string) bool {
	if len(text) < 2 || text[0] != 'e' && text[0] != 'E' {
		return false
	}
	if text = text[1:]; text[0] == '-' || text[0] == '+' {
		text = text[1:]
	}
	return text != "" && allDigits(text)
}

// isJSONNumber allows leading zeros, which JSON does not.
func isJSONNumber(word string) bool {
	unsigned := strings.TrimPrefix(word, "-")
	rest := afterDigits(unsigned)
	if len(rest) == len(unsigned) {
		return false
	}
	if fraction, found := strings.CutPrefix(rest, "."); found {
		if rest = afterDigits(fraction); len(rest) == len(fraction) {
			return false
		}
	}
	return rest == "" || isExponent(rest)
}
