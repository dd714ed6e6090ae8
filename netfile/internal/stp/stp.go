// Package stp reads the Steiner tree instances of SteinLib and PACE 2018.
package stp

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

const stpMagic = "33D32945"

// Detect accepts an opening section too, because PACE leaves the magic line out.
func Detect(src *input.Source) bool {
	s := reader{Scanner: linescan.Opening(src)}
	if s.nextStatement() != nil {
		return false
	}
	return s.StartsWith(stpMagic) || s.StartsWith("section") && len(s.Words) > 1 && !strings.ContainsAny(s.Whole, ",;")
}

// maxUnknownSections bounds the warnings that a file can cause.
const maxUnknownSections = 1000

// reader reads the format of SteinLib and PACE 2018.
type reader struct {
	linescan.Scanner
	b                       *build.Builder
	nodes, links, terminals linescan.Count
	unknownSections         int
	listedTerminals         int
	linkKeyword             string // "E" or "A", once either has been seen or declared
}

// Parse reads the graph, terminals and coordinates.
func Parse(src *input.Source, b *build.Builder) error {
	s := reader{Scanner: linescan.New(src), b: b}
	b.PricedBy = "the file's edge weights"
	for {
		err := s.nextStatement()
		switch {
		case err != nil, s.StartsWith(stpMagic):
		case s.Ended():
			err = s.At.Errorf("the file ends without EOF; if it was cut short, copy it again, else add that line")
		case s.StartsWith("eof"):
			return nil
		case s.StartsWith("section") && len(s.Words) > 1:
			err = s.section(strings.Join(s.Words[1:], " "))
		default:
			err = s.At.Errorf("%.40q is outside any section; put it between SECTION and END", s.Whole)
		}
		if err != nil {
			return err
		}
	}
}

func (s *reader) nextStatement() error {
	for {
		if err := s.Advance(); err != nil || !strings.HasPrefix(s.Whole, "#") {
			return err
		}
	}
}

func (s *reader) section(name string) error {
	nothing := func() error { return nil }
	opened, statement, checkCounts := s.At, nothing, nothing
	switch strings.ToLower(name) {
	case "comment", "comments":
		statement = s.commentStatement
	case "graph":
		statement, checkCounts = s.graphStatement, s.checkGraph
	case "terminals":
		statement, checkCounts = s.terminalStatement, s.checkTerminals
	case "coordinates":
		statement = s.coordinateStatement
	case "tree decomposition": // a hint for solvers, which leaves the problem as it is
	default:
		s.unknownSections++
		if s.unknownSections > maxUnknownSections {
			return opened.Errorf("there are more than %d unknown sections, which is the limit; remove them", maxUnknownSections)
		}
		s.b.Warnf(opened, "the section %.40q is not read, so plans take no account of it", name)
	}
	for {
		err := s.nextStatement()
		switch {
		case err != nil:
		case s.StartsWith("end"):
			return checkCounts()
		case s.Ended(), s.StartsWith("eof"), s.StartsWith("section"):
			if err = checkCounts(); err == nil {
				err = s.At.Errorf("the section that opens on line %d has no END; if the file was cut short, copy it again, else add that line", opened.Line)
			}
		default:
			err = statement()
		}
		if err != nil {
			return err
		}
	}
}

func (s *reader) commentStatement() error {
	if s.StartsWith("name") {
		s.b.Net.Name = strings.Trim(s.Whole[len(s.Words[0]):], " \t\"")
	}
	return nil
}

func (s *reader) graphStatement() error {
	switch {
	case s.StartsWith("e"):
		return s.link("E", "E 1 2 10")
	case s.StartsWith("a"):
		return s.link("A", "A 1 2 10")
	case s.StartsWith("nodes"):
		return s.declareNodes()
	case s.StartsWith("edges"):
		return s.declareLinks("Edges", "E")
	case s.StartsWith("arcs"):
		return s.declareLinks("Arcs", "A")
	case s.StartsWith("optimal"): // some copies carry the answer, which no solver may see
		return nil
	}
	return s.At.Errorf("%.40q is not read in the section Graph; use only Nodes, Edges, Arcs, E and A", s.Words[0])
}

func (s *reader) declare(count *linescan.Count, keyword string) error {
	return count.Parse(s.At, keyword, strings.Join(s.Words[1:], " "))
}

func (s *reader) declareNodes() error {
	if err := s.declare(&s.nodes, "Nodes"); err != nil {
		return err
	}
	return s.nodes.AddNodes(s.b, "STP")
}

func (s *reader) declareLinks(keyword, linkKeyword string) error {
	if err := s.keepToOneKind(linkKeyword); err != nil {
		return err
	}
	if err := s.declare(&s.links, keyword); err != nil {
		return err
	}
	s.b.ReserveLinks(min(s.links.Value, len(s.Rest())/len("E 1 2 3\n")))
	return nil
}

func (s *reader) keepToOneKind(linkKeyword string) error {
	if s.linkKeyword != "" && s.linkKeyword != linkKeyword {
		return s.At.Errorf("the graph has both edges and arcs; write each edge as two opposite arcs")
	}
	s.linkKeyword = linkKeyword
	s.b.Net.Directed = s.b.Net.Directed || linkKeyword == "A"
	return nil
}

func (s *reader) link(keyword, example string) error {
	if err := s.keepToOneKind(keyword); err != nil {
		return err
	}
	if err := s.links.CheckOverrun(s.At, len(s.b.Net.Links)); err != nil {
		return err
	}
	return s.AddLink(s.b, example, s.node)
}

func (s *reader) node(word string) (int, error) {
	if !s.nodes.Given() {
		return 0, s.At.Errorf("a node is used before the nodes are counted; start the section Graph with a line like \"Nodes 50\"")
	}
	return s.NodeIndex(word, s.nodes.Value)
}

func (s *reader) checkGraph() error {
	if !s.links.Given() {
		return s.At.Errorf("the section Graph does not count its links; add a line like \"Edges 63\" or \"Arcs 63\"")
	}
	return s.links.Check(s.At, len(s.b.Net.Links), "link")
}

func (s *reader) terminalStatement() error {
	switch {
	case s.StartsWith("terminals"):
		return s.declare(&s.terminals, "Terminals")
	case s.StartsWith("t"):
		s.listedTerminals++
	case s.StartsWith("root"): // it must be connected too, but is not counted
	case s.StartsWith("optimal"):
		return nil
	default:
		return s.At.Errorf("%.40q is not read in the section Terminals; use only Terminals, T and Root, with no prizes", s.Words[0])
	}
	if err := s.ExpectWords(2, s.Words[0]+" 1"); err != nil {
		return err
	}
	node, err := s.node(s.Words[1])
	if err != nil {
		return err
	}
	s.b.Net.Nodes[node].Terminal = true
	return nil
}

func (s *reader) checkTerminals() error {
	if !s.terminals.Given() {
		return s.At.Errorf("the section Terminals does not count them; add a line like \"Terminals 9\"")
	}
	return s.terminals.Check(s.At, s.listedTerminals, "terminal")
}

func (s *reader) coordinateStatement() error {
	dimensions := 1 + slices.IndexFunc([]string{"d", "dd", "ddd"}, s.StartsWith)
	if dimensions == 0 {
		return s.At.Errorf("%.40q is not read in the section Coordinates; use only D, DD and DDD, or remove the section", s.Words[0])
	}
	if err := s.ExpectWords(2+dimensions, s.Words[0]+" 1"+strings.Repeat(" 80", dimensions)); err != nil {
		return err
	}
	node, err := s.node(s.Words[1])
	if err != nil {
		return err
	}
	if s.b.Net.Nodes[node].Position.Set {
		return s.At.Errorf("node %d also has coordinates on line %d; remove one", node+1, s.b.NodePlace(node).Line)
	}
	values, err := s.Coordinates(s.Words[2:])
	if err != nil {
		return err
	}
	s.b.PlaceNode(node, network.Point{X: values[0], Y: values[1]}, record.Plane, s.At)
	return nil
}
