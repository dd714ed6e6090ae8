// Package record holds the named values of one node, link or demand between a reader and the builder.
package record

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// Shape is what kind of value a field holds.
type Shape uint8

// The shapes.
const (
	Scalar   Shape = iota
	ListItem       // a list is a run of fields of one name
	Nested         // an object, or a list of more than scalars; its value is not kept
)

// Field is one named value of a record.
type Field struct {
	vocab.FieldName
	Value string // trimmed; "" for an empty cell or a null
	Line  int
	Shape Shape
	Taken bool
	// Adopted marks a synonym that has been given its field's key. It stays an attribute too, for options to name.
	Adopted bool
	// Measured marks a length that the reader has worked out in km, to which no unit applies.
	Measured bool
}

// Record is one node, link or demand as a reader found it. The builder takes the fields that
// it knows, and the rest become attributes. The first failure sticks in Err, so that taking
// a field needs no check of its own. Readers reuse one record for a whole file.
type Record struct {
	At     input.Place
	Fields []Field
	Route  []network.Point // of a link, where the reader found one
	Err    error
	HalfOf string // the pair of coordinates of which TakePosition found only one
	// Settled says that the keys are final, as a table's header makes them, so that no synonym is adopted.
	Settled bool
}

// Reset empties the record and keeps its memory.
func (r *Record) Reset(at input.Place) { *r = Record{At: at, Fields: r.Fields[:0]} }

// maxValues bounds the fields of one record, and the items of one list.
const maxValues = 2_000_000

func (r *Record) failOnSize() {
	r.Failf(r.At.Line, "this record has more than %d million values, which is the limit; leave out those that are not needed", maxValues/1_000_000)
}

// Add appends a field as the file has it.
func (r *Record) Add(name vocab.FieldName, value string, kind Shape, line int) {
	if len(r.Fields) == maxValues {
		if r.Err == nil {
			r.failOnSize()
		}
		return
	}
	r.Fields = append(r.Fields, Field{FieldName: name, Value: strings.TrimSpace(value), Line: line, Shape: kind})
}

// AddKnown adds a value that the reader has worked out, on the record's own line. key is in lower case.
func (r *Record) AddKnown(key, value string) {
	r.Add(vocab.FieldName{Name: key, Key: key}, value, Scalar, r.At.Line)
}

// Failf sets Err, unless an earlier failure has.
func (r *Record) Failf(line int, format string, args ...any) {
	if r.Err == nil {
		r.Err = input.Place{Path: r.At.Path, Line: line}.Errorf(format, args...)
	}
}

// Has reports whether there is a field of any of these names, even an empty one.
func (r *Record) Has(wanted vocab.Names) bool {
	return slices.ContainsFunc(r.Fields, func(f Field) bool { return slices.Contains(wanted, f.Key) })
}

// Find returns the field with this key, which must be single and scalar, or nil.
func (r *Record) Find(key string) *Field {
	var found *Field
	for i := range r.Fields {
		switch f := &r.Fields[i]; {
		case f.Key != key:
		case f.Shape != Scalar:
			r.Failf(f.Line, "%q holds a list or an object; give it one plain value", f.Name)
			return nil
		case found != nil:
			r.Failf(f.Line, "%q is given twice; remove one", f.Name)
			return nil
		default:
			found = f
		}
	}
	return found
}

// Take returns the field of the most preferred name that has a value, or nil.
func (r *Record) Take(wanted vocab.Names) *Field {
	for _, key := range wanted {
		if f := r.Find(key); f != nil && f.Value != "" {
			f.Taken = true
			return f
		}
	}
	return nil
}

// Require is Take for a field that every one of its owners must have.
func (r *Record) Require(wanted vocab.Names, owner string) *Field {
	f := r.Take(wanted)
	if f == nil {
		r.Failf(r.At.Line, "this %s has no value for %q; fill it in", owner, wanted[0])
	}
	r.checkLength(f)
	return f
}

// maxNameBytes bounds ids and names, which indexes, messages and summaries copy.
const maxNameBytes = 1 << 20

func (r *Record) checkLength(f *Field) {
	if f != nil && len(f.Value) > maxNameBytes {
		r.Failf(f.Line, "%.40q is longer than the limit of %d MiB for an id or a name; shorten it, or look for a quote that is not closed", f.Name, maxNameBytes>>20)
	}
}

// Text takes a field's value, or "".
func (r *Record) Text(wanted vocab.Names) string {
	if f := r.Take(wanted); f != nil {
		r.checkLength(f)
		return f.Value
	}
	return ""
}

// Boolean takes a yes or a no.
func (r *Record) Boolean(wanted vocab.Names, otherwise bool) bool {
	f := r.Take(wanted)
	if f == nil {
		return otherwise
	}
	if value, valid := ParseBoolean(f.Value); valid {
		return value
	}
	r.Failf(f.Line, "%q is %q; write true or false, yes or no, 1 or 0", f.Name, f.Value)
	return otherwise
}

// ParseBoolean knows the words of spreadsheets in several languages.
func ParseBoolean(text string) (value, valid bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "1", "1.0", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar":
		return true, true
	case "false", "no", "n", "0", "0.0", "falsch", "faux", "falso", "onwaar":
		return false, true
	}
	return false, false
}

// Amount parses f, which may be nil.
func (r *Record) Amount(f *Field) network.Optional[network.Amount] {
	if f == nil {
		return network.Optional[network.Amount]{}
	}
	amount, err := ParseAmount(input.Place{Path: r.At.Path, Line: f.Line}, f.Name, f.Value)
	if r.Err == nil {
		r.Err = err
	}
	return network.Some(amount)
}

// Count takes a whole number, 0 or more.
func (r *Record) Count(wanted vocab.Names) network.Optional[int] {
	f := r.Take(wanted)
	if f == nil {
		return network.Optional[int]{}
	}
	amount := r.Amount(f).Value
	if amount.Places() > 0 || amount.Units(0) > math.MaxInt32 {
		r.Failf(f.Line, "%q is %q; write a whole number up to %d, or nothing for no limit", f.Name, f.Value, math.MaxInt32)
	}
	return network.Some(int(amount.Units(0)))
}

// Coordinate parses f as a finite number.
func (r *Record) Coordinate(f *Field) float64 {
	value, err := strconv.ParseFloat(f.Value, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		r.Failf(f.Line, "%q is %q, which is not a number; write it like -3.7, with a decimal point", f.Name, f.Value)
	}
	return value
}

// List takes every value of a field that is a list, or is written a|b.
func (r *Record) List(wanted vocab.Names) []string {
	var items []string
	for i := range r.Fields {
		f := &r.Fields[i]
		if !slices.Contains(wanted, f.Key) {
			continue
		}
		if f.Taken = true; f.Shape == Nested {
			r.Failf(f.Line, "%q holds nested values; write a list of names, or \"a|b\"", f.Name)
		}
		for rest := f.Value; rest != ""; {
			if len(items) == maxValues {
				r.failOnSize()
				return nil
			}
			var item string
			if item, rest = cutItem(rest); item != "" {
				items = append(items, item)
			}
		}
	}
	return items
}

var itemEscaper = strings.NewReplacer(`\`, `\\`, "|", `\|`)

// JoinList writes items as one value, which List takes apart.
func JoinList(items []string) string {
	escaped := make([]string, len(items))
	for i, item := range items {
		escaped[i] = itemEscaper.Replace(item)
	}
	return strings.Join(escaped, "|")
}

var itemEscapes = strings.NewReplacer(`\|`, `|`, `\\`, `\`)

// cutItem splits text at the first bar that no backslash escapes.
func cutItem(text string) (item, rest string) {
	item = text
	for i := 0; i < len(text); i++ {
		if text[i] == '|' {
			item, rest = text[:i], text[i+1:]
			break
		}
		if text[i] == '\\' {
			i++
		}
	}
	if strings.Contains(item, `\`) {
		item = itemEscapes.Replace(item)
	}
	return strings.TrimSpace(item), rest
}

// ParseAmount parses the value of the field with this name, which must be 0 or more.
func ParseAmount(at input.Place, name, text string) (network.Amount, error) {
	amount, err := network.ParseAmount(text)
	switch {
	case err != nil:
		return amount, at.Errorf("in %q, %w; write it like 1234.5, with no unit or currency sign", name, err)
	case amount.Sign() < 0:
		return amount, at.Errorf("%q is %q, which is negative; write 0 or more", name, text)
	}
	return amount, nil
}
