package netfile

import (
	"encoding/json"
)

// jsonScanner walks JSON text. Unlike encoding/json it keeps the order of keys, the digits of
// numbers and the line of each value. Between calls it rests on a byte that is not space.
type jsonScanner struct {
	cursor
	depth int
}

func scanJSON(src *source) jsonScanner {
	s := jsonScanner{cursor: src.start()}
	s.skipSpace()
	return s
}

func (s *jsonScanner) expected(what string) error { return s.expectedIn("JSON", what) }

func (s *jsonScanner) accept(mark byte) bool {
	if s.peek() != mark {
		return false
	}
	s.offset++
	s.skipSpace()
	return true
}

func (s *jsonScanner) atContainer() bool { return s.peek() == '{' || s.peek() == '[' }

// sequence calls item, which must consume one item, for each up to the closing mark.
func (s *jsonScanner) sequence(closing byte, item func() error) error {
	s.depth++
	if err := s.checkNesting(s.depth); err != nil {
		return err
	}
	for first := true; !s.accept(closing); first = false {
		if !first && !s.accept(',') {
			return s.expected("a comma or " + string(closing))
		}
		if err := s.step(); err != nil {
			return err
		}
		if err := item(); err != nil {
			return err
		}
	}
	s.depth--
	return nil
}

// list calls item, which must consume one value, for each item of a list.
func (s *jsonScanner) list(item func() error) error {
	if !s.accept('[') {
		return s.expected("a list")
	}
	return s.sequence(']', item)
}

// object calls member, which must consume one value, for each member of an object.
func (s *jsonScanner) object(member func(name string) error) error {
	if !s.accept('{') {
		return s.expected("an object")
	}
	return s.sequence('}', func() error {
		if s.peek() != '"' {
			return s.expected("a name in double quotes")
		}
		name, err := s.quoted()
		if err != nil {
			return err
		}
		if !s.accept(':') {
			return s.expected("a colon")
		}
		return member(name)
	})
}

func (s *jsonScanner) quoted() (string, error) {
	rest, escaped := s.rest(), false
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
				return "", s.here().errorf(`the string %.40q has a bad escape; write a backslash as \\`, text)
			}
			text = unescaped
		}
		s.offset += end + 1
		s.skipSpace()
		return text, nil
	}
	return "", s.here().errorf("a string opens here and does not close on its line; add the closing quote")
}

// scalar returns a value as text, and "" for null. Python writes NaN for a missing number,
// and Infinity, though JSON has neither.
func (s *jsonScanner) scalar() (string, error) {
	if s.peek() == '"' {
		return s.quoted()
	}
	rest, end := s.rest(), 0
	for end < len(rest) && rest[end] > ' ' && rest[end] != ',' && rest[end] != ']' && rest[end] != '}' {
		end++
	}
	word := rest[:end]
	switch word {
	case "null", "NaN":
		word = ""
	case "true", "false", "Infinity", "-Infinity":
	default:
		if !isJSONNumber(word) {
			return "", s.expected("a value")
		}
	}
	s.offset += end
	s.skipSpace()
	return word, nil
}

func (s *jsonScanner) skip() error {
	switch s.peek() {
	case '{':
		return s.object(func(string) error { return s.skip() })
	case '[':
		return s.list(s.skip)
	}
	_, err := s.scalar()
	return err
}

// field adds the next value to r: a list as one field for each item.
func (s *jsonScanner) field(r *record, name fieldName) error {
	if s.peek() == '[' {
		return s.list(func() error { return s.flatField(r, name, listItem) })
	}
	return s.flatField(r, name, scalar)
}

func (s *jsonScanner) flatField(r *record, name fieldName, kind shape) error {
	line := s.line
	if s.atContainer() {
		r.add(name, "", nested, line)
		return s.skip()
	}
	value, err := s.scalar()
	r.add(name, value, kind, line)
	return err
}

// records passes each object of a list to use.
func (s *jsonScanner) records(use func(*record) error) error {
	var r record
	return s.list(func() error {
		r.reset(s.here())
		if err := s.object(func(name string) error { return s.field(&r, nameField(name)) }); err != nil {
			return err
		}
		return use(&r)
	})
}

// bookmark notes where a part starts, and then passes over it.
func bookmark(part **jsonScanner, s *jsonScanner, what string, pass func() error) error {
	if *part != nil {
		return s.here().errorf("the %s are given here and on line %d; keep one of the two", what, (*part).line)
	}
	*part = new(*s)
	return pass()
}
