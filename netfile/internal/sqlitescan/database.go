// Package sqlitescan reads the tables of a SQLite file in memory, after sqlite.org's "Database File Format".
// It runs no SQL, so views and triggers do nothing, and it enters no page twice, so its time is linear.
package sqlitescan

import (
	"math/bits"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

const (
	fileHeaderSize = 100
	interiorPage   = 5
	leafPage       = 13
	maxListedRows  = 100_000 // of the schema, and of a table that Select reads
)

// Database is an open file. Each of its tables can be read once.
type Database struct {
	src              *input.Source
	pageSize, usable int
	encoding         int // 1 for UTF-8, 2 for UTF-16LE, 3 for UTF-16BE
	entered          []bool
	bytesLeft        int // that rows may yet take; cells that overlap would take more than the file has
	tables           map[string]*Table
}

// Open reads the list of tables from a source's Bytes.
func Open(src *input.Source) (*Database, error) {
	data := src.Bytes
	db := &Database{src: src, bytesLeft: len(data), tables: map[string]*Table{}}
	if len(data) < fileHeaderSize {
		return nil, db.damaged()
	}
	db.pageSize = bigEndian(data[16:18])
	if db.pageSize == 1 {
		db.pageSize = 1 << 16
	}
	db.usable = db.pageSize - int(data[20])
	db.encoding = int(data[59])
	if bits.OnesCount(uint(db.pageSize)) != 1 || db.usable < 480 {
		return nil, db.damaged()
	}
	db.entered = make([]bool, len(data)/db.pageSize)
	schema := &Table{Columns: []string{"type", "name", "tbl_name", "rootpage", "sql"}, defaults: make([]Value, 5), root: 1, rowidColumn: -1}
	err := db.selectFrom(schema, schema.Columns, func(row []string) {
		if row[0] == "table" && row[3] != "0" { // a virtual table has no page
			db.tables[strings.ToLower(row[1])] = newTable(row[3], row[4])
		}
	})
	return db, err
}

func (db *Database) damaged() error {
	return db.src.At(0).Errorf("the database is damaged or cut short; copy or export it again")
}

// Table ignores case. It returns nil if there is none, as for a view.
func (db *Database) Table(name string) *Table {
	table := db.tables[strings.ToLower(name)]
	if table != nil && table.Columns == nil {
		table.readDefinition()
	}
	return table
}

// Select visits some columns of a small table, as text. A missing table has no rows, and a missing column is empty.
func (db *Database) Select(name string, columns []string, visit func(row []string)) error {
	table := db.Table(name)
	if table == nil {
		return nil
	}
	return db.selectFrom(table, columns, visit)
}

func (db *Database) selectFrom(table *Table, columns []string, visit func(row []string)) error {
	indexes := make([]int, len(columns))
	for i, column := range columns {
		indexes[i] = table.Index(column)
	}
	texts := make([]string, len(columns))
	rows := 0
	return db.Scan(table, func(row []Value) error {
		rows++
		if rows > maxListedRows {
			return db.src.At(0).Errorf("the database lists more than the limit of %d tables or systems; export the layers that are needed", maxListedRows)
		}
		for i, index := range indexes {
			if index >= 0 {
				texts[i] = row[index].Text
			}
		}
		visit(texts)
		return nil
	})
}

// Scan visits the rows in the order of their ids. A row is valid until the next.
func (db *Database) Scan(table *Table, visit func(row []Value) error) error {
	if table.withoutRowid {
		return db.src.At(0).Errorf("a table is made WITHOUT ROWID, which is not read; copy the file with ogr2ogr")
	}
	if len(table.Columns) > maxColumns {
		return db.src.At(0).Errorf("a table has more than the limit of %d columns; export those that are needed", maxColumns)
	}
	row := make([]Value, len(table.Columns))
	return db.walk(table.root, 0, func(rowid int64, payload string) error {
		copy(row, table.defaults)
		if !db.decodeRecord(payload, row) {
			return db.damaged()
		}
		if table.rowidColumn >= 0 {
			row[table.rowidColumn] = integer(rowid)
		}
		return visit(row)
	})
}

// enter returns the usable part of a page, which are numbered from 1.
func (db *Database) enter(number int) (string, error) {
	if number < 1 || number > len(db.entered) || db.entered[number-1] {
		return "", db.damaged()
	}
	db.entered[number-1] = true
	return db.src.Bytes[(number-1)*db.pageSize:][:db.usable], db.src.Stopped()
}

type rowVisitor func(rowid int64, payload string) error

func (db *Database) walk(number, depth int, visit rowVisitor) error {
	page, err := db.enter(number)
	if err != nil {
		return err
	}
	header := page
	if number == 1 {
		header = page[fileHeaderSize:]
	}
	isLeaf := header[0] == leafPage
	pointers := header[12:]
	if isLeaf {
		pointers = header[8:]
	}
	cells := bigEndian(header[3:5])
	if !isLeaf && header[0] != interiorPage || 2*cells > len(pointers) || depth > input.MaxNesting {
		return db.damaged()
	}
	for i := range cells {
		offset := bigEndian(pointers[2*i:][:2])
		switch {
		case offset+4 > len(page):
			err = db.damaged()
		case isLeaf:
			err = db.readCell(page[offset:], visit)
		default:
			err = db.walk(bigEndian(page[offset:][:4]), depth+1, visit)
		}
		if err != nil {
			return err
		}
	}
	if isLeaf {
		return nil
	}
	return db.walk(bigEndian(header[8:12]), depth+1, visit)
}

func (db *Database) readCell(cell string, visit rowVisitor) error {
	declared, cell := cutVarint(cell)
	rowid, cell := cutVarint(cell)
	if declared < 0 || declared > int64(db.bytesLeft) {
		return db.damaged()
	}
	size := int(declared)
	db.bytesLeft -= size
	local := db.localSize(size)
	if local == size && size <= len(cell) {
		return visit(rowid, cell[:size])
	}
	if local+4 > len(cell) {
		return db.damaged()
	}
	var payload strings.Builder
	payload.Grow(size)
	payload.WriteString(cell[:local])
	for next := cell[local:][:4]; payload.Len() < size; {
		overflow, err := db.enter(bigEndian(next))
		if err != nil {
			return err
		}
		next = overflow[:4]
		payload.WriteString(overflow[4:min(len(overflow), 4+size-payload.Len())])
	}
	return visit(rowid, payload.String())
}

// localSize is how much of a payload stays on its leaf; the rest goes to overflow pages.
func (db *Database) localSize(size int) int {
	most := db.usable - 35
	if size <= most {
		return size
	}
	least := (db.usable-12)*32/255 - 23
	if filling := least + (size-least)%(db.usable-4); filling <= most {
		return filling
	}
	return least
}

func bigEndian(data string) (value int) {
	for i := range len(data) {
		value = value<<8 | int(data[i])
	}
	return value
}
