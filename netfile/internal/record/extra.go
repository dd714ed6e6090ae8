package record

import (
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// MaxExtras bounds the fields of a record that is filled by AddExtra, which looks at all of them.
const MaxExtras = 200

// AddExtra adds a field that a tool's user named. If the reader has given the record one of that
// name already, it is kept as an attribute and has no meaning.
func (r *Record) AddExtra(name, value string) {
	if len(r.Fields) >= MaxExtras {
		r.Failf(r.At.Line, "there are more than %d fields here, which is the limit; remove some", MaxExtras)
		return
	}
	field := vocab.NameField(name)
	// A marked name comes after its bare one, so one pass finds both.
	for i := range r.Fields {
		if r.Fields[i].Key == field.Key {
			field = vocab.NameField(vocab.AttributePrefix + field.Name)
		}
	}
	if field.Key != "" {
		r.Add(field, value, Scalar, r.At.Line)
	}
}
