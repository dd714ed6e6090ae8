package netfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// shape is what kind of value a field holds.
type shape uint8

const (
	scalar   shape = iota
	listItem       // a list is a run of fields of one name
	nested         // an object, or a list of more than scalars; its value is not kept
)

type field struct {
	fieldName
	value string // trimmed; "" for an empty cell or a null
	line  int
	shape shape
	taken bool
}

// record is one node, link or demand as a reader found it. The builder takes the fields that
// it knows, and the rest become attributes. The first failure sticks in err, so that taking
// a field needs no check of its own. Readers reuse one record for a whole file.
type record struct {
	at     place
	fields []field
	route  []network.Point // of a link, where the reader found one
	err    error
}

func (r *record) reset(at place) { *r = record{at: at, fields: r.fields[:0]} }

func (r *record) add(name fieldName, value string, kind shape, line int) {
	r.fields = append(r.fields, field{fieldName: name, value: strings.TrimSpace(value), line: line, shape: kind})
}

// addKnown adds a value that the reader has worked out, on the record's own line. key is in lower case.
func (r *record) addKnown(key, value string) { r.add(fieldName{key, key}, value, scalar, r.at.line) }

func (r *record) failf(line int, format string, args ...any) {
	if r.err == nil {
		r.err = place{r.at.path, line}.errorf(format, args...)
	}
}

func (r *record) has(wanted names) bool {
	return slices.ContainsFunc(r.fields, func(f field) bool { return slices.Contains(wanted, f.key) })
}

// find returns the field with this key, which must be single and scalar, or nil.
func (r *record) find(key string) *field {
	var found *field
	for i := range r.fields {
		switch f := &r.fields[i]; {
		case f.key != key:
		case f.shape != scalar:
			r.failf(f.line, "%q holds a list or an object; give it one plain value", f.name)
			return nil
		case found != nil:
			r.failf(f.line, "%q is given twice; remove one", f.name)
			return nil
		default:
			found = f
		}
	}
	return found
}

// take returns the field of the most preferred name that has a value, or nil.
func (r *record) take(wanted names) *field {
	for _, key := range wanted {
		if f := r.find(key); f != nil && f.value != "" {
			f.taken = true
			return f
		}
	}
	return nil
}

// require is take for a field that every one of its owners must have.
func (r *record) require(wanted names, owner string) *field {
	f := r.take(wanted)
	if f == nil {
		r.failf(r.at.line, "this %s has no value for %q; fill it in", owner, wanted[0])
	}
	return f
}

func (r *record) text(wanted names) string {
	if f := r.take(wanted); f != nil {
		return f.value
	}
	return ""
}

func (r *record) boolean(wanted names, otherwise bool) bool {
	f := r.take(wanted)
	if f == nil {
		return otherwise
	}
	if value, valid := parseBoolean(f.value); valid {
		return value
	}
	r.failf(f.line, "%q is %q; write true or false, yes or no, 1 or 0", f.name, f.value)
	return otherwise
}

func parseBoolean(text string) (value, valid bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "1", "1.0", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar":
		return true, true
	case "false", "no", "n", "0", "0.0", "falsch", "faux", "falso", "onwaar":
		return false, true
	}
	return false, false
}

// amount parses f, which may be nil.
func (r *record) amount(f *field) network.Optional[network.Amount] {
	if f == nil {
		return network.Optional[network.Amount]{}
	}
	amount, err := parseAmount(place{r.at.path, f.line}, f.name, f.value)
	if r.err == nil {
		r.err = err
	}
	return network.Some(amount)
}

func (r *record) count(wanted names) network.Optional[int] {
	f := r.take(wanted)
	if f == nil {
		return network.Optional[int]{}
	}
	amount := r.amount(f).Value
	if amount.Places() > 0 || amount.Units(0) > math.MaxInt32 {
		r.failf(f.line, "%q is %q; write a whole number up to %d, or nothing for no limit", f.name, f.value, math.MaxInt32)
	}
	return network.Some(int(amount.Units(0)))
}

func (r *record) coordinate(f *field) float64 {
	value, err := strconv.ParseFloat(f.value, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		r.failf(f.line, "%q is %q, which is not a number; write it like -3.7, with a decimal point", f.name, f.value)
	}
	return value
}

// list takes every value of a field that is a list, or is written a|b.
func (r *record) list(wanted names) []string {
	var items []string
	for i := range r.fields {
		f := &r.fields[i]
		if !slices.Contains(wanted, f.key) {
			continue
		}
		if f.taken = true; f.shape == nested {
			r.failf(f.line, "%q holds nested values; write a list of names, or \"a|b\"", f.name)
		}
		for rest := f.value; rest != ""; {
			var item string
			if item, rest = cutItem(rest); item != "" {
				items = append(items, item)
			}
		}
	}
	return items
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
