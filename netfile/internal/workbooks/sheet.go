package workbooks

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

const (

	// Rows are dense, so the gaps before a cell take memory. The cells that have values earn it.
	freeEmptyRows      = 100_000
	freeEmptyCells     = 4_000_000
	emptyCellsPerValue = 16
)

// cellRef counts from 0.
type cellRef struct{ row, column int }

func (c cellRef) String() string {
	letters := ""
	for n := c.column + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters + strconv.Itoa(c.row+1)
}

func (c cellRef) onSheet() bool {
	return c.row >= 0 && c.row < input.LastSheetRow && c.column >= 0 && c.column < input.LastSheetColumn
}

// parseCellRef returns a cell that is not onSheet if text is not like "B12".
func parseCellRef(text string) cellRef {
	column := 0
	for ; text != "" && text[0] >= 'A' && text[0] <= 'Z' && column <= input.LastSheetColumn; text = text[1:] {
		column = 26*column + int(text[0]-'A') + 1
	}
	row, _ := strconv.Atoi(text) // a failure gives 0 or a huge number
	return cellRef{row - 1, column - 1}
}

// cellDoubt is a kind of cell that may not hold what its author sees. Each gets one warning a sheet.
type cellDoubt int

const (
	errorValue cellDoubt = iota
	uncomputed
	allBlank
	mergedDown
	mergedAcross
	hiddenRow
)

var cellDoubtTexts = [...]string{
	errorValue:   "holds an error value, which is read as text; correct its formula",
	uncomputed:   "has a formula with no stored value, which is read as text; open the workbook in a spreadsheet and save it",
	allBlank:     "has a formula whose stored result is 0 or empty, as is every other in the sheet; if they were never computed, open the workbook in a spreadsheet and save it",
	mergedDown:   "is merged with cells below, and its value is read in each of their rows; unmerge them if that is wrong",
	mergedAcross: "is merged with cells to its right, which are read as empty; unmerge them and fill each in",
	hiddenRow:    "is in a hidden row, which is read like any other; delete the rows that are not wanted",
}

type sheetReader struct {
	*workbook
	table     input.Sheet
	next      cellRef // where a cell goes that has no reference
	rowHidden bool
	formulas  formulaNotes
	doubts    [len(cellDoubtTexts)]struct {
		first cellRef
		count int
	}
}

func (w *workbook) newSheet(name string) *sheetReader {
	if w.paddedTexts == nil {
		w.paddedTexts = map[string]bool{}
	}
	return &sheetReader{workbook: w, table: input.Sheet{Name: name, Path: w.Path + "[" + name + "]", Typed: map[string]bool{}}, next: cellRef{row: -1}}
}

func (w *workbook) readSheet(name, part string) error {
	if err := w.surveyCells(part); err != nil {
		return err
	}
	r := w.newSheet(name)
	err := w.walk(part, func(p *partScanner, e xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			r.next, r.rowHidden = cellRef{row: r.next.row + 1}, partFlag(e, "hidden")
			if number := partAttribute(e, "r"); number != "" {
				r.next = parseCellRef("A" + number)
			}
		case "c":
			return r.readCell(p, e)
		case "mergeCell":
			return r.merge(partAttribute(e, "ref"))
		}
		return nil
	})
	r.close()
	return err
}

// close gives the sheet's warnings, and adds it to the source.
func (r *sheetReader) close() {
	if r.formulas.results == 0 {
		r.doubts[allBlank].first = r.formulas.firstBlank
		r.doubts[allBlank].count = r.formulas.blank
	}
	for kind, doubt := range r.doubts {
		if others := ""; doubt.count > 0 {
			if doubt.count > 1 {
				others = fmt.Sprintf(", like %d more,", doubt.count-1)
			}
			r.WarnOfDecoding(r.table.At(doubt.first.row), "cell %v%s %s", doubt.first, others, cellDoubtTexts[kind])
		}
	}
	r.Sheets = append(r.Sheets, r.table)
}

func (r *sheetReader) doubt(kind cellDoubt, at cellRef) {
	if r.doubts[kind].count++; r.doubts[kind].count == 1 {
		r.doubts[kind].first = at
	}
	if kind == errorValue || kind == uncomputed {
		r.NoteRowFault(r.table.At(at.row), "cell "+at.String()+" "+cellDoubtTexts[kind])
	}
}

// storedCell is a cell as the XML has it.
type storedCell struct {
	kind, style          string
	value, formula       string
	hasValue, hasFormula bool
}

func (r *sheetReader) readCell(p *partScanner, e xml.StartElement) error {
	at := r.next
	if reference := partAttribute(e, "r"); reference != "" {
		at = parseCellRef(reference)
	}
	if !at.onSheet() {
		return r.damaged(fmt.Errorf("a cell of %.40q is outside the sheet", r.table.Name))
	}
	r.next = cellRef{at.row, at.column + 1}
	cell := storedCell{kind: partAttribute(e, "t"), style: partAttribute(e, "s")}
	err := p.within(func(_ *partScanner, child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "v":
			cell.value, err = p.plainText()
			cell.hasValue = cell.value != "" || cell.kind == "str"
		case "is":
			cell.value, err = p.richText()
			cell.kind, cell.hasValue = "inlineStr", true
		case "f":
			cell.formula, err = p.plainText()
			cell.hasFormula = true
			if err == nil && partAttribute(child, "t") == "array" {
				err = r.noteArray(partAttribute(child, "ref"))
			}
		}
		return err
	}, nil)
	if err != nil {
		return err
	}
	cell.hasFormula = cell.hasFormula || r.formulas.inArray(at)
	return r.store(cell, at)
}

func (c storedCell) isText() bool { return c.kind != "" && c.kind != "n" }

func (r *sheetReader) store(cell storedCell, at cellRef) error {
	text, err := r.cellText(cell, at)
	if err != nil || text == "" {
		return err
	}
	if r.valueAt(at) != "" {
		return r.damaged(fmt.Errorf("cell %v of %.40q is given twice", at, r.table.Name))
	}
	if r.rowHidden {
		r.doubt(hiddenRow, at)
	}
	if word := strings.TrimSpace(text); cell.isText() && len(word) <= len("-123.456") && strings.IndexByte(word, '.') == max(len(word)-4, 1) {
		r.table.Typed[word] = true
	}
	r.notePadding(cell, text, at)
	return r.put(at, text)
}

func (r *sheetReader) cellText(cell storedCell, at cellRef) (string, error) {
	// Libraries that cannot compute store nothing for a formula, or 0 and a request to recalculate.
	if cell.hasFormula && (!cell.hasValue || r.recalculate && cell.value == "0" && cell.kind != "s" && cell.kind != "b") {
		r.doubt(uncomputed, at)
		return "=" + cmp.Or(cell.formula, at.String()), nil
	}
	if cell.hasFormula {
		r.formulas.noteResult(cell, at)
	}
	if cell.value == "" {
		return "", nil
	}
	switch cell.kind {
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(cell.value))
		if err != nil || index < 0 || index >= len(r.texts) {
			return "", r.damaged(fmt.Errorf("the text of cell %v of %.40q is missing", at, r.table.Name))
		}
		return r.texts[index], r.expand(uint64(len(r.texts[index])))
	case "b":
		return strconv.FormatBool(cell.value == "1" || cell.value == "true"), nil
	case "e":
		r.doubt(errorValue, at)
	case "str":
		return unescapeCell(cell.value), nil
	case "", "n":
		return r.numberText(cell.value, cell.style), nil
	}
	return cell.value, nil
}

func (r *sheetReader) valueAt(at cellRef) string {
	if rows := r.table.Rows; at.row >= 0 && at.row < len(rows) && at.column < len(rows[at.row]) {
		return rows[at.row][at.column]
	}
	return ""
}

func (r *sheetReader) put(at cellRef, text string) error {
	rows := r.table.Rows
	newRows, newCells := max(at.row+1-len(rows), 0), at.column+1
	if newRows == 0 {
		newCells = max(newCells-len(rows[at.row]), 0)
	}
	r.filled++
	r.emptyRows += max(newRows-1, 0)
	r.emptyCells += max(newCells-1, 0)
	if r.emptyRows > freeEmptyRows+r.filled || r.emptyCells > freeEmptyCells+emptyCellsPerValue*r.filled {
		return r.table.At(at.row).Errorf("cell %v is far from the other values; delete it, or the empty rows and columns before it", at)
	}
	if err := r.hold(newRows + newCells); err != nil {
		return err
	}
	rows = append(rows, make([][]string, newRows)...)
	rows[at.row] = append(rows[at.row], make([]string, newCells)...)
	rows[at.row][at.column], r.table.Rows = text, rows
	return nil
}

// merge repeats a merged cell's value in the rows that it spans, as people read it. It is not
// repeated across, where it is nearly always a title. Merges follow the cells in a sheet's XML.
func (r *sheetReader) merge(area string) error {
	from, to, _ := strings.Cut(area, ":")
	first, last := parseCellRef(from), parseCellRef(cmp.Or(to, from))
	if !first.onSheet() || !last.onSheet() {
		return r.damaged(fmt.Errorf("the merged cells %.40q are outside the sheet", area))
	}
	value := r.valueAt(first)
	if value == "" {
		return nil
	}
	if last.column > first.column && r.underHeader(cellRef{first.row, first.column + 1}) {
		r.doubt(mergedAcross, first)
	}
	repeated := false
	for row := first.row + 1; row <= min(last.row, len(r.table.Rows)-1); row++ {
		if r.mergedRows++; r.mergedRows > freeEmptyCells+r.items {
			return r.damaged(fmt.Errorf("%.40q has more merged cells than cells", r.table.Name))
		}
		if len(r.table.Rows[row]) == 0 {
			continue
		}
		repeated = true
		if err := cmp.Or(r.expand(uint64(len(value))), r.put(cellRef{row, first.column}, value)); err != nil {
			return err
		}
	}
	if repeated {
		r.doubt(mergedDown, first)
	}
	return nil
}

// underHeader tells a cell of a table from one of a title: its column has a value just above, or near the top.
func (r *sheetReader) underHeader(at cellRef) bool {
	const headerRows = 20
	for row := range min(at.row, headerRows) {
		if r.valueAt(cellRef{row, at.column}) != "" {
			return true
		}
	}
	return r.valueAt(cellRef{at.row - 1, at.column}) != ""
}
