package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
)

const stpMagic = "33D32945"

func init() {
	register(format{name: "stp", title: "STP", evidence: signature, detect: detectSTP, parse: parseSTP})
}

// detectSTP accepts an opening section too, because PACE leaves the magic line out.
func detectSTP(src *source) bool {
	s := stpReader{wordLines: openingLines(src)}
	if s.nextStatement() != nil {
		return false
	}
	return s.startsWith(stpMagic) || s.startsWith("section") && len(s.words) > 1 && !strings.ContainsAny(s.whole, ",;")
}

// stpReader reads the format of SteinLib and PACE 2018.
type stpReader struct {
	wordLines
	b                       *builder
	nodes, links, terminals declaredCount
	listedTerminals         int
	linkKeyword             string // "E" or "A", once either has been seen or declared
}

func parseSTP(src *source, b *builder) error {
	s := stpReader{wordLines: wordLines{cursor: src.start()}, b: b}
	b.pricedBy = "the file's edge weights"
	for {
		err := s.nextStatement()
		switch {
		case err != nil, s.startsWith(stpMagic):
		case s.ended():
			err = s.at.errorf("the file ends without EOF; if it was cut short, copy it again, else add that line")
		case s.startsWith("eof"):
			return nil
		case s.startsWith("section") && len(s.words) > 1:
			err = s.section(strings.Join(s.words[1:], " "))
		default:
			err = s.at.errorf("%.40q is outside any section; put it between SECTION and END", s.whole)
		}
		if err != nil {
			return err
		}
	}
}

func (s *stpReader) nextStatement() error {
	for {
		if err := s.advance(); err != nil || !strings.HasPrefix(s.whole, "#") {
			return err
		}
	}
}

func (s *stpReader) section(name string) error {
	nothing := func() error { return nil }
	opened, statement, checkCounts := s.at, nothing, nothing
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
		s.b.warnf(opened, "the section %.40q is not read, so plans take no account of it", name)
	}
	for {
		err := s.nextStatement()
		switch {
		case err != nil:
		case s.startsWith("end"):
			return checkCounts()
		case s.ended(), s.startsWith("eof"), s.startsWith("section"):
			if err = checkCounts(); err == nil {
				err = s.at.errorf("the section that opens on line %d has no END; if the file was cut short, copy it again, else add that line", opened.line)
			}
		default:
			err = statement()
		}
		if err != nil {
			return err
		}
	}
}

func (s *stpReader) commentStatement() error {
	if s.startsWith("name") {
		s.b.net.Name = strings.Trim(s.whole[len(s.words[0]):], " \t\"")
	}
	return nil
}

func (s *stpReader) graphStatement() error {
	switch {
	case s.startsWith("e"):
		return s.link("E", "E 1 2 10")
	case s.startsWith("a"):
		return s.link("A", "A 1 2 10")
	case s.startsWith("nodes"):
		return s.declareNodes()
	case s.startsWith("edges"):
		return s.declareLinks("Edges", "E")
	case s.startsWith("arcs"):
		return s.declareLinks("Arcs", "A")
	case s.startsWith("optimal"): // some copies carry the answer, which no solver may see
		return nil
	}
	return s.at.errorf("%.40q is not read in the section Graph; use only Nodes, Edges, Arcs, E and A", s.words[0])
}

func (s *stpReader) declare(count *declaredCount, keyword string) error {
	return count.parse(s.at, keyword, strings.Join(s.words[1:], " "))
}

func (s *stpReader) declareNodes() error {
	if err := s.declare(&s.nodes, "Nodes"); err != nil {
		return err
	}
	return s.b.addCountedNodes(s.nodes, "STP")
}

func (s *stpReader) declareLinks(keyword, linkKeyword string) error {
	if err := s.keepToOneKind(linkKeyword); err != nil {
		return err
	}
	if err := s.declare(&s.links, keyword); err != nil {
		return err
	}
	s.b.reserveLinks(min(s.links.value, len(s.rest())/len("E 1 2 3\n")))
	return nil
}

func (s *stpReader) keepToOneKind(linkKeyword string) error {
	if s.linkKeyword != "" && s.linkKeyword != linkKeyword {
		return s.at.errorf("the graph has both edges and arcs; write each edge as two opposite arcs")
	}
	s.linkKeyword = linkKeyword
	s.b.net.Directed = s.b.net.Directed || linkKeyword == "A"
	return nil
}

func (s *stpReader) link(keyword, example string) error {
	if err := s.keepToOneKind(keyword); err != nil {
		return err
	}
	return s.b.addLinkLine(&s.wordLines, example, s.node)
}

func (s *stpReader) node(word string) (int, error) {
	if !s.nodes.given() {
		return 0, s.at.errorf("a node is used before the nodes are counted; start the section Graph with a line like \"Nodes 50\"")
	}
	return s.nodeIndex(word, s.nodes.value)
}

func (s *stpReader) checkGraph() error {
	if !s.links.given() {
		return s.at.errorf("the section Graph does not count its links; add a line like \"Edges 63\" or \"Arcs 63\"")
	}
	return s.links.check(s.at, len(s.b.net.Links), "link")
}

func (s *stpReader) terminalStatement() error {
	switch {
	case s.startsWith("terminals"):
		return s.declare(&s.terminals, "Terminals")
	case s.startsWith("t"):
		s.listedTerminals++
	case s.startsWith("root"): // it must be connected too, but is not counted
	case s.startsWith("optimal"):
		return nil
	default:
		return s.at.errorf("%.40q is not read in the section Terminals; use only Terminals, T and Root, with no prizes", s.words[0])
	}
	if err := s.expectWords(2, s.words[0]+" 1"); err != nil {
		return err
	}
	node, err := s.node(s.words[1])
	if err != nil {
		return err
	}
	s.b.net.Nodes[node].Terminal = true
	return nil
}

func (s *stpReader) checkTerminals() error {
	if !s.terminals.given() {
		return s.at.errorf("the section Terminals does not count them; add a line like \"Terminals 9\"")
	}
	return s.terminals.check(s.at, s.listedTerminals, "terminal")
}

func (s *stpReader) coordinateStatement() error {
	dimensions := 1 + slices.IndexFunc([]string{"d", "dd", "ddd"}, s.startsWith)
	if dimensions == 0 {
		return s.at.errorf("%.40q is not read in the section Coordinates; use only D, DD and DDD, or remove the section", s.words[0])
	}
	if err := s.expectWords(2+dimensions, s.words[0]+" 1"+strings.Repeat(" 80", dimensions)); err != nil {
		return err
	}
	node, err := s.node(s.words[1])
	if err != nil {
		return err
	}
	if s.b.net.Nodes[node].Position.Set {
		return s.at.errorf("node %d also has coordinates on line %d; remove one", node+1, s.b.declared[node].at.line)
	}
	values, err := s.coordinates(s.words[2:])
	if err != nil {
		return err
	}
	s.b.placeNode(node, network.Point{X: values[0], Y: values[1]}, plane, s.at)
	return nil
}
