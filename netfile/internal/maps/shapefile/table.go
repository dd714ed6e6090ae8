package shapefile

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

const (
	descriptorSize   = 32 // of the table's header, and of each column's
	endOfDescriptors = '\r'
	deletedMark      = '*'
)

// longNames are fields and synonyms that do not fit the ten letters of a column's name.
var longNames = []string{
	"vulnerable", "availability", "is_vulnerable", "is_existing", "is_terminal", "source_node", "target_node", "source_site",
	"destination", "from_node_id", "link_length", "length_unit", "shared_risk_groups",
}

// table is a dBASE file.
type table struct {
	*input.Source
	text          textDecoder
	columns       []column
	memos         []string // the names of columns whose values are in another file
	rows, rowSize int
	body          string
	scratch       []record.Field
}

type column struct {
	name     vocab.FieldName
	kind     byte
	from, to int // within a row
}

func openTable(dbf *input.Source, codePage string) (*table, error) {
	data := dbf.Bytes
	if len(data) < descriptorSize {
		return nil, damaged(dbf.At(0))
	}
	start := int(binary.LittleEndian.Uint16([]byte(data[8:10])))
	t := &table{
		Source: dbf, text: newTextDecoder(codePage, data[29]),
		rows: littleInt(data[4:]), rowSize: int(binary.LittleEndian.Uint16([]byte(data[10:12]))),
	}
	if start > len(data) || t.rows < 0 || t.rowSize == 0 || t.rows > (len(data)-start)/t.rowSize {
		return nil, damaged(dbf.At(0))
	}
	t.body = data[start:]
	var names []string
	offset := 1 // after the mark of a deleted row
	for at := descriptorSize; at+descriptorSize <= start && data[at] != endOfDescriptors; at += descriptorSize {
		name, _, _ := strings.Cut(data[at:at+11], "\x00")
		name = inFull(t.text.decode(name))
		c := column{kind: data[at+11], from: offset, to: offset + int(data[at+16])}
		offset = c.to
		if c.isReadable() {
			t.columns = append(t.columns, c)
			names = append(names, name)
		} else if c.kind != '0' { // Visual FoxPro's own flags
			t.memos = append(t.memos, name)
		}
	}
	if offset > t.rowSize {
		return nil, damaged(dbf.At(0))
	}
	for i, name := range layers.FieldNames(names) {
		t.columns[i].name = name
	}
	return t, nil
}

// inFull undoes the cut to ten letters, and that of a ten-letter name to nine, as R makes it.
func inFull(name string) string {
	for _, long := range longNames {
		if strings.EqualFold(name, long[:min(len(long)-1, 10)]) {
			return long
		}
	}
	return name
}

func (c column) isReadable() bool {
	switch c.kind {
	case 'C', 'V', 'N', 'F', 'L', 'D':
		return true
	case 'I', '+':
		return c.to-c.from == 4
	case 'B', 'O', 'Y', 'T', '@':
		return c.to-c.from == 8
	}
	return false
}

func (t *table) isDeleted(row int) bool { return t.body[row*t.rowSize] == deletedMark }

// fields leaves out empty cells.
func (t *table) fields(row int) []record.Field {
	cells := t.body[row*t.rowSize:]
	t.scratch = t.scratch[:0]
	for _, c := range t.columns {
		if value := t.value(c.kind, cells[c.from:c.to]); value != "" {
			t.scratch = append(t.scratch, record.Field{FieldName: c.name, Value: value, Line: row + 1})
		}
	}
	return slices.Clone(t.scratch)
}

func (t *table) value(kind byte, cell string) string {
	switch kind {
	case 'I', '+':
		return strconv.Itoa(littleInt(cell))
	case 'B', 'O':
		return strconv.FormatFloat(float(cell), 'f', -1, 64)
	case 'Y':
		return network.NewAmount(int64(binary.LittleEndian.Uint64([]byte(cell))), 4).String()
	case 'T', '@':
		return timestamp(littleInt(cell), littleInt(cell[4:]))
	}
	cell, _, _ = strings.Cut(cell, "\x00")
	cell = strings.TrimSpace(t.text.decode(strings.TrimRight(cell, " ")))
	switch {
	case kind == 'N' || kind == 'F':
		return number(cell)
	case kind == 'L':
		return logical(cell)
	case kind == 'D' && strings.Trim(cell, "0") == "":
		return ""
	case kind == 'D' && len(cell) == len("20060102") && strings.Trim(cell, "0123456789") == "":
		return cell[:4] + "-" + cell[4:6] + "-" + cell[6:]
	}
	return cell
}

// number drops the padding of decimals, and the noise that a float has in them. Stars stand for no value.
func number(cell string) string {
	if strings.HasPrefix(cell, "*") {
		return ""
	}
	cell = strings.Replace(cell, ",", ".", 1)
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil || !strings.ContainsAny(cell, ".eE") {
		return cell
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func logical(cell string) string {
	switch cell {
	case "T", "t", "Y", "y", "1":
		return "true"
	case "F", "f", "N", "n", "0":
		return "false"
	}
	return ""
}

func timestamp(julianDay, milliseconds int) string {
	const julianDayOf1970 = 2440588
	if julianDay == 0 {
		return ""
	}
	return time.Date(1970, 1, 1+julianDay-julianDayOf1970, 0, 0, milliseconds/1000, 0, time.UTC).Format(time.DateTime)
}

func (t *table) report(b *build.Builder, deleted int) {
	if deleted > 0 {
		b.Notef("Left out %s that %q marks as deleted.", words.Counted(deleted, "record"), t.Name())
	}
	if len(t.memos) > 0 {
		b.Warnf(t.At(0), "memo and binary fields are not read: %s; save any that is needed as text", input.QuoteSome(t.memos))
	}
	if t.text.guessed != "" {
		b.Warnf(t.At(0), "the text is not UTF-8 and names no known encoding, so Windows-1252 is assumed, which gives %.40q; if that is wrong, write the encoding's name in a .cpg file", t.text.guessed)
	}
}
