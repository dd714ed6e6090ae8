package kml

import (
	"html"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

// tagScanner splits XML or HTML into tags and text. KML is often made by pasting strings together, so unlike
// xmlscan it takes a bare & or <, undeclared prefixes and control characters. It expands no declared entity.
type tagScanner struct{ input.Cursor }

// maxCopiedBytes bounds a text that has entities or several pieces. Others are only sliced.
const maxCopiedBytes = 64 << 20

type tokenKind uint8

const (
	endOfText tokenKind = iota
	startTag
	endTag
	escapedText
	literalText // of a CDATA section
	remark      // a comment, a declaration or an instruction
)

type token struct {
	kind  tokenKind
	name  string // of a tag, without its prefix
	text  string // of a tag, all of it
	empty bool   // the tag closes itself
	line  int
}

// is ignores case, which hand-written files get wrong.
func (t token) is(name string) bool {
	return len(t.name) == len(name) && strings.EqualFold(t.name, name)
}

func (t token) isOneOf(names ...string) bool { return slices.ContainsFunc(names, t.is) }

// attribute returns "" for one that is absent.
func (t token) attribute(name string) string {
	for rest := t.text; ; {
		before, after, found := strings.Cut(rest, "=")
		after = strings.TrimSpace(after)
		if !found || after == "" {
			return ""
		}
		value := strings.TrimRight(after, "/>")
		if quote := after[:1]; quote == "'" || quote == "\"" {
			value, rest, _ = strings.Cut(after[1:], quote)
		} else {
			value, rest, _ = strings.Cut(value, " ")
		}
		before = strings.TrimSpace(before)
		if before[strings.LastIndexAny(before, " \t\n")+1:] == name {
			return html.UnescapeString(value)
		}
	}
}

func (s *tagScanner) next() token {
	t, size := cutToken(s.Rest())
	t.line = s.Line
	s.Line += strings.Count(s.Rest()[:size], "\n")
	s.Offset += size
	return t
}

// cutToken takes whatever is never closed to run to the end, so that no text is searched twice.
func cutToken(text string) (t token, size int) {
	enclosed := func(kind tokenKind, opening, closing string) (token, int) {
		inside, _, _ := strings.Cut(text[len(opening):], closing)
		return token{kind: kind, text: inside}, min(len(text), len(opening)+len(inside)+len(closing))
	}
	switch {
	case text == "":
		return token{}, 0
	case strings.HasPrefix(text, "<![CDATA["):
		return enclosed(literalText, "<![CDATA[", "]]>")
	case strings.HasPrefix(text, "<!--"):
		return enclosed(remark, "<!--", "-->")
	case strings.HasPrefix(text, "<!"), strings.HasPrefix(text, "<?"):
		return enclosed(remark, "<?", ">")
	}
	size = strings.IndexByte(text[1:], '<') + 1
	if size == 0 {
		size = len(text)
	}
	if end := tagEnd(text[:size]); end > 0 {
		return parseTag(text[:end]), end
	}
	return token{kind: escapedText, text: text[:size]}, size
}

// tagEnd returns the size of the tag that text starts with, or 0.
func tagEnd(text string) int {
	if len(text) < len("<a>") || text[0] != '<' {
		return 0
	}
	if first := text[1] | ' '; text[1] != '/' && (first < 'a' || first > 'z') {
		return 0
	}
	var quote byte
	for i := range len(text) {
		switch c := text[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1
		}
	}
	return strings.IndexByte(text, '>') + 1 // a quote was never closed
}

func parseTag(tag string) token {
	t := token{kind: startTag, text: tag, empty: strings.HasSuffix(tag, "/>")}
	name := tag[1:]
	if name[0] == '/' {
		t.kind = endTag
		name = name[1:]
	}
	name = name[:strings.IndexAny(name, " \t\n/>")]
	t.name = name[strings.LastIndexByte(name, ':')+1:]
	return t
}

func (s *tagScanner) unclosed(element token) error {
	return s.At(element.line).Errorf("this <%.40s> is never closed; check that the file is complete", element.name)
}

// children passes each child of an element to child, which must consume it.
func (s *tagScanner) children(element token, child func(token) error) error {
	for !element.empty {
		if err := s.Step(); err != nil {
			return err
		}
		switch t := s.next(); {
		case t.kind == startTag:
			if err := child(t); err != nil {
				return err
			}
		case t.kind == endTag && t.is(element.name):
			return nil
		case t.kind == endTag:
			return s.At(t.line).Errorf("</%.40s> comes before <%.40s> of line %d is closed; correct the XML", t.name, element.name, element.line)
		case t.kind == endOfText:
			return s.unclosed(element)
		}
	}
	return nil
}

// within passes every token up to the element's end tag to visit. The tags between need not match, as HTML's do not.
func (s *tagScanner) within(element token, visit func(token)) error {
	for depth := 1; !element.empty; {
		if err := s.Step(); err != nil {
			return err
		}
		t := s.next()
		switch {
		case t.kind == endOfText:
			return s.unclosed(element)
		case t.kind == startTag && t.is(element.name) && !t.empty:
			depth++
		case t.kind == endTag && t.is(element.name):
			depth--
		}
		if depth == 0 {
			break
		}
		visit(t)
	}
	return nil
}

func (s *tagScanner) skip(element token) error { return s.within(element, func(token) {}) }

// text returns an element's content, trimmed. Tags in it stay as they are written.
func (s *tagScanner) text(element token) (string, error) {
	var first string // most have one piece, which needs no copy
	var joined strings.Builder
	copied := 0
	err := s.within(element, func(t token) {
		if first != "" || strings.Contains(t.text, "&") {
			copied += len(first) - min(len(first), joined.Len()) + len(t.text)
		}
		if copied > maxCopiedBytes {
			return
		}
		if t.kind == escapedText {
			t.text = html.UnescapeString(t.text)
		}
		switch {
		case t.kind == remark:
		case first == "":
			first = t.text
		case joined.Len() == 0:
			joined.WriteString(first)
			fallthrough
		default:
			joined.WriteString(t.text)
		}
	})
	if copied > maxCopiedBytes {
		return "", s.At(element.line).Errorf("this <%.40s> is longer than the limit of %d MiB; shorten it", element.name, maxCopiedBytes>>20)
	}
	if joined.Len() > 0 {
		first = joined.String()
	}
	return strings.TrimSpace(first), err
}
