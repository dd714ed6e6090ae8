package workbooks

import (
	"encoding/binary"
	"math"
	"unicode/utf16"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// The kinds of record that are read, as [MS-XLS] names them.
const (
	recordFormula    = 0x0006
	recordEOF        = 0x000A
	recordDate1904   = 0x0022
	recordFilePass   = 0x002F
	recordContinue   = 0x003C
	recordCodePage   = 0x0042
	recordBoundSheet = 0x0085
	recordMulRK      = 0x00BD
	recordRString    = 0x00D6
	recordXF         = 0x00E0
	recordMergeCells = 0x00E5
	recordSST        = 0x00FC
	recordLabelSST   = 0x00FD
	recordNumber     = 0x0203
	recordLabel      = 0x0204
	recordBoolErr    = 0x0205
	recordString     = 0x0207
	recordRow        = 0x0208
	recordRK         = 0x027E
	recordFormat     = 0x041E
	recordBOF        = 0x0809
)

// biffStream walks records. Reading past the end of one goes on in a Continue record, or sets short and gives zeros.
type biffStream struct {
	data  []byte // what is left of the current record
	rest  []byte // the records after it
	short bool
}

// next passes to the next record, and returns false if there is no whole one.
func (s *biffStream) next() (kind int, found bool) {
	const headerBytes = 4
	if len(s.rest) < headerBytes {
		return 0, false
	}
	kind = int(binary.LittleEndian.Uint16(s.rest))
	end := headerBytes + int(binary.LittleEndian.Uint16(s.rest[2:]))
	if end > len(s.rest) {
		return 0, false
	}
	s.data = s.rest[headerBytes:end]
	s.rest = s.rest[end:]
	return kind, true
}

// goOn reports whether there is more to read.
func (s *biffStream) goOn() bool {
	for len(s.data) == 0 {
		ahead := *s
		if kind, found := ahead.next(); !found || kind != recordContinue {
			return false
		}
		*s = ahead
	}
	return true
}

// number reads an unsigned integer of so many bytes.
func (s *biffStream) number(size int) (value uint64) {
	for i := range size {
		if !s.goOn() {
			s.short = true
			return 0
		}
		value |= uint64(s.data[0]) << (8 * i)
		s.data = s.data[1:]
	}
	return value
}

func (s *biffStream) word() int { return int(s.number(2)) }

func (s *biffStream) skip(size uint64) {
	for size > 0 {
		if !s.goOn() {
			s.short = true
			return
		}
		step := min(size, uint64(len(s.data)))
		s.data = s.data[step:]
		size -= step
	}
}

// unicodeText reads BIFF8's string after its length. Each Continue record says anew how wide the letters are.
func (s *biffStream) unicodeText(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	if length == 0 && !s.goOn() {
		return ""
	}
	flags := s.number(1)
	var trailer uint64
	if flags&rich != 0 {
		trailer += 4 * s.number(2)
	}
	if flags&phonetic != 0 {
		trailer += s.number(4)
	}
	var units []uint16
	for len(units) < length && !s.short {
		if len(s.data) == 0 {
			flags = s.number(1)
			continue
		}
		units = append(units, uint16(s.number(1+int(flags&wide))))
	}
	s.skip(trailer)
	return string(utf16.Decode(units))
}

// legacyText reads BIFF5's string after its length.
func (s *biffStream) legacyText(length int, page encoding.Encoding) string {
	var raw []byte
	for len(raw) < length && !s.short {
		raw = append(raw, byte(s.number(1)))
	}
	text, _ := page.NewDecoder().Bytes(raw) // what it cannot decode, it replaces
	return string(text)
}

// codePage returns nil for one that is not known.
func codePage(number string) encoding.Encoding {
	name := "windows-" + number
	switch number {
	case "367", "32769":
		return charmap.Windows1252
	case "437":
		return charmap.CodePage437
	case "850":
		return charmap.CodePage850
	case "10000", "32768":
		return charmap.Macintosh
	case "932":
		name = "shift_jis"
	case "936":
		name = "gbk"
	case "949":
		name = "euc-kr"
	case "950":
		name = "big5"
	}
	page, _ := htmlindex.Get(name)
	return page
}

// rkNumber unpacks 30 bits that are an integer or the top of a float, and perhaps a hundred times the value.
func rkNumber(packed uint32) float64 {
	const hundredths, integer = 1, 2
	value := math.Float64frombits(uint64(packed&^3) << 32)
	if packed&integer != 0 {
		value = float64(int32(packed) >> 2)
	}
	if packed&hundredths != 0 {
		value /= 100
	}
	return value
}
