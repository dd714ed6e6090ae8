package build

import (
	"cmp"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// lengthNotes is what is known of the units of lengths.
type lengthNotes struct {
	option      vocab.Unit // of Options.LengthUnit
	format      vocab.Unit // that the file as a whole states
	names       glossary
	stated      bool // some link's length came from the file
	converted   []string
	warnedOf    struct{ option, name, text, unit bool }
	unitsByLink bool // some link has a field with its unit
	firstNoUnit input.Place
}

// takeLength returns km. The unit is the one in the value, else in the length's name or the format, else in the
// link's unit field, else Options.LengthUnit.
func (b *Builder) takeLength(r *record.Record) network.Optional[network.Amount] {
	f := r.Take(vocab.Length)
	if f == nil || f.Measured {
		return r.Amount(f)
	}
	notes := &b.lengths
	if f.Adopted && !suits(vocab.LengthColumn, f) {
		b.warnOnce(&notes.warnedOf.text, r.At, "%q is %.40q, which is not a length; such values are kept as text", f.Name, f.Value)
		return network.Optional[network.Amount]{}
	}
	notes.stated = true
	bare := *f
	number, unit := vocab.CutUnit(f.Value)
	bare.Value = number
	length := r.Amount(&bare)
	if unit == (vocab.Unit{}) {
		unit = b.unitOf(r, f)
	} else {
		notes.unitsByLink = true
	}
	if r.Err != nil || unit == vocab.Kilometres {
		return length
	}
	km, err := unit.Km(length.Value)
	if err != nil {
		r.Failf(f.Line, "%q is %.40q, which has more than 18 digits in km; correct it", f.Name, f.Value)
	}
	if !slices.Contains(notes.converted, unit.Symbol) {
		notes.converted = append(notes.converted, unit.Symbol)
	}
	return network.Some(km)
}

func (b *Builder) unitOf(r *record.Record, length *record.Field) vocab.Unit {
	var none vocab.Unit
	notes := &b.lengths
	stated := cmp.Or(notes.names.at(0, length.Name).unit, notes.format)
	if f := r.Find(vocab.LengthUnit[0]); f != nil && f.Value != "" {
		unit, known := vocab.UnitNamed(f.Value)
		switch {
		case !known:
			b.warnOnce(&notes.warnedOf.unit, r.At, "%q is %.40q, which is not a known unit and is not used; write m, km, ft or mi", f.Name, f.Value)
		case stated != none && unit != stated:
			b.warnOnce(&notes.warnedOf.name, r.At, "%q is read in %s, though %q is %q; remove one of the two units", length.Name, stated.Symbol, f.Name, f.Value)
		default:
			stated = unit
			f.Taken, f.Adopted = true, false
			notes.unitsByLink = true
		}
	}
	switch {
	case stated == none && notes.option == none && notes.firstNoUnit.Path == "":
		notes.firstNoUnit = r.At
	case stated != none && notes.option != none && stated != notes.option:
		b.warnOnce(&notes.warnedOf.option, r.At, "the file gives %q in %s, so --length-unit %s is not applied to it; leave the option out, or correct the file",
			length.Name, stated.Symbol, notes.option.Symbol)
	}
	return cmp.Or(stated, notes.option, vocab.Kilometres)
}

func (b *Builder) warnOnce(warned *bool, at input.Place, format string, args ...any) {
	if !*warned {
		*warned = true
		b.Warnf(at, format, args...)
	}
}

// reportLengths says what was converted, and keeps Options.LengthUnit from being accepted and ignored.
func (b *Builder) reportLengths() error {
	notes := &b.lengths
	file := input.Place{Path: b.path}
	switch {
	case b.Options.LengthUnit == "":
	case notes.option == vocab.Unit{}:
		return file.Errorf("--length-unit is %q; use m, km, ft or mi", b.Options.LengthUnit)
	case !notes.stated:
		b.Warnf(file, `--length-unit has no effect, since no link states a length; name the field "length", or leave the option out`)
	}
	if notes.unitsByLink && notes.firstNoUnit.Path != "" {
		b.Warnf(notes.firstNoUnit, "this length has no unit, though others do, so it is read as km; fill the unit in, or give --length-unit")
	}
	if len(notes.converted) > 0 {
		b.Notef("Lengths in %s were converted to km.", strings.Join(notes.converted, " and "))
	}
	return nil
}
