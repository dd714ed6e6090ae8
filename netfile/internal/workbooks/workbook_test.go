package workbooks_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/netfile/internal/workbooks"
)

// bookParts is a workbook whose sheet "S" has this XML. more goes in its list of sheets.
func bookParts(sheetXML, more string) map[string]string {
	return map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="S" r:id="a"/>` + more + `</sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/S.xml"/>
			<Relationship Id="b" Type="x/sharedStrings" Target="texts.xml"/><Relationship Id="c" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"xl/texts.xml": `<sst><si><t>a_x000A_b</t></si><si><r><t>東</t></r> <r><t>京</t></r><rPh><t>トウ</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\.mmm"/><numFmt numFmtId="165" formatCode="General&quot; km&quot;"/></numFmts>
			<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
		"xl/S.xml": "<worksheet>" + sheetXML + "</worksheet>",
	}
}

func bookWithSheet(sheetXML string) string { return readtest.Zip(bookParts(sheetXML, "")) }

func decodeBook(ctx context.Context, raw string) (*input.Source, error) {
	src := &input.Source{Loader: &input.Loader{Context: ctx}, Path: "book"}
	return src, workbooks.OpenXLSX(src, raw)
}

var workbookCells = []struct{ name, sheet, more, want, warning string }{
	{"texts", `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>x&amp;y</t></is></c></row>`, "", `[["a\nb" "東京" "x&y"]]`, ""},
	{"prefixes and gaps", `<x:row r="2"><x:c r="B2"><x:v>1</x:v></x:c><x:c><x:v>2</x:v></x:c></x:row><row><c><v>3</v></c></row>`, "", `[[] ["" "1" "2"] ["3"]]`, ""},
	{"numbers", `<row><c><v>58.838999999999999</v></c><c><v>1.5E-3</v></c><c><v>12345678901234567</v></c><c s="2"><v>7</v></c></row>`, "", `[["58.839" "0.0015" "12345678901234567" "7"]]`, ""},
	{"dates", `<row><c s="1"><v>45413</v></c><c s="3"><v>45413.5</v></c></row>`, "", `[["2024-05-01" "2024-05-01 12:00:00"]]`, ""},
	{"booleans", `<row><c t="b"><v>1</v></c><c t="b"><v>0</v></c></row>`, "", `[["true" "false"]]`, ""},
	{"formats on empty cells", `<row><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576" s="1"/></row>`, "", `[["1"]]`, ""},
	{"computed formulas", `<row><c t="str"><f>""</f><v></v></c><c><f>1-1</f><v>0</v></c><c><f>1+1</f><v>2</v></c></row>`, "", `[["" "0" "2"]]`, ""},
	{"no stored value", `<row><c><f>1+1</f><v/></c><c t="str"><f>A1</f></c></row>`, "", `[["=1+1" "=A1"]]`, "book[S]:1: cell A1, like 1 more, has a formula with no stored value"},
	{"a stand-in 0", `<row><c><f>1+1</f><v>0</v></c></row>`, `<calcPr fullCalcOnLoad="1"/>`, `[["=1+1"]]`, "book[S]:1: cell A1 has a formula with no"},
	{"an error", `<row><c t="e"><v>#N/A</v></c></row>`, "", `[["#N/A"]]`, "book[S]:1: cell A1 holds an error value"},
	{"a merged title", `<row><c><v>1</v></c></row><row r="3"><c><v>2</v></c></row><mergeCell ref="A1:XFD2"/>`, "", `[["1"] [] ["2"]]`, ""},
	{"merged down", `<row><c><v>1</v></c></row><row><c r="B2"><v>2</v></c></row><mergeCell ref="A1:A1048576"/>`, "", `[["1"] ["1" "2"]]`, "book[S]:1: cell A1 is merged with cells below"},
	{"merged across", `<row><c r="B1"><v>1</v></c></row><row><c><v>2</v></c></row><mergeCell ref="A2:B2"/>`, "", `[["" "1"] ["2"]]`, "book[S]:2: cell A2 is merged with cells to its right"},
	{"a hidden row", `<row hidden="1"><c><v>1</v></c></row>`, "", `[["1"]]`, "book[S]:1: cell A1 is in a hidden row"},
	{"a hidden sheet", "", `<sheet name="Old" state="hidden" r:id="a"/>`, `[]`, `book: hidden sheets are not read: "Old"`},
}

func TestWorkbookCellValues(t *testing.T) {
	for _, test := range workbookCells {
		src, err := decodeBook(t.Context(), readtest.Zip(bookParts(test.sheet, test.more)))
		if err != nil || len(src.Sheets) != 1 {
			t.Fatalf("%s: got %d sheets, %v", test.name, len(src.Sheets), err)
		}
		if got := fmt.Sprintf("%q", src.Sheets[0].Rows); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
		if got := strings.Join(src.Warnings, "\n"); !strings.HasPrefix(got, test.warning) || len(src.Warnings) != min(len(test.warning), 1) {
			t.Errorf("%s: got warnings %q, want %q", test.name, got, test.warning)
		}
	}
}

func TestAnErrorNamesTheFormulaBehindIt(t *testing.T) {
	src, err := decodeBook(t.Context(), bookWithSheet(`<row r="3"><c r="C3"><f>A1</f></c></row>`))
	if err != nil {
		t.Fatal(err)
	}
	const want = "book[S]:3: not a number (cell C3 has a formula with no stored value"
	if err := src.WithRowFault(src.Sheets[0].At(2).Errorf("not a number")); !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestWorkbookRefusalsTakeLittleMemory(t *testing.T) {
	var bomb bytes.Buffer
	writer := zip.NewWriter(&bomb)
	_, err := writer.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	repeated := bookParts("<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 3000)+"</row>", "")
	repeated["xl/texts.xml"] = "<sst><si><t>" + strings.Repeat("a", 500_000) + "</t></si></sst>"
	for _, test := range []struct{ raw, want string }{
		{bomb.String(), "larger than the limit of 1 GiB"},
		{readtest.Zip(repeated), "larger than the limit of 1 GiB"},
		{bookWithSheet(`<c r="XFD1048576"><v>1</v></c>`), "book[S]:1048576: cell XFD1048576 is far from the other values"},
		{bookWithSheet(`<c r="ZZZZZZZZZZZZZZZ1"><v>1</v></c>`), "outside the sheet"},
		{bookWithSheet(`<row r="99999999999999999999"><c><v>1</v></c></row>`), "outside the sheet"},
		{bookWithSheet(`<c r="A1" t="s"><v>2</v></c>`), "the text of cell A1"},
		{bookWithSheet(`<c r="A1"><v>2</v></c><c r="A1"><v>3</v></c>`), "given twice"},
		{bookWithSheet(`<c r="A1"><v>2`), "(EOF)"},
		{bookWithSheet(strings.Repeat("<a>", 200)), "nested more than 100 deep"},
		{bookWithSheet(strings.Repeat(" ", 2<<20)), "longer than 1 MiB"},
		{readtest.Zip(bookParts("", strings.Repeat("<sheet/>", 1000))), "more than 1000 sheets"},
		{readtest.Zip(map[string]string{"mimetype": "", "content.xml": ""}), "such as .ods; save it as xlsx"},
		{readtest.Zip(map[string]string{"links.csv": ""}), "this zip archive is not an xlsx workbook"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decodeBook(t.Context(), test.raw)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), test.want) || taken > 16<<20 {
			t.Errorf("got %v after allocating %d bytes, want %s", err, taken, test.want)
		}
	}
}

func TestContextEndsAWorkbook(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := decodeBook(ctx, bookWithSheet("")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// FuzzWorkbookParts varies the XML, since a changed zip file seldom gets past its checksums.
func FuzzWorkbookParts(f *testing.F) {
	usual := bookParts("", "")
	for _, test := range workbookCells {
		f.Add(test.sheet, test.more, usual["xl/texts.xml"], usual["xl/styles.xml"])
	}
	f.Fuzz(func(t *testing.T, sheetXML, more, texts, styles string) {
		parts := bookParts(sheetXML, more)
		parts["xl/texts.xml"], parts["xl/styles.xml"] = texts, styles
		src, err := decodeBook(t.Context(), readtest.Zip(parts))
		if err != nil {
			if _, located := errors.AsType[*input.Error](err); !located || strings.ContainsAny(err.Error(), "\r\n") {
				t.Errorf("%q is not one line that names the file", err)
			}
			return
		}
		for _, table := range src.Sheets {
			if text := strings.Join(slices.Concat(table.Rows...), " "); !utf8.ValidString(text) {
				t.Errorf("%q is not UTF-8", text)
			}
		}
	})
}
