package netfile

import (
	"strings"

	"github.com/backhoe/backhoe/network"
)

const (
	sndlibHeader        = "?SNDlib"
	sndlibNodeExample   = "Ulm ( 9.99 48.40 )"
	sndlibLinkExample   = "L1 ( Bonn Ulm ) 0 0 0 40 ( 155 270 )"
	sndlibDemandExample = "D1 ( Bonn Ulm ) 1 12.5 UNLIMITED"
)

func init() {
	register(format{name: "sndlib", title: "SNDlib", evidence: signature, detect: detectSNDlibNative, parse: parseSNDlibNative})
}

// detectSNDlibNative also knows a file that has lost its header, by its first section.
func detectSNDlibNative(src *source) bool {
	s := scanSNDlibNative(src)
	if s.atHeader() {
		return true
	}
	section := s.word()
	return (section == "META" || section == "NODES") && s.accept('(') && (s.line > s.wordLine || s.peek() == ')')
}

// sndlibScanner walks words and parentheses. Between calls it rests on a byte that is neither
// space nor comment. The first failure in an entry sticks in err.
type sndlibScanner struct {
	cursor
	sndlibNetwork
	wordLine int    // of the latest word
	entryAt  place  // where the current entry starts
	example  string // of the current entry's form
	err      error
}

func scanSNDlibNative(src *source) *sndlibScanner {
	s := &sndlibScanner{cursor: src.start(), sndlibNetwork: sndlibNetwork{surface: unstated}}
	s.skipSpaceAndComments()
	return s
}

func parseSNDlibNative(src *source, b *builder) error {
	s := scanSNDlibNative(src)
	if err := s.header(); err != nil {
		return err
	}
	seen := map[string]int{}
	for s.peek() != 0 {
		at, start := s.here(), s.rest()
		name := strings.ToUpper(s.word())
		if name == "" || !s.accept('(') {
			return at.errorf(`found %.40q where a section should start; write it like "LINKS (", or remove an extra ) before it`, firstLine(start))
		}
		if seen[name] > 0 {
			return at.errorf("the section %.40q is also on line %d; merge the two", name, seen[name])
		}
		seen[name] = at.line
		if err := s.section(name, at, b); err != nil {
			return err
		}
	}
	if seen["LINKS"] == 0 {
		b.warnf(src.at(0), "there is no LINKS section; check that the file is complete")
	}
	return s.build(src, b)
}

func (s *sndlibScanner) advance(count int) {
	s.offset += count
	s.skipSpaceAndComments()
}

func (s *sndlibScanner) accept(mark byte) bool {
	if s.peek() != mark {
		return false
	}
	s.advance(1)
	return true
}

// word returns "" at a parenthesis and at the end of the file.
func (s *sndlibScanner) word() string {
	word := s.rest()
	if end := strings.IndexAny(word, " \t\n()"); end >= 0 {
		word = word[:end]
	}
	s.wordLine = s.line
	s.advance(len(word))
	return word
}

func (s *sndlibScanner) atHeader() bool {
	return strings.EqualFold(s.rest()[:min(len(s.rest()), len(sndlibHeader))], sndlibHeader)
}

func (s *sndlibScanner) header() error {
	if !s.atHeader() {
		return nil
	}
	for part := range strings.SplitSeq(strings.ToLower(s.takeLine()), ";") {
		name, value, _ := strings.Cut(part, ":")
		if value = strings.TrimSpace(value); strings.TrimSpace(name) == "type" && value != "network" {
			return s.here().errorf("this SNDlib file is of type %.40q; use the one of type \"network\"", value)
		}
	}
	s.skipSpaceAndComments()
	return nil
}

func (s *sndlibScanner) section(name string, opened place, b *builder) error {
	var entry func()
	switch name {
	case "META": // free text, whose parentheses need not match
		entry = func() { s.takeLine(); s.skipSpaceAndComments() }
	case "NODES":
		entry, s.example = s.node, sndlibNodeExample
	case "LINKS":
		entry, s.example = s.link, sndlibLinkExample
	case "DEMANDS":
		entry, s.example = s.demand, sndlibDemandExample
	case "ADMISSIBLE_PATHS":
		entry = func() { s.notePathLimit(s.entryAt); s.skipEntry() }
	default:
		b.warnf(opened, "the section %.40q is not read", name)
		entry = s.skipEntry
	}
	for s.err == nil && !s.accept(')') {
		if s.peek() == 0 {
			return opened.errorf("the section %.40q never closes; add the ) or check that the file is complete", name)
		}
		if s.entryAt, s.err = s.here(), s.step(); s.err == nil {
			entry()
		}
	}
	return s.err
}

// skipEntry passes a word, or all that a pair of parentheses holds.
func (s *sndlibScanner) skipEntry() {
	for depth := 0; s.peek() != 0 && s.err == nil; s.err = s.step() {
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

func (s *sndlibScanner) lacks(what string) {
	if s.err == nil {
		s.err = s.entryAt.errorf("this entry lacks %s; write it like %q", what, s.example)
	}
}

func (s *sndlibScanner) expect(mark byte) {
	if !s.accept(mark) {
		s.lacks("a " + string(mark) + ", or has a word too many before it")
	}
}

func (s *sndlibScanner) required(what string) string {
	word := s.word()
	if word == "" {
		s.lacks("its " + what)
	}
	return word
}

func (s *sndlibScanner) amount(what string) (amount network.Amount) {
	if word := s.required(what); s.err == nil {
		amount, s.err = parseAmount(s.at(s.wordLine), what, word)
	}
	return amount
}

func (s *sndlibScanner) pair(first, second string) (string, string) {
	s.expect('(')
	a, b := s.required(first), s.required(second)
	s.expect(')')
	return a, b
}

func (s *sndlibScanner) node() {
	node := sndlibNode{line: s.entryAt.line, id: s.required("id")}
	// Or "New York ( … )" would pass for two nodes.
	if s.peek() != '(' && s.peek() != ')' && s.peek() != 0 && s.line == s.wordLine {
		s.lacks("a (, or has a space in its id")
	}
	if s.peek() == '(' {
		node.x, node.y = s.pair("longitude", "latitude")
	}
	s.nodes = append(s.nodes, node)
}

func (s *sndlibScanner) link() {
	link := sndlibLink{line: s.entryAt.line, id: s.required("id")}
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

func (s *sndlibScanner) demand() {
	demand := sndlibDemand{line: s.entryAt.line}
	s.required("id")
	demand.source, demand.target = s.pair("source", "target")
	s.noteRoutingUnit(s.amount("routing unit"), s.entryAt)
	demand.value = s.required("value")
	if limit := s.word(); !strings.EqualFold(limit, "UNLIMITED") {
		if limit == "" || !allDigits(limit) {
			s.lacks("its hop limit, a whole number or UNLIMITED")
		}
		s.notePathLimit(s.entryAt)
	}
	s.demands = append(s.demands, demand)
}
