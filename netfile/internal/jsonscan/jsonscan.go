// Package jsonscan walks JSON text, with the line of each value.
package jsonscan

import (
	"cmp"
	"encoding/json"

	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// Scanner walks JSON text. Unlike encoding/json it keeps the order of keys, the digits of
// numbers and the line of each value. Between calls it rests on a byte that is not space.
type Scanner struct {
	input.Cursor
	depth int
}

// New starts at the first value.
func New(src *input.Source) Scanner {
	s := Scanner{Cursor: src.Start()}
	s.skipSeparators()
	return s
}

// Values calls value, which must consume one value, for each in the rest of the text: one, or a sequence of them
// as in JSON Lines and RFC 7464.
func (s *Scanner) Values(value func() error) error {
	for {
		if err := cmp.Or(value(), s.Step()); err != nil {
			return err
		}
		s.skipSeparators()
		if s.Peek() == 0 {
			return nil
		}
		if s.Peek() != '{' {
			return s.Expected("the end of the file")
		}
	}
}

func (s *Scanner) skipSeparators() {
	const recordSeparator = 0x1e
	s.SkipSpace()
	for s.Peek() == recordSeparator {
		s.accept(recordSeparator)
	}
}

// Expected returns the error that something else stands where what should be.
func (s *Scanner) Expected(what string) error { return s.ExpectedIn("JSON", what) }

func (s *Scanner) accept(mark byte) bool {
	if s.Peek() != mark {
		return false
	}
	s.Offset++
	s.SkipSpace()
	return true
}

// AtContainer reports whether the next value is an object or a list.
func (s *Scanner) AtContainer() bool { return s.Peek() == '{' || s.Peek() == '[' }

// sequence calls item, which must consume one item, for each up to the closing mark.
func (s *Scanner) sequence(closing byte, item func() error) error {
	s.depth++
	if err := s.CheckNesting(s.depth); err != nil {
		return err
	}
	for first := true; !s.accept(closing); first = false {
		if !first && !s.accept(',') {
			return s.Expected("a comma or " + string(closing))
		}
		if err := s.Step(); err != nil {
			return err
		}
		if err := item(); err != nil {
			return err
		}
	}
	s.depth--
	return nil
}

// List calls item, which must consume one value, for each item of a list.
func (s *Scanner) List(item func() error) error {
	if !s.accept('[') {
		return s.Expected("a list")
	}
	return s.sequence(']', item)
}

// Object calls member, which must consume one value, for each member of an object.
func (s *Scanner) Object(member func(name string) error) error {
	if !s.accept('{') {
		return s.Expected("an object")
	}
	return s.sequence('}', func() error {
		if s.Peek() != '"' {
			return s.Expected("a name in double quotes")
		}
		name, err := s.quoted()
		if err != nil {
			return err
		}
		if !s.accept(':') {
			return s.Expected("a colon")
		}
		return member(name)
	})
}

func (s *Scanner) quoted() (string, error) {
	rest, escaped := s.Rest(), false
	for end := 1; end < len(rest) && rest[end] != '\n'; end++ {
		if rest[end] == '\\' {
			end, escaped = end+1, true
			continue
		}
		if rest[end] != '"' {
			continue
		}
		text := rest[1:end]
		if escaped {
			var unescaped string
			if json.Unmarshal([]byte(rest[:end+1]), &unescaped) != nil {
				return "", s.Here().Errorf(`the string %.40q has a bad escape; write a backslash as \\`, text)
			}
			text = unescaped
		}
		s.Offset += end + 1
		s.SkipSpace()
		return text, nil
	}
	return "", s.Here().Errorf("a string opens here and does not close on its line; add the closing quote")
}

// Scalar returns a value as text, and "" for null. Python writes NaN for a missing number,
// and Infinity, though JSON has neither.
func (s *Scanner) Scalar() (string, error) {
	if s.Peek() == '"' {
		return s.quoted()
	}
	rest, end := s.Rest(), 0
	for end < len(rest) && rest[end] > ' ' && rest[end] != ',' && rest[end] != ']' && rest[end] != '}' {
		end++
	}
	word := rest[:end]
	switch word {
	case "null", "NaN":
		word = ""
	case "true", "false", "Infinity", "-Infinity":
	default:
		if !digits.IsJSONNumber(word) {
			return "", s.Expected("a value")
		}
	}
	s.Offset += end
	s.SkipSpace()
	return word, nil
}

// Skip passes one value, and checks its syntax.
func (s *Scanner) Skip() error {
	switch s.Peek() {
	case '{':
		return s.Object(func(string) error { return s.Skip() })
	case '[':
		return s.List(s.Skip)
	}
	_, err := s.Scalar()
	return err
}

// Field adds the next value to r: a list as one field for each item.
func (s *Scanner) Field(r *record.Record, name vocab.FieldName) error {
	if s.Peek() == '[' {
		return s.List(func() error { return s.flatField(r, name, record.ListItem) })
	}
	return s.flatField(r, name, record.Scalar)
}

func (s *Scanner) flatField(r *record.Record, name vocab.FieldName, kind record.Shape) error {
	line := s.Line
	if s.AtContainer() {
		r.Add(name, "", record.Nested, line)
		return s.Skip()
	}
	value, err := s.Scalar()
	r.Add(name, value, kind, line)
	return err
}

// Records passes each object of a list to use.
func (s *Scanner) Records(use func(*record.Record) error) error {
	var r record.Record
	return s.List(func() error {
		r.Reset(s.Here())
		if err := s.Object(func(name string) error { return s.Field(&r, vocab.NameField(name)) }); err != nil {
			return err
		}
		return use(&r)
	})
}

// Bookmark notes where a part starts, and then passes over it.
func Bookmark(part **Scanner, s *Scanner, what string, pass func() error) error {
	if *part != nil {
		return s.Here().Errorf("the %s are given here and on line %d; keep one of the two", what, (*part).Line)
	}
	*part = new(*s)
	return pass()
}

// Demands reads demands[source][target], or a list of objects, which can repeat a pair.
func (s *Scanner) Demands(use func(*record.Record) error) error {
	switch s.Peek() {
	case 'n': // null
		return nil
	case '[':
		return s.Records(use)
	}
	var r record.Record
	sourceField, targetField, amountField := vocab.NameField(vocab.Source[0]), vocab.NameField(vocab.Target[0]), vocab.NameField(vocab.Demand[0])
	return s.Object(func(source string) error {
		sourceLine := s.Line
		return s.Object(func(target string) error {
			r.Reset(s.Here())
			r.Add(sourceField, source, record.Scalar, sourceLine)
			r.Add(targetField, target, record.Scalar, s.Line)
			if err := s.Field(&r, amountField); err != nil {
				return err
			}
			return use(&r)
		})
	})
}
