package input_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var raw []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = order.AppendUint16(raw, unit)
	}
	return string(raw)
}

func TestEncodings(t *testing.T) {
	const text, want = "source,target\nKöln,𠮷田\n", "Köln 𠮷田 | 1:Köln-𠮷田"
	var utf32 []byte
	for _, r := range "\ufeff" + text {
		utf32 = binary.LittleEndian.AppendUint32(utf32, uint32(r))
	}
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"UTF-8 with marks", readtest.Input{Net: "\ufeff\ufeffsource,target\n\ufeffKöln,𠮷田\n\x1a"}, want, nil},
		{"UTF-16LE", readtest.Input{Net: inUTF16(binary.LittleEndian, "\ufeff"+text)}, want, nil},
		{"UTF-16BE", readtest.Input{Net: inUTF16(binary.BigEndian, "\ufeff"+text)}, want, nil},
		{"UTF-16LE with no mark", readtest.Input{Net: inUTF16(binary.LittleEndian, text)}, want, nil},
		{"UTF-16BE with no mark", readtest.Input{Net: inUTF16(binary.BigEndian, text)}, want, nil},
		{"long UTF-16", readtest.Input{Net: inUTF16(binary.BigEndian, strings.Repeat("\n", 40000)+text)}, want, nil},
		{"UTF-32", readtest.Input{Net: string(utf32)}, want, nil},
		{"gzip", readtest.Input{Net: readtest.Gzipped(inUTF16(binary.LittleEndian, text))}, want, nil},
		{"gzip in two members", readtest.Input{Net: readtest.Gzipped(text[:9]) + readtest.Gzipped(text[9:])}, want, nil},
		{"mixed line ends", readtest.Input{Net: "source,target\ra,b\r\nb,c\nc,a\r"}, "a b c | 1:a-b 2:b-c 3:c-a", nil},
		{
			"Windows-1252", readtest.Input{Net: "source,target\r\nK\xf6ln,\x8cuf"}, "Köln Œuf | 1:Köln-Œuf",
			[]string{"net:2: the text is not UTF-8, so Windows-1252 is assumed, which gives 'ö' here"},
		},
		{
			"a side table in Windows-1252", readtest.Input{Net: "source,target\nKöln,b", Demands: "source,target,demand\nK\xf6ln,b,2"},
			"Köln b | 1:Köln-b | Köln>b=2", []string{"demands:2: the text is not UTF-8"},
		},
	})
}

func TestUndecodableText(t *testing.T) {
	packed := readtest.Gzipped("source,target\na,b")
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "source,target\rKöln,b\rK\xf6ln,c"}, "net:3: the text is partly UTF-8, but the byte 0xF6"},
		{readtest.Input{Net: "\ufeffsource,target\nK\xf6ln,c"}, "net:2: the text is partly UTF-8, but"},
		{readtest.Input{Net: "source,target\nM\x81nchen,c"}, "net:2: the text is not valid UTF-8 or Windows-1252"},
		{readtest.Input{Net: "\xff\xfea\x00\n\x00\x00\xd8b\x00"}, "net:2: the text is not valid UTF-16"},
		{readtest.Input{Net: "\xff\xfea\x00b"}, "net:1: the text is not valid UTF-16"},
		{readtest.Input{Net: `<?xml version="1.0" encoding="runic"?><a/>`}, `net:1: the encoding "runic" is not known`},
		{readtest.Input{Net: "\x1f\x8b"}, "net: the gzip data is damaged"},
		{readtest.Input{Net: packed[:len(packed)-3]}, "net: the gzip data is damaged"},
		{readtest.Input{Net: readtest.Gzipped(packed)}, "net: the file is compressed with gzip twice"},
		{readtest.Input{Net: readtest.Gzipped("")}, "net: the file is empty"},
		{readtest.Input{Net: strings.Repeat(readtest.Gzipped(strings.Repeat(" ", 1<<20)), 1025)}, "net: the file unpacks to something larger than the limit of 1 GiB"},
	})
}

func FuzzDecoding(f *testing.F) {
	f.Add(inUTF16(binary.LittleEndian, "source,target\r\nKöln,b"))
	f.Add(readtest.Gzipped("source,target\rK\xf6ln,b"))
	f.Add("<?xml version='1.0' encoding='shift_jis'?><a>\x93\x8c</a>")
	f.Fuzz(func(t *testing.T, net string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net})
	})
}
