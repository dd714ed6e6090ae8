package charset

import (
	"strings"
	"unicode/utf8"
)

// IsPlain reports whether Decode would change no more of raw than its line ends.
func IsPlain(raw string) bool {
	return wideEncoding(raw) == nil && legacyEncoding(raw) == "" && utf8.ValidString(raw) && !strings.Contains(raw, byteOrderMark)
}
