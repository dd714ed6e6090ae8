// Package xmlscan walks XML by element, with the line of each.
package xmlscan

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// Scanner walks XML by element, and matches names without their namespace. encoding/xml
// expands no declared entity, so a file can neither name another nor grow as it is read.
type Scanner struct {
	input.Cursor // its line is where the latest token starts
	decoder      *xml.Decoder
	feed         *tokenFeed
	firstLine    int // of the decoder's input
	depth        int
}

// Element is a start tag. Whoever receives one must consume the element, with
// Children, TextAround, PlainText or Skip.
type Element struct {
	Name       string
	Attributes []xml.Attr
	At         input.Place
}

// Attribute returns "" for one that is absent.
func (e Element) Attribute(name string) string {
	for _, attribute := range e.Attributes {
		if attribute.Name == (xml.Name{Local: name}) {
			return strings.TrimSpace(attribute.Value)
		}
	}
	return ""
}

// New starts after the declaration, whose encoding is no longer true of decoded text.
func New(src *input.Source) *Scanner {
	s := &Scanner{Cursor: src.Start()}
	if s.SkipSpace(); strings.HasPrefix(s.Rest(), "<?xml") {
		if declaration, _, closed := strings.Cut(s.Rest(), "?>"); closed {
			s.Offset += len(declaration) + len("?>")
			s.Line += strings.Count(declaration, "\n")
		}
	}
	s.feed = &tokenFeed{text: s.Rest()}
	s.decoder = xml.NewDecoder(s.feed)
	s.firstLine = s.Line
	s.decoder.Entity = xml.HTMLEntity
	return s
}

// RootName returns the name of the outermost element, or "" if the text does not start as XML.
func RootName(src *input.Source) string {
	if !strings.HasPrefix(strings.TrimSpace(src.Text), "<") {
		return ""
	}
	root, _, _ := New(src).outermost()
	return root.Name
}

// token returns nil at the end of the file.
func (s *Scanner) token() (xml.Token, error) {
	if err := s.Step(); err != nil {
		return nil, err
	}
	s.Line = s.decoderLine()
	s.feed.startToken(int(s.decoder.InputOffset()))
	token, err := s.decoder.Token()
	if start, ok := token.(xml.StartElement); ok && len(start.Attr) > maxAttributes {
		return nil, s.Here().Errorf("<%.40s> has more than the limit of %d attributes; remove those that are not needed", start.Name.Local, maxAttributes)
	}
	if errors.Is(err, errLongToken) {
		return nil, s.tooLong()
	}
	if err == nil || errors.Is(err, io.EOF) {
		return token, nil
	}
	cause := err.Error()
	if syntaxError, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntaxError.Msg
	}
	at := s.At(s.decoderLine())
	switch {
	case strings.HasPrefix(cause, "unexpected EOF"):
		return nil, at.Errorf("the XML ends inside an element; check that the file is complete")
	case strings.HasPrefix(cause, "invalid character entity"):
		return nil, at.Errorf("the XML has an %.80s; write & as &amp; and other characters as they are", strings.Join(strings.Fields(cause), " "))
	}
	return nil, at.Errorf("the XML is malformed (%.120s); correct it", strings.Join(strings.Fields(cause), " "))
}

func (s *Scanner) decoderLine() int {
	line, _ := s.decoder.InputPos()
	return s.firstLine + line - 1
}

// outermost finds the next element that is inside no other.
func (s *Scanner) outermost() (element Element, found bool, err error) {
	for {
		token, err := s.token()
		if token == nil {
			return Element{}, false, err
		}
		if start, ok := token.(xml.StartElement); ok {
			return Element{start.Name.Local, start.Attr, s.Here()}, true, nil
		}
	}
}

// Document passes the file's one outermost element to root.
func (s *Scanner) Document(root func(Element) error) error {
	element, found, err := s.outermost()
	if err != nil {
		return err
	}
	if !found {
		return s.At(0).Errorf("the file holds no XML element; check that it is complete, and is in this format")
	}
	if err := root(element); err != nil {
		return err
	}
	extra, found, err := s.outermost()
	if found {
		return extra.At.Errorf("<%.40s> comes after the end of <%s>; move it inside, or to a file of its own", extra.Name, element.Name)
	}
	return err
}

// content passes each child of the current element to child, and the text around them to text.
func (s *Scanner) content(child func(Element) error, text func(xml.CharData)) error {
	s.depth++
	if err := s.CheckNesting(s.depth); err != nil {
		return err
	}
	for {
		token, err := s.token()
		switch token := token.(type) {
		case xml.StartElement:
			err = child(Element{token.Name.Local, token.Attr, s.Here()})
		case xml.CharData:
			text(token)
		case xml.EndElement, nil:
			s.depth--
			return err
		}
		if err != nil {
			return err
		}
	}
}

// Children passes each child of the current element to child.
func (s *Scanner) Children(child func(Element) error) error {
	return s.content(child, func(xml.CharData) {})
}

// Skip passes the rest of the current element.
func (s *Scanner) Skip() error {
	return s.Children(func(Element) error { return s.Skip() })
}

// TextAround returns the current element's own text, trimmed, and passes its children to child.
func (s *Scanner) TextAround(child func(Element) error) (string, error) {
	var text strings.Builder
	err := s.content(child, func(piece xml.CharData) {
		if text.Len() <= maxTextBytes {
			text.Write(piece)
		}
	})
	if text.Len() > maxTextBytes {
		return "", s.tooLong()
	}
	return strings.TrimSpace(text.String()), err
}

// PlainText is for an element that may have no children.
func (s *Scanner) PlainText(element Element) (string, error) {
	return s.TextAround(func(child Element) error {
		return child.At.Errorf("<%.40s> is inside <%s>; give that one plain value", child.Name, element.Name)
	})
}

// Strays counts elements that a format has no place for, so that one warning covers them.
type Strays struct {
	first Element
	count int
}

// Skip counts the element and passes it.
func (u *Strays) Skip(s *Scanner, element Element) error {
	if u.count++; u.count == 1 {
		u.first = element
	}
	return s.Skip()
}

// Warn says how many were skipped, if any.
func (u *Strays) Warn(b *build.Builder) {
	if u.count > 0 {
		b.Warnf(u.first.At, "skipped %s, starting with this <%.40s>; check its spelling and its place", words.Counted(u.count, "unknown element"), u.first.Name)
	}
}
