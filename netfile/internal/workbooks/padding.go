package workbooks

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/digits"
)

// paddedCell holds a number such as 7, which its format shows as 007.
type paddedCell struct {
	sheet int
	at    cellRef
	shown string
}

func (r *sheetReader) notePadding(cell storedCell, text string, at cellRef) {
	if !digits.Only(text) {
		return
	}
	if cell.isText() {
		if text[0] == '0' {
			r.paddedTexts[text] = true
		}
		return
	}
	if zeros := r.style(cell.style).digits - len(text); zeros > 0 {
		r.padded = append(r.padded, paddedCell{len(r.Sheets), at, strings.Repeat("0", zeros) + text})
	}
}

// settlePadding reads padded numbers as shown where the workbook has the same digits as text, so that one id is one node.
func (w *workbook) settlePadding() {
	if len(w.padded) == 0 {
		return
	}
	clash := slices.IndexFunc(w.padded, func(cell paddedCell) bool { return w.paddedTexts[cell.shown] })
	first := w.padded[max(clash, 0)]
	sheet := &w.Sheets[first.sheet]
	stored := sheet.Rows[first.at.row][first.at.column]
	if clash < 0 {
		w.WarnOfDecoding(sheet.At(first.at.row), "cell %v shows %s but holds %s, and such cells are read without the zeros; to keep them in ids, store the ids as text",
			first.at, first.shown, stored)
		return
	}
	w.WarnOfDecoding(sheet.At(first.at.row), "cell %v holds %s but shows %s, which another has as text, so such cells are read as shown; store all ids as text",
		first.at, stored, first.shown)
	for _, cell := range w.padded {
		w.Sheets[cell.sheet].Rows[cell.at.row][cell.at.column] = cell.shown
	}
}
