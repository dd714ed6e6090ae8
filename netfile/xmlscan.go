package netfile

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// xmlScanner walks XML by element, and matches names without their namespace. encoding/xml
// expands no declared entity, so a file can neither name another nor grow as it is read.
type xmlScanner struct {
	cursor    // its line is where the latest token starts
	decoder   *xml.Decoder
	firstLine int // of the decoder's input
	depth     int
}

// xmlElement is a start tag. Whoever receives one must consume the element, with
// content, children, plainText or skip.
type xmlElement struct {
	name       string
	attributes []xml.Attr
	at         place
}

// attribute returns "" for one that is absent.
func (e xmlElement) attribute(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name == (xml.Name{Local: name}) {
			return strings.TrimSpace(attribute.Value)
		}
	}
	return ""
}

// scanXML starts after the declaration, whose encoding is no longer true of decoded text.
func scanXML(src *source) *xmlScanner {
	s := &xmlScanner{cursor: src.start()}
	if s.skipSpace(); strings.HasPrefix(s.rest(), "<?xml") {
		if declaration, _, closed := strings.Cut(s.rest(), "?>"); closed {
			s.offset += len(declaration) + len("?>")
			s.line += strings.Count(declaration, "\n")
		}
	}
	s.decoder, s.firstLine = xml.NewDecoder(strings.NewReader(s.rest())), s.line
	s.decoder.Entity = xml.HTMLEntity
	return s
}

// xmlRootName returns the name of the outermost element, or "" if the text does not start as XML.
func xmlRootName(src *source) string {
	if !strings.HasPrefix(strings.TrimSpace(src.text), "<") {
		return ""
	}
	root, _, _ := scanXML(src).outermost()
	return root.name
}

// token returns nil at the end of the file.
func (s *xmlScanner) token() (xml.Token, error) {
	if err := s.step(); err != nil {
		return nil, err
	}
	s.line = s.decoderLine()
	token, err := s.decoder.Token()
	if err == nil || errors.Is(err, io.EOF) {
		return token, nil
	}
	cause := err.Error()
	if syntaxError, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntaxError.Msg
	}
	at := s.at(s.decoderLine())
	switch {
	case strings.HasPrefix(cause, "unexpected EOF"):
		return nil, at.errorf("the XML ends inside an element; check that the file is complete")
	case strings.HasPrefix(cause, "invalid character entity"):
		return nil, at.errorf("the XML has an %.80s; write & as &amp; and other characters as they are", strings.Join(strings.Fields(cause), " "))
	}
	return nil, at.errorf("the XML is malformed (%.120s); correct it", strings.Join(strings.Fields(cause), " "))
}

func (s *xmlScanner) decoderLine() int {
	line, _ := s.decoder.InputPos()
	return s.firstLine + line - 1
}

// outermost finds the next element that is inside no other.
func (s *xmlScanner) outermost() (element xmlElement, found bool, err error) {
	for {
		token, err := s.token()
		if token == nil {
			return xmlElement{}, false, err
		}
		if start, ok := token.(xml.StartElement); ok {
			return xmlElement{start.Name.Local, start.Attr, s.here()}, true, nil
		}
	}
}

// document passes the file's one outermost element to root.
func (s *xmlScanner) document(root func(xmlElement) error) error {
	element, found, err := s.outermost()
	if err != nil {
		return err
	}
	if !found {
		return s.at(0).errorf("the file holds no XML element; check that it is complete, and is in this format")
	}
	if err := root(element); err != nil {
		return err
	}
	extra, found, err := s.outermost()
	if found {
		return extra.at.errorf("<%.40s> comes after the end of <%s>; move it inside, or to a file of its own", extra.name, element.name)
	}
	return err
}

// content passes each child of the current element to child, and the text around them to text.
func (s *xmlScanner) content(child func(xmlElement) error, text func(xml.CharData)) error {
	s.depth++
	if err := s.checkNesting(s.depth); err != nil {
		return err
	}
	for {
		token, err := s.token()
		switch token := token.(type) {
		case xml.StartElement:
			err = child(xmlElement{token.Name.Local, token.Attr, s.here()})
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

func (s *xmlScanner) children(child func(xmlElement) error) error {
	return s.content(child, func(xml.CharData) {})
}

func (s *xmlScanner) skip() error {
	return s.children(func(xmlElement) error { return s.skip() })
}

// textAround returns the current element's own text, trimmed, and passes its children to child.
func (s *xmlScanner) textAround(child func(xmlElement) error) (string, error) {
	var text strings.Builder
	err := s.content(child, func(piece xml.CharData) { text.Write(piece) })
	return strings.TrimSpace(text.String()), err
}

// plainText is for an element that may have no children.
func (s *xmlScanner) plainText(element xmlElement) (string, error) {
	return s.textAround(func(child xmlElement) error {
		return child.at.errorf("<%.40s> is inside <%s>; give that one plain value", child.name, element.name)
	})
}

// strayElements counts elements that a format has no place for, so that one warning covers them.
type strayElements struct {
	first xmlElement
	count int
}

func (u *strayElements) skip(s *xmlScanner, element xmlElement) error {
	if u.count++; u.count == 1 {
		u.first = element
	}
	return s.skip()
}

func (u *strayElements) warn(b *builder) {
	if u.count > 0 {
		b.warnf(u.first.at, "skipped %s, starting with this <%.40s>; check its spelling and its place", counted(u.count, "unknown element"), u.first.name)
	}
}
