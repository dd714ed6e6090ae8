// Package charset turns the bytes of a text file, as editors and spreadsheets save it, into UTF-8.
package charset

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	sniffedBytes  = 1024
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// ErrNotText is for bytes that are no text in any encoding.
var ErrNotText = errors.New("the file is not text")

// LineError is a fault, or a doubt, with its remedy.
type LineError struct {
	Line    int // from 1
	Message string
}

func (e *LineError) Error() string { return e.Message }

// errorAt blames the line that holds an offset.
func errorAt(text string, offset int, format string, args ...any) *LineError {
	return &LineError{strings.Count(unifyLineEnds(text[:offset]), "\n") + 1, fmt.Sprintf(format, args...)}
}

var xmlEncoding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']`)
})

// Decode returns valid UTF-8 with no byte-order mark, NUL or CR, and a doubt if it had to guess.
// An XML declaration stays as it was. An error is ErrNotText or a *LineError.
func Decode(raw string) (text string, doubt *LineError, err error) {
	wide := wideEncoding(raw)
	if wide != nil {
		if raw, err = transcode(raw, wide, "UTF-16 or UTF-32"); err != nil {
			return "", nil, err
		}
	}
	if strings.Contains(raw, "\x00") {
		return "", nil, ErrNotText
	}
	marked := wide != nil || strings.HasPrefix(raw, byteOrderMark)
	text = unifyLineEnds(strings.TrimLeft(raw, byteOrderMark))
	switch {
	case !marked:
		text, doubt, err = decodeUnmarked(text)
	case !utf8.ValidString(text):
		err = mixedEncodings(text)
	}
	// Files that were joined keep a mark at the start of each.
	return strings.TrimSuffix(strings.ReplaceAll(text, byteOrderMark, ""), dosEndOfFile), doubt, err
}

// MayBeWide reports whether a file that starts so could be text although it has zero bytes.
func MayBeWide(start string) bool { return len(start) < sniffedBytes || wideEncoding(start) != nil }

// wideEncoding goes by a byte-order mark, else by the zero bytes of ASCII in UTF-16. It returns nil for other text.
func wideEncoding(raw string) encoding.Encoding {
	var zeros [2]int
	start := raw[:min(len(raw), sniffedBytes)]
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	zerosAt := func(parity int) bool { return zeros[parity] > max(len(start)/16, 4*zeros[1-parity]) }
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func unifyLineEnds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// legacyEncoding returns the name in an XML declaration, or "". It ignores UTF-16 and UTF-32 as
// well as UTF-8, since the bytes are known not to be wide.
func legacyEncoding(text string) string {
	start := text[:min(len(text), sniffedBytes)]
	if !strings.Contains(start, "<?xml") {
		return ""
	}
	match := xmlEncoding().FindStringSubmatch(start)
	if match == nil || strings.HasPrefix(strings.ToUpper(match[1]), "UTF") {
		return ""
	}
	return match[1]
}

// decodeUnmarked trusts valid UTF-8 over a declaration: editors change the bytes and leave the words.
func decodeUnmarked(text string) (decoded string, doubt *LineError, err error) {
	declared, valid := legacyEncoding(text), utf8.ValidString(text)
	if valid && declared == "" {
		return text, nil, nil
	}
	multibyte := firstMultibyte(text)
	switch {
	case valid && multibyte >= 0:
		return text, errorAt(text, multibyte, "the file declares %.40q but is valid UTF-8, and is read as that; correct the declaration", declared), nil
	case declared != "":
		named, unknown := htmlindex.Get(declared)
		if unknown != nil {
			return "", nil, errorAt(text, 0, "the encoding %.40q is not known; save the file as UTF-8", declared)
		}
		decoded, err = transcode(text, named, declared)
		return decoded, nil, err
	case multibyte >= 0:
		return "", nil, mixedEncodings(text)
	}
	if decoded, err = transcode(text, charmap.Windows1252, "UTF-8 or Windows-1252"); err != nil {
		return "", nil, err
	}
	first := firstMultibyte(decoded)
	letter, _ := utf8.DecodeRuneInString(decoded[first:])
	return decoded, errorAt(decoded, first, "the text is not UTF-8, so Windows-1252 is assumed, which gives %q here; if that is wrong, save the file as UTF-8", letter), nil
}

// transcode refuses bytes that the encoding has no character for.
func transcode(raw string, from encoding.Encoding, name string) (string, error) {
	text, err := from.NewDecoder().String(raw)
	replaced := strings.Index(text, "\ufffd")
	if err == nil && replaced < 0 {
		return text, nil
	}
	if again, err := from.NewEncoder().String(text); err == nil && again == raw {
		return text, nil // the replacement character is the file's own
	}
	return "", errorAt(text, max(replaced, 0), "the text is not valid %s; save the file as UTF-8", name)
}

func mixedEncodings(text string) error {
	invalid := firstRune(text, func(r rune, size int) bool { return r == utf8.RuneError && size == 1 })
	return errorAt(text, invalid, "the text is partly UTF-8, but the byte 0x%X on this line is not; retype that character or, if the file is in another encoding, save it as UTF-8", text[invalid])
}

func firstMultibyte(text string) int {
	return firstRune(text, func(_ rune, size int) bool { return size > 1 })
}

// firstRune returns the offset of the first match, or -1.
func firstRune(text string, matches func(r rune, size int) bool) int {
	for offset := 0; offset < len(text); {
		r, size := utf8.DecodeRuneInString(text[offset:])
		if matches(r, size) {
			return offset
		}
		offset += size
	}
	return -1
}
