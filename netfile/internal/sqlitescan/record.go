package sqlitescan

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// Value is one cell. Numbers are given as text, and a null has neither part.
type Value struct{ Text, Blob string }

func integer(value int64) Value { return Value{Text: strconv.FormatInt(value, 10)} }

// The serial types of a record's values that are not integers of some size.
const (
	nullType  = 0
	floatType = 7
	zeroType  = 8
	oneType   = 9
	blobType  = 12 // and the even ones above; the odd ones are text
)

// cutVarint returns -1 where the data ends first.
func cutVarint(data string) (value int64, rest string) {
	for i := range len(data) {
		if i == 8 {
			return value<<8 | int64(data[i]), data[i+1:]
		}
		value = value<<7 | int64(data[i]&0x7f)
		if data[i] < 0x80 {
			return value, data[i+1:]
		}
	}
	return -1, ""
}

// decodeRecord leaves alone the columns that were added after the row was written.
func (db *Database) decodeRecord(payload string, row []Value) (sound bool) {
	headerSize, rest := cutVarint(payload)
	start := len(payload) - len(rest)
	if headerSize < int64(start) || headerSize > int64(len(payload)) {
		return false
	}
	types := payload[start:headerSize]
	body := payload[headerSize:]
	for i := 0; i < len(row) && types != ""; i++ {
		var serial int64
		serial, types = cutVarint(types)
		if serial < 0 || sizeOf(serial) > int64(len(body)) {
			return false
		}
		row[i] = db.decodeValue(serial, body[:sizeOf(serial)])
		body = body[sizeOf(serial):]
	}
	return true
}

func sizeOf(serial int64) int64 {
	if serial >= blobType {
		return (serial - blobType) / 2
	}
	return [blobType]int64{0, 1, 2, 3, 4, 6, 8, 8}[serial]
}

func (db *Database) decodeValue(serial int64, data string) Value {
	switch {
	case serial >= blobType && serial%2 == 0:
		return Value{Blob: data}
	case serial >= blobType:
		return Value{Text: db.decodeText(data)}
	case serial == zeroType || serial == oneType:
		return integer(serial - zeroType)
	case serial == nullType || serial > oneType:
		return Value{}
	}
	value := int64(int8(data[0]))
	for i := 1; i < len(data); i++ {
		value = value<<8 | int64(data[i])
	}
	if serial == floatType {
		return Value{Text: strconv.FormatFloat(math.Float64frombits(uint64(value)), 'f', -1, 64)}
	}
	return integer(value)
}

func (db *Database) decodeText(data string) string {
	if db.encoding > 1 {
		order := unicode.LittleEndian
		if db.encoding == 3 {
			order = unicode.BigEndian
		}
		data, _ = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().String(data) // it replaces what it cannot decode
	}
	data, _, _ = strings.Cut(data, "\x00")
	return strings.ToValidUTF8(data, "\ufffd")
}
