package sndlib

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

const (
	maxSections         = 1000
	sndlibHeader        = "?SNDlib"
	sndlibNodeExample   = "Ulm ( 9.99 48.40 )"
	sndlibLinkExample   = "L1 ( Bonn Ulm ) 0 0 0 40 ( 155 270 )"
	sndlibDemandExample = "D1 ( Bonn Ulm ) 1 12.5 UNLIMITED"
)

// DetectNative also knows a file that has lost its header, by its first section.
func DetectNative(src *input.Source) bool {
	s := scanNative(src)
	if s.atHeader() {
		return true
	}
	section := s.word()
	return (section == "META" || section == "NODES" || section == "DEMANDS") && s.accept('(') && (s.Line > s.wordLine || s.Peek() == ')')
}

// nativeScanner walks words and parentheses. Between calls it rests on a byte that is neither
// space nor comment. The first failure in an entry sticks in err.
type nativeScanner struct {
	input.Cursor
	sndlibNetwork
	wordLine int         // of the latest word
	entryAt  input.Place // where the current entry starts
	example  string      // of the current entry's form
	err      error
}

func scanNative(src *input.Source) *nativeScanner {
	s := &nativeScanner{Cursor: src.Start(), sndlibNetwork: sndlibNetwork{surface: record.Unstated}}
	s.SkipSpaceAndComments()
	return s
}

// ParseNative reads the form with parentheses.
func ParseNative(src *input.Source, b *build.Builder) error {
	n, err := readNative(src, b)
	if err != nil {
		return err
	}
	if len(n.nodes) == 0 && len(n.demands) > 0 {
		return src.At(0).Errorf("this SNDlib file has demands and no nodes; give it with --demands, beside its network")
	}
	if !n.hasLinkSection {
		b.Warnf(src.At(0), "there is no LINKS section; check that the file is complete")
	}
	return n.build(src, b)
}

func readNative(src *input.Source, b *build.Builder) (*sndlibNetwork, error) {
	s := scanNative(src)
	if err := s.header(); err != nil {
		return nil, err
	}
	seen := map[string]int{}
	for s.Peek() != 0 {
		at, start := s.Here(), s.Rest()
		name := strings.ToUpper(s.word())
		if name == "" || !s.accept('(') {
			return nil, at.Errorf(`found %.40q where a section should start; write it like "LINKS (", or remove an extra ) before it`, input.FirstLine(start))
		}
		if seen[name] > 0 {
			return nil, at.Errorf("the section %.40q is also on line %d; merge the two", name, seen[name])
		}
		seen[name] = at.Line
		if len(seen) > maxSections {
			return nil, at.Errorf("there are more than %d sections, which is the limit; remove those that SNDlib does not define", maxSections)
		}
		if err := s.section(name, at, b); err != nil {
			return nil, err
		}
	}
	s.hasLinkSection = seen["LINKS"] > 0
	return &s.sndlibNetwork, nil
}

func (s *nativeScanner) accept(mark byte) bool {
	if s.Peek() != mark {
		return false
	}
	s.PassToken(1)
	return true
}

// word returns "" at a parenthesis and at the end of the file.
func (s *nativeScanner) word() string {
	word := s.Rest()
	if end := strings.IndexAny(word, " \t\n()"); end >= 0 {
		word = word[:end]
	}
	s.wordLine = s.Line
	s.PassToken(len(word))
	return word
}

func (s *nativeScanner) atHeader() bool {
	return strings.EqualFold(s.Rest()[:min(len(s.Rest()), len(sndlibHeader))], sndlibHeader)
}

func (s *nativeScanner) header() error {
	if !s.atHeader() {
		return nil
	}
	for part := range strings.SplitSeq(strings.ToLower(s.TakeLine()), ";") {
		name, value, _ := strings.Cut(part, ":")
		if value = strings.TrimSpace(value); strings.TrimSpace(name) == "type" && value != "network" {
			return s.Here().Errorf("this SNDlib file is of type %.40q; use the one of type \"network\"", value)
		}
	}
	s.SkipSpaceAndComments()
	return nil
}

func (s *nativeScanner) section(name string, opened input.Place, b *build.Builder) error {
	var entry func()
	switch name {
	case "META": // free text, whose parentheses need not match
		entry = func() { s.TakeLine(); s.SkipSpaceAndComments() }
	case "NODES":
		entry, s.example = s.node, sndlibNodeExample
	case "LINKS":
		entry, s.example = s.link, sndlibLinkExample
	case "DEMANDS":
		entry, s.example = s.demand, sndlibDemandExample
	case "ADMISSIBLE_PATHS":
		entry = func() { s.notePathLimit(s.entryAt); s.skipEntry() }
	default:
		b.Warnf(opened, "the section %.40q is not read", name)
		entry = s.skipEntry
	}
	for s.err == nil && !s.accept(')') {
		if s.Peek() == 0 {
			return opened.Errorf("the section %.40q never closes; add the ) or check that the file is complete", name)
		}
		s.entryAt = s.Here()
		s.err = cmp.Or(s.Step(), s.checkSize(s.entryAt))
		if s.err == nil {
			entry()
		}
	}
	return s.err
}

// skipEntry passes a word, or all that a pair of parentheses holds.
func (s *nativeScanner) skipEntry() {
	for depth := 0; s.Peek() != 0 && s.err == nil; s.err = s.Step() {
		switch {
		case s.accept('('):
			depth++
		case s.accept(')'):
			depth--
		default:
			s.word()
		}
		if depth == 0 {
			return
		}
	}
}

func (s *nativeScanner) lacks(what string) {
	if s.err == nil {
		s.err = s.entryAt.Errorf("this entry lacks %s; write it like %q", what, s.example)
	}
}

func (s *nativeScanner) expect(mark byte) {
	if !s.accept(mark) {
		s.lacks("a " + string(mark) + ", or has a word too many before it")
	}
}

func (s *nativeScanner) required(what string) string {
	word := s.word()
	if word == "" {
		s.lacks("its " + what)
	}
	return word
}

func (s *nativeScanner) amount(what string) (amount network.Amount) {
	if word := s.required(what); s.err == nil {
		amount, s.err = record.ParseAmount(s.At(s.wordLine), what, word)
	}
	return amount
}

func (s *nativeScanner) pair(first, second string) (string, string) {
	s.expect('(')
	a, b := s.required(first), s.required(second)
	s.expect(')')
	return a, b
}

func (s *nativeScanner) node() {
	node := sndlibNode{line: s.entryAt.Line, id: s.required("id")}
	// Or "New York ( … )" would pass for two nodes.
	if s.Peek() != '(' && s.Peek() != ')' && s.Peek() != 0 && s.Line == s.wordLine {
		s.lacks("a (, or has a space in its id")
	}
	if s.Peek() == '(' {
		node.x, node.y = s.pair("longitude", "latitude")
	}
	s.nodes = append(s.nodes, node)
}

func (s *nativeScanner) link() {
	link := sndlibLink{line: s.entryAt.Line, id: s.required("id")}
	link.source, link.target = s.pair("source", "target")
	link.installed = s.amount("installed capacity")
	s.amount("cost of installed capacity")
	link.routingCost, link.setupCost = s.amount("routing cost"), s.amount("setup cost")
	for s.expect('('); s.err == nil && !s.accept(')'); {
		s.amount("module capacity")
		link.offerModule(s.amount("module cost"))
	}
	s.links = append(s.links, link)
}

func (s *nativeScanner) demand() {
	demand := sndlibDemand{line: s.entryAt.Line}
	s.required("id")
	demand.source, demand.target = s.pair("source", "target")
	s.noteRoutingUnit(s.amount("routing unit"), s.entryAt)
	demand.value = s.required("value")
	if limit := s.word(); !strings.EqualFold(limit, "UNLIMITED") {
		if limit == "" || !digits.Only(limit) {
			s.lacks("its hop limit, a whole number or UNLIMITED")
		}
		s.notePathLimit(s.entryAt)
	}
	s.demands = append(s.demands, demand)
	s.trailingPaths()
}

// trailingPaths passes the list, usually empty, that ends a demand in SNDlib's documentation.
func (s *nativeScanner) trailingPaths() {
	if s.err != nil || !s.accept('(') {
		return
	}
	for s.err == nil && !s.accept(')') {
		if s.Peek() == 0 {
			s.lacks("a )")
		}
		s.notePathLimit(s.entryAt)
		s.skipEntry()
		s.err = cmp.Or(s.err, s.Step())
	}
}
