package shapefile

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// textDecoder turns a table's text into UTF-8.
type textDecoder struct {
	legacy  encoding.Encoding // nil if none is named
	stated  bool              // by a .cpg; the header's language driver is often a writer's default, which valid UTF-8 overrules
	isUTF8  bool
	guessed string // the first text for which an encoding was assumed
}

func newTextDecoder(codePage string, languageDriver byte) textDecoder {
	name := strings.ToLower(strings.TrimSpace(codePage))
	if name == "utf-8" || name == "utf8" || name == "65001" {
		return textDecoder{isUTF8: true}
	}
	if named := encodingNamed(name); named != nil {
		return textDecoder{legacy: named, stated: true}
	}
	return textDecoder{legacy: encodingNamed(codePageOf(languageDriver))}
}

// encodingNamed takes "1252", "ANSI 1252", "CP1252", "88591" and the usual labels. It returns nil for others.
func encodingNamed(name string) encoding.Encoding {
	if named, err := htmlindex.Get(name); err == nil {
		return named
	}
	number := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz -_")
	label := "windows-" + number
	switch number {
	case "437":
		return charmap.CodePage437
	case "850":
		return charmap.CodePage850
	case "852":
		return charmap.CodePage852
	case "860":
		return charmap.CodePage860
	case "863":
		return charmap.CodePage863
	case "865":
		return charmap.CodePage865
	case "866":
		return charmap.CodePage866
	case "932":
		label = "shift_jis"
	case "936":
		label = "gbk"
	case "950":
		label = "big5"
	}
	if part, found := strings.CutPrefix(number, "8859"); found {
		label = "iso-8859-" + strings.TrimLeft(part, "-_")
	}
	named, _ := htmlindex.Get(label)
	return named
}

// codePages lists the language drivers of each code page.
var codePages = []struct{ number, drivers string }{
	{"437", "\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b"}, {"850", "\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37"},
	{"852", "\x1f\x22\x23\x40\x64\x87"}, {"860", "\x24"}, {"863", "\x1c\x6c"}, {"865", "\x08\x17\x66"}, {"866", "\x26\x65"},
	{"874", "\x50\x7c"}, {"932", "\x13\x7b"}, {"936", "\x4d\x7a"}, {"949", "\x4e\x79"}, {"950", "\x4f\x78"},
	{"1250", "\xc8"}, {"1251", "\xc9"}, {"1252", "\x03\x57\x58\x59"}, {"1253", "\xcb"}, {"1254", "\xca"},
	{"1255", "\x7d"}, {"1256", "\x7e"}, {"1257", "\xcc"},
}

func codePageOf(languageDriver byte) string {
	for _, page := range codePages {
		if strings.IndexByte(page.drivers, languageDriver) >= 0 {
			return page.number
		}
	}
	return ""
}

func (d *textDecoder) decode(raw string) string {
	isASCII := !strings.ContainsFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf })
	switch {
	case isASCII, !d.stated && utf8.ValidString(raw):
		return raw
	case d.isUTF8: // a cell of fixed width may end in the middle of a letter
		return strings.ToValidUTF8(raw, "\ufffd")
	case d.legacy != nil:
		text, _ := d.legacy.NewDecoder().String(raw) // it replaces what it cannot decode
		return text
	}
	text, _ := charmap.Windows1252.NewDecoder().String(raw)
	if d.guessed == "" {
		d.guessed = text
	}
	return text
}
