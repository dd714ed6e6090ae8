package netfile

import (
	"html"
	"regexp"
	"strings"
	"sync"
)

// gmlScanner walks GML: keys, each followed by a number, a "string" or a [list].
// Between calls it rests on a byte that is neither space nor comment.
type gmlScanner struct {
	cursor
	depth int
}

func scanGML(src *source) gmlScanner {
	s := gmlScanner{cursor: src.start()}
	s.skipSpaceAndComments()
	return s
}

func (s *gmlScanner) advance(count int) {
	s.offset += count
	s.skipSpaceAndComments()
}

func (s *gmlScanner) expected(what string) error { return s.expectedIn("GML", what) }

func (s *gmlScanner) atList() bool { return s.peek() == '[' }

// word returns the text up to the next space, bracket or quote, without passing it.
func (s *gmlScanner) word() string {
	rest, end := s.rest(), 0
	for end < len(rest) && rest[end] > ' ' && rest[end] != '[' && rest[end] != ']' && rest[end] != '"' {
		end++
	}
	return rest[:end]
}

func (s *gmlScanner) key() (fieldName, error) {
	word := s.word()
	if word == "" || !startsKey(word[0]) {
		return fieldName{}, s.expected("a key")
	}
	s.advance(len(word))
	return nameField(word), s.step()
}

func startsKey(first byte) bool {
	return first == '_' || first >= 'a' && first <= 'z' || first >= 'A' && first <= 'Z'
}

// scalar returns a value as text, and "" for NAN, which is how NetworkX writes a missing number.
func (s *gmlScanner) scalar() (string, error) {
	if s.peek() != '"' {
		word := s.word()
		if word == "" {
			return "", s.expected("a value")
		}
		if s.advance(len(word)); word == "NAN" {
			return "", nil
		}
		return word, nil
	}
	text, _, closed := strings.Cut(s.rest()[1:], `"`)
	if !closed {
		return "", s.here().errorf("a string opens here and never closes; add the closing quote")
	}
	s.line += strings.Count(text, "\n")
	s.advance(len(text) + len(`""`))
	if strings.Contains(text, "&") {
		text = entity().ReplaceAllStringFunc(text, html.UnescapeString)
	}
	return text, nil
}

// entity needs its semicolon, or the "&copy" in a web address would be decoded too.
var entity = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#?[0-9A-Za-z]+;`) })

// list calls member, which must consume one value, for each key of a list.
func (s *gmlScanner) list(member func(key fieldName) error) error {
	if !s.atList() {
		return s.expected("[")
	}
	opened := s.here()
	s.depth++
	if err := s.checkNesting(s.depth); err != nil {
		return err
	}
	for s.advance(1); s.peek() != ']'; {
		if s.peek() == 0 {
			return opened.errorf("a [ opens here and never closes; add the ] or check that the file is complete")
		}
		key, err := s.key()
		if err != nil {
			return err
		}
		if err := member(key); err != nil {
			return err
		}
	}
	s.advance(1)
	s.depth--
	return nil
}

func (s *gmlScanner) skip() error {
	if s.atList() {
		return s.list(func(fieldName) error { return s.skip() })
	}
	_, err := s.scalar()
	return err
}

// field adds the next value to r. A run of one key is a list, as NetworkX writes it.
func (s *gmlScanner) field(r *record, key fieldName) error {
	line := s.line
	if s.atList() {
		r.add(key, "", nested, line)
		return s.skip()
	}
	value, err := s.scalar()
	kind := scalar
	if last := len(r.fields) - 1; last >= 0 && r.fields[last].name == key.name && r.fields[last].shape != nested {
		r.fields[last].shape, kind = listItem, listItem
	}
	if value == "_networkx_list_start" { // marks a list of one item
		value = ""
	}
	r.add(key, value, kind, line)
	return err
}
