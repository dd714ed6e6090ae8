package netfile

import (
	"strings"
	"unicode"
)

const dimacsProblemExample = "p sp 50 126"

func init() {
	register(format{name: "dimacs", title: "DIMACS", evidence: signature, detect: detectDIMACS, parse: parseDIMACS})
}

// detectDIMACS accepts any type of problem, and an arc that comes too early, so that the parser can say what is wrong.
func detectDIMACS(src *source) bool {
	// Comments may run on for longer than openingLines looks.
	c := src.start()
	if skipDIMACSComments(&c) != nil {
		return false
	}
	l := openingLines(src.withText(c.rest()))
	if l.advance() != nil || len(l.words) < 2 || strings.ContainsAny(l.whole, `,;["`) {
		return false
	}
	first := rune(l.words[1][0])
	return l.startsWith("p") && unicode.IsLetter(first) || l.startsWith("a") && len(l.words) == 4 && unicode.IsDigit(first)
}

func skipDIMACSComments(c *cursor) error {
	for c.skipSpace(); c.peek() == 'c' || c.peek() == 'C'; c.skipSpace() {
		c.takeLine()
		if err := c.step(); err != nil {
			return err
		}
	}
	return nil
}

// dimacsReader reads the shortest-path format of the 9th DIMACS Implementation Challenge.
type dimacsReader struct {
	wordLines
	b           *builder
	nodes, arcs declaredCount
}

func parseDIMACS(src *source, b *builder) error {
	d := dimacsReader{wordLines: wordLines{cursor: src.start()}, b: b}
	b.pricedBy, b.net.Directed = "the file's arc weights", true
	for {
		err := d.nextStatement()
		switch {
		case err != nil:
		case d.ended():
			return d.arcs.checkIn("file", d.at, len(b.net.Links), "arc")
		case d.startsWith("a"):
			err = d.arc()
		case d.startsWith("p"):
			err = d.problem()
		default:
			err = d.at.errorf("%.40q is not read in a DIMACS shortest-path file; use only c, p and a lines", d.words[0])
		}
		if err != nil {
			return err
		}
	}
}

func (d *dimacsReader) nextStatement() error {
	if err := skipDIMACSComments(&d.cursor); err != nil {
		return err
	}
	return d.advance()
}

func (d *dimacsReader) problem() error {
	if d.nodes.given() {
		return d.at.errorf("a p line is also on line %d; remove one", d.nodes.at.line)
	}
	if len(d.words) > 1 && !strings.EqualFold(d.words[1], "sp") {
		return d.at.errorf("the DIMACS problem type is %.40q, which is not read; use a shortest-path graph (\"p sp\"), or convert the links to CSV", d.words[1])
	}
	if err := d.expectWords(4, dimacsProblemExample); err != nil {
		return err
	}
	if err := d.nodes.parse(d.at, "the count of nodes", d.words[2]); err != nil {
		return err
	}
	if err := d.arcs.parse(d.at, "the count of arcs", d.words[3]); err != nil {
		return err
	}
	if err := d.b.addCountedNodes(d.nodes, "DIMACS"); err != nil {
		return err
	}
	d.b.reserveLinks(min(d.arcs.value, len(d.rest())/len("a 1 2 3\n")))
	return nil
}

func (d *dimacsReader) arc() error {
	if !d.nodes.given() {
		return d.at.errorf("an arc comes before the nodes are counted; put a line like %q first", dimacsProblemExample)
	}
	return d.b.addLinkLine(&d.wordLines, "a 1 2 10", func(word string) (int, error) { return d.nodeIndex(word, d.nodes.value) })
}
