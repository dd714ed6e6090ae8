package workbooks_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/netfile/internal/workbooks"
)

// words writes 16 bits each, low byte first.
func words(values ...int) string {
	var packed []byte
	for _, value := range values {
		packed = binary.LittleEndian.AppendUint16(packed, uint16(value))
	}
	return string(packed)
}

func float(value float64) string {
	return string(binary.LittleEndian.AppendUint64(nil, math.Float64bits(value)))
}

func biffRecord(kind int, data string) string { return words(kind, len(data)) + data }

// biffBook has one sheet, "S".
func biffBook(version int, globals, cells string) string {
	name := "\x01S"
	if version == 0x600 {
		name = "\x01\x00S"
	}
	begin, end := biffRecord(0x809, words(version, 5)), biffRecord(0x0A, "")
	head := func(offset int) string { return begin + globals + biffRecord(0x85, words(offset, 0, 0)+name) + end }
	return head(len(head(0))) + begin + cells + end
}

// compoundFile holds one stream: a sector of allocations, one of directory, then the stream's.
func compoundFile(name, stream string) string {
	const sector, free, end = 512, "\xff\xff\xff\xff", "\xfe\xff\xff\xff"
	pad := func(text string, size int, with string) string { return text + strings.Repeat(with, size-len(text)) }
	sectors := max(8, len(stream)/sector+1)
	header := "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + pad("", 16, "\x00") + words(0x3e, 3, 0xfffe, 9, 6, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 4096, 0) + end + words(0, 0) + end + words(0, 0, 0, 0)
	allocations := "\xfd\xff\xff\xff" + end
	for i := 1; i < sectors; i++ {
		allocations += words(2+i, 0)
	}
	entry := func(name string, kind int, child, start string, size int) string {
		wide := strings.Join(strings.Split(name, ""), "\x00")
		return pad(pad(wide, 64, "\x00")+words(2*len(name)+2, kind)+free+free+child, 116, "\x00") + start + words(size, size>>16, 0, 0)
	}
	directory := entry("Root Entry", 5, words(1, 0), end, 0) + entry(name, 2, free, words(2, 0), sectors*sector)
	return pad(header, sector, "\xff") + pad(allocations+end, sector, "\xff") + pad(directory, sector, "\x00") + pad(stream, sectors*sector, "\x00")
}

func openXLS(t *testing.T, raw string) string {
	t.Helper()
	src := &input.Source{Loader: &input.Loader{Context: t.Context()}, Path: "book"}
	if err := workbooks.OpenXLS(src, raw); err != nil {
		return err.Error()
	}
	return fmt.Sprint(src.Sheets[0].Rows, src.Warnings)
}

// In sharedTexts the second text turns from narrow to wide letters in a Continue record, and has a run of formatting.
var sharedTexts = biffRecord(0xFC, words(3, 0, 3, 0, 1)+"\x00a"+words(4)+"\x08"+words(1)+"Br") +
	biffRecord(0x3C, "\x01"+words('n', 'ő', 0)) + biffRecord(0x3C, words(0, 1)+"\x00z")

func TestXLS(t *testing.T) {
	shared := func(column, index int) string { return biffRecord(0xFD, words(0, column, 0, index, 0)) }
	formula := func(column int, result string) string {
		return biffRecord(0x06, words(0, column, 0)+result+words(0, 0, 0, 0))
	}
	styles := biffRecord(0x41E, words(164, 3)+"\x00000") + biffRecord(0xE0, words(0, 0)) + biffRecord(0xE0, words(0, 14)) + biffRecord(0xE0, words(0, 164))
	number := func(column, style int, value float64) string {
		return biffRecord(0x203, words(0, column, style)+float(value))
	}
	for _, test := range []struct {
		name, globals, cells, want string
	}{
		{"shared texts", sharedTexts, shared(0, 0) + shared(1, 1) + shared(2, 2), "[[a Brnő z]] []"},
		{"packed numbers", "", biffRecord(0xBD, words(0, 0, 0, 7<<2|2, 0, 0, 1234<<2|3, 0, 0, 0, 0x3FF8, 2)) + biffRecord(0x27E, words(0, 3, 0, -2, -1)), "[[7 12.34 1.5 -1]] []"},
		{"formulas", "", formula(0, float(2.5)) + formula(1, words(0, 0, 0, -1)) + biffRecord(0x207, words(2)+"\x00ok") + formula(2, words(1, 1, 0, -1)), "[[2.5 ok true]] []"},
		{"formulas never computed", "", formula(0, float(0)), "[[0]] [book[S]:1: cell A1 has a formula whose stored result is 0"},
		{"a chart in the sheet", "", biffRecord(0x809, words(0x600, 0x20)) + number(0, 0, 9) + biffRecord(0x0A, "") + number(1, 0, 1), "[[ 1]] []"},
		{"a date", styles, number(0, 1, 45413), "[[2024-05-01]] []"},
		{"zeros that are only shown", styles, number(0, 2, 7), "[[7]] [book[S]:1: cell A1 shows 007"},
		{"zeros that are typed too", styles, number(0, 2, 7) + biffRecord(0x204, words(0, 1, 0, 3)+"\x00007"), "[[007 007]] [book[S]:1: cell A1 holds 7"},
		{"a password", biffRecord(0x2F, words(1)), "", "book: this workbook has a password"},
		{"a short record", "", biffRecord(0x203, words(0, 0)), "book: this is not a readable xls workbook"},
	} {
		if got := openXLS(t, compoundFile("Workbook", biffBook(0x600, test.globals, test.cells))); !strings.HasPrefix(got, test.want) {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
	older := biffBook(0x500, biffRecord(0x42, words(1250)), biffRecord(0x204, words(0, 0, 0, 4)+"Gy\xf5r"))
	if got, want := openXLS(t, compoundFile("Book", older)), "[[Győr]] []"; got != want {
		t.Errorf("BIFF5: got %s, want %s", got, want)
	}
}

func TestAnArrayFormulaThatWasNeverComputed(t *testing.T) {
	const cells = `<sheetData><row><c><f t="array" ref="A1:A2">B1:B2*2</f><v>20</v></c></row><row><c><v>0</v></c></row><row><c><v>0</v></c></row></sheetData>`
	src, err := decodeBook(t.Context(), readtest.Zip(bookParts(cells, `<calcPr fullCalcOnLoad="1"/>`)))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(src.Sheets[0].Rows), "[[20] [=A2] [0]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzXLS(f *testing.F) {
	book := biffBook(0x600, sharedTexts, biffRecord(0xFD, words(0, 0, 0, 1, 0)))
	f.Add(book, true)
	f.Add(compoundFile("Workbook", book), false)
	f.Fuzz(func(t *testing.T, data string, isStream bool) {
		const oneSectorOfAllocations = 60_000
		if isStream && len(data) < oneSectorOfAllocations {
			data = compoundFile("Workbook", data)
		}
		readtest.CheckOutcome(t, readtest.Input{Net: data})
	})
}
