package workbooks

import (
	"fmt"
	"math"
	"strconv"
)

// binarySheetReader passes the cells of an .xls sheet to a sheetReader, in the form that XML has.
type binarySheetReader struct {
	*sheetReader
	book       *binaryBook
	hiddenRows map[int]bool
	awaiting   *cellRef // a formula whose text is in the next String record
}

func (b *binaryBook) readSheet(entry binarySheet) error {
	r := binarySheetReader{sheetReader: b.newSheet(entry.name), book: b, hiddenRows: map[int]bool{}}
	if err := b.records(entry.offset, r.readRecord); err != nil {
		return err
	}
	r.close()
	return nil
}

func (r *binarySheetReader) readRecord(kind int) error {
	b := r.book
	switch kind {
	case recordRow:
		const hidden = 0x20
		row := b.word()
		b.skip(10)
		r.hiddenRows[row] = b.word()&hidden != 0
	case recordMergeCells:
		return r.readMerges()
	case recordString:
		if at := r.awaiting; at != nil {
			r.awaiting = nil
			return r.add(storedCell{kind: "inlineStr", value: b.text(2), hasFormula: true}, *at)
		}
	case recordMulRK:
		const cellBytes = 6
		for at := (cellRef{b.word(), b.word()}); len(b.data) >= cellBytes; at.column++ {
			cell := storedCell{style: strconv.Itoa(b.word())}
			cell.value = floatText(rkNumber(uint32(b.number(4))))
			if err := r.add(cell, at); err != nil {
				return err
			}
		}
	case recordLabelSST, recordLabel, recordRString, recordNumber, recordRK, recordBoolErr, recordFormula:
		return r.readValue(kind)
	}
	return nil
}

func (r *binarySheetReader) readValue(kind int) error {
	b := r.book
	at := cellRef{b.word(), b.word()}
	cell := storedCell{style: strconv.Itoa(b.word())}
	switch kind {
	case recordLabelSST:
		cell.kind = "s"
		cell.value = strconv.FormatUint(b.number(4), 10)
	case recordLabel, recordRString:
		cell.kind = "inlineStr"
		cell.value = b.text(2)
	case recordNumber:
		cell.value = floatText(math.Float64frombits(b.number(8)))
	case recordRK:
		cell.value = floatText(rkNumber(uint32(b.number(4))))
	case recordBoolErr:
		value := b.number(1)
		cell.setFlag(value, b.number(1) != 0)
	case recordFormula:
		if cell.setResult(b.number(8)) {
			r.awaiting = &at
			return nil
		}
	}
	return r.add(cell, at)
}

// setResult takes a formula's stored result: a float, unless its top bytes mark another type.
func (c *storedCell) setResult(result uint64) (textFollows bool) {
	const isText, isBoolean, isError = 0, 1, 2
	c.hasFormula = true
	switch kind := result & 0xFF; {
	case result>>48 != 0xFFFF:
		c.value = floatText(math.Float64frombits(result))
	case kind == isText:
		return true
	case kind == isBoolean, kind == isError:
		c.setFlag(result>>16&0xFF, kind == isError)
	}
	return false
}

func (c *storedCell) setFlag(value uint64, isError bool) {
	if !isError {
		c.kind = "b"
		c.value = strconv.FormatBool(value != 0)
		return
	}
	c.kind = "e"
	c.value = map[uint64]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}[value]
	if c.value == "" {
		c.value = "#N/A"
	}
}

func floatText(value float64) string {
	if math.Abs(value) < 1e21 && value == math.Trunc(value) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// add lets a later record replace a cell, as a spreadsheet does.
func (r *binarySheetReader) add(cell storedCell, at cellRef) error {
	if !at.onSheet() {
		return r.damaged(fmt.Errorf("a cell of %.40q is outside the sheet", r.table.Name))
	}
	if r.valueAt(at) != "" {
		r.table.Rows[at.row][at.column] = ""
	}
	cell.hasValue = true
	r.rowHidden = r.hiddenRows[at.row]
	return r.store(cell, at)
}

func (r *binarySheetReader) readMerges() error {
	b := r.book
	for count := b.word(); count > 0 && !b.short; count-- {
		var first, last cellRef
		first.row = b.word()
		last.row = b.word()
		first.column = b.word()
		last.column = b.word()
		if err := r.merge(first.String() + ":" + last.String()); err != nil {
			return err
		}
	}
	return nil
}
