package workbooks

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

const (
	maxSheets        = 1000
	maxWorkbookItems = 30_000_000 // cells, shared texts and styles
	maxPartToken     = 1 << 20    // bytes of one tag or text; a cell holds 32,767 characters
)

// archive reads the XML parts of a zip file as streams, and counts what they unpack to.
type archive struct {
	*input.Source
	form     string               // "xlsx" or "xls", which has no parts
	parts    map[string]*zip.File // by lower-case name
	unpacked uint64
	items    int
}

func openArchive(src *input.Source, raw string) (*archive, error) {
	a := &archive{Source: src, form: "xlsx", parts: map[string]*zip.File{}}
	zipped, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, a.damaged(err)
	}
	for _, file := range zipped.File {
		a.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	return a, nil
}

func (a *archive) has(part string) bool { return a.parts[part] != nil }

func (a *archive) damaged(cause error) error {
	return a.At(0).Errorf("this is not a readable %s workbook (%.200s); save it again as xlsx or CSV", a.form, strings.Join(strings.Fields(cause.Error()), " "))
}

// expand counts bytes of parts, and of the shared texts that cells repeat.
func (a *archive) expand(size uint64) error {
	if size > input.MaxFileBytes-a.unpacked {
		return a.TooLarge("unpacks to something")
	}
	a.unpacked += size
	return nil
}

// hold counts things that stay in memory.
func (a *archive) hold(items int) error {
	if a.items += items; a.items > maxWorkbookItems {
		return a.tooManyItems()
	}
	const checkEvery, laterBytes = 1 << 12, 32 // for the copies that growing lists leave
	if a.items%checkEvery < items {
		return a.At(0).CheckMemory(int64(a.items) * laterBytes)
	}
	return nil
}

func (a *archive) tooManyItems() error {
	return a.At(0).Errorf("the workbook has more than %d million cells and texts; save its tables as CSV", maxWorkbookItems/1_000_000)
}

// surveyCells refuses a large sheet by a rough count of its values, in a small part of the time that parsing takes.
// It leaves any damage for walk to report.
func (a *archive) surveyCells(part string) error {
	const large, cellBytes = 8 << 20, 80 // in its row, and as an attribute
	file := a.parts[strings.ToLower(part)]
	if file == nil || file.UncompressedSize64 < large || file.UncompressedSize64 > input.MaxFileBytes {
		return nil
	}
	content, err := file.Open()
	if err != nil {
		return a.damaged(err)
	}
	defer func() { _ = content.Close() }() // nothing was written
	chunk := make([]byte, 1<<20)
	cells := 0
	for more := true; more; {
		size, err := io.ReadFull(content, chunk)
		more = err == nil
		count := func(tag string) int { return bytes.Count(chunk[:size], []byte(tag)) }
		cells += count("</v>") - count("<v></v>") + count("</t></is>") - count("<t></t></is>")
		if a.items+cells > maxWorkbookItems {
			return a.tooManyItems()
		}
		if err := cmp.Or(a.Stopped(), a.At(0).CheckMemory(int64(cells)*cellBytes)); err != nil {
			return err
		}
	}
	return nil
}

// visitor is called at an element's start tag. It may consume the element, or leave its content to be visited.
type visitor func(*partScanner, xml.StartElement) error

func (a *archive) walk(part string, visit visitor) error {
	file := a.parts[strings.ToLower(part)]
	if file == nil {
		return a.damaged(fmt.Errorf("the part %.60q is missing", part))
	}
	// archive/zip fails as soon as a part outgrows its stated size, so that size can be relied on.
	if err := a.expand(file.UncompressedSize64); err != nil {
		return err
	}
	content, err := file.Open()
	if err != nil {
		return a.damaged(err)
	}
	defer func() { _ = content.Close() }() // nothing was written
	p := &partScanner{archive: a, input: tokenLimiter{from: content}}
	p.decoder = xml.NewDecoder(bufio.NewReader(&p.input))
	if err := p.within(visit, nil); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// tokenLimiter keeps encoding/xml, which has no limit of its own, from gathering one huge token.
type tokenLimiter struct {
	from       io.Reader
	sinceToken int
}

func (l *tokenLimiter) Read(into []byte) (int, error) {
	if l.sinceToken > maxPartToken {
		return 0, errors.New("a tag or text is longer than 1 MiB")
	}
	count, err := l.from.Read(into)
	l.sinceToken += count
	return count, err
}

type partScanner struct {
	*archive
	input   tokenLimiter
	decoder *xml.Decoder
	depth   int
}

// within runs to the end of the current element, or to io.EOF where there is none. Either function may be nil.
func (p *partScanner) within(visit visitor, text func(xml.CharData)) error {
	for depth := p.depth; p.depth >= depth; {
		if err := p.Stopped(); err != nil {
			return err
		}
		p.input.sinceToken = 0
		token, err := p.decoder.RawToken()
		if errors.Is(err, io.EOF) && p.depth == 0 {
			return io.EOF
		} else if err != nil {
			return p.damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if p.depth++; p.depth > input.MaxNesting {
				return p.damaged(fmt.Errorf("its XML is nested more than %d deep", input.MaxNesting))
			}
			if visit != nil {
				err = visit(p, token)
			}
		case xml.EndElement:
			if p.depth--; p.depth < 0 {
				return p.damaged(errors.New("a tag closes that was never opened"))
			}
		case xml.CharData:
			if text != nil {
				text(token)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *partScanner) plainText() (string, error) {
	var text strings.Builder
	err := p.within(nil, func(data xml.CharData) { text.Write(data) })
	return text.String(), err
}

// richText joins the runs of a text, without the phonetic hints of Japanese ones.
func (p *partScanner) richText() (string, error) {
	var text strings.Builder
	err := p.within(func(_ *partScanner, e xml.StartElement) error {
		switch e.Name.Local {
		case "rPh":
			return p.within(nil, nil)
		case "t":
			return p.within(nil, func(data xml.CharData) { text.Write(data) })
		}
		return nil
	}, nil)
	return unescapeCell(text.String()), err
}

var cellEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[[:xdigit:]]{4}_`) })

// unescapeCell undoes _x000D_, the workbook's way to write what XML cannot hold.
func unescapeCell(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return cellEscape().ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has checked it
		return string(rune(code))
	})
}

func partAttribute(e xml.StartElement, name string) string {
	for _, attribute := range e.Attr {
		if attribute.Name.Local == name && attribute.Name.Space != "xmlns" {
			return attribute.Value
		}
	}
	return ""
}

func partFlag(e xml.StartElement, name string) bool {
	value := partAttribute(e, name)
	return value == "1" || value == "true"
}
