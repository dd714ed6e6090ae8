package graphs

import (
	"html"
	"regexp"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// gmlScanner walks GML: keys, each followed by a number, a "string" or a [list].
// Between calls it rests on a byte that is neither space nor comment.
type gmlScanner struct {
	input.Cursor
	depth     int
	creator   string // in lower case
	arrowless bool   // the last record has graphics, and no arrow among them
}

func scanGML(src *input.Source) gmlScanner {
	s := gmlScanner{Cursor: src.Start()}
	s.SkipSpaceAndComments()
	return s
}

func (s *gmlScanner) expected(what string) error { return s.ExpectedIn("GML", what) }

func (s *gmlScanner) atList() bool { return s.Peek() == '[' }

// word returns the text up to the next space, bracket or quote, without passing it.
func (s *gmlScanner) word() string {
	rest, end := s.Rest(), 0
	for end < len(rest) && rest[end] > ' ' && rest[end] != '[' && rest[end] != ']' && rest[end] != '"' {
		end++
	}
	return rest[:end]
}

func (s *gmlScanner) key() (vocab.FieldName, error) {
	word := s.word()
	if word == "" || !startsKey(word[0]) {
		return vocab.FieldName{}, s.expected("a key")
	}
	s.PassToken(len(word))
	return vocab.NameField(word), s.Step()
}

func startsKey(first byte) bool {
	return first == '_' || first >= 'a' && first <= 'z' || first >= 'A' && first <= 'Z'
}

// scalar returns a value as text, and "" for NAN, which is how NetworkX and igraph write a missing number.
func (s *gmlScanner) scalar() (string, error) {
	if s.Peek() != '"' {
		word := s.word()
		if word == "" {
			return "", s.expected("a value")
		}
		if s.PassToken(len(word)); word == "NAN" || word == "NaN" {
			return "", nil
		}
		return word, nil
	}
	text, _, closed := strings.Cut(s.Rest()[1:], `"`)
	if !closed {
		return "", s.Here().Errorf("a string opens here and never closes; add the closing quote")
	}
	s.Line += strings.Count(text, "\n")
	s.PassToken(len(text) + len(`""`))
	if strings.Contains(text, "&") {
		text = entity().ReplaceAllStringFunc(text, html.UnescapeString)
	}
	return text, nil
}

// entity needs its semicolon, or the "&copy" in a web address would be decoded too.
var entity = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#?[0-9A-Za-z]+;`) })

// list calls member, which must consume one value, for each key of a list.
func (s *gmlScanner) list(member func(key vocab.FieldName) error) error {
	if !s.atList() {
		return s.expected("[")
	}
	opened := s.Here()
	s.depth++
	if err := s.CheckNesting(s.depth); err != nil {
		return err
	}
	for s.PassToken(1); s.Peek() != ']'; {
		if s.Peek() == 0 {
			return opened.Errorf("a [ opens here and never closes; add the ] or check that the file is complete")
		}
		key, err := s.key()
		if err != nil {
			return err
		}
		if err := member(key); err != nil {
			return err
		}
	}
	s.PassToken(1)
	s.depth--
	return nil
}

func (s *gmlScanner) skip() error {
	if s.atList() {
		return s.list(func(vocab.FieldName) error { return s.skip() })
	}
	_, err := s.scalar()
	return err
}

// field adds the next value to r. A run of one key is a list, as NetworkX writes it.
func (s *gmlScanner) field(r *record.Record, key vocab.FieldName) error {
	line := s.Line
	if s.atList() {
		r.Add(key, "", record.Nested, line)
		return s.skip()
	}
	value, err := s.scalar()
	kind := record.Scalar
	if last := len(r.Fields) - 1; last >= 0 && r.Fields[last].Name == key.Name && r.Fields[last].Shape != record.Nested {
		r.Fields[last].Shape, kind = record.ListItem, record.ListItem
	}
	if value == "_networkx_list_start" { // marks a list of one item
		value = ""
	}
	r.Add(key, value, kind, line)
	return err
}
