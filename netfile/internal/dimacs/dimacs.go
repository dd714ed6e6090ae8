// Package dimacs reads DIMACS shortest-path graphs.
package dimacs

import (
	"strings"
	"unicode"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
)

const dimacsProblemExample = "p sp 50 126"

// Detect accepts any type of problem, and an arc that comes too early, so that the parser can say what is wrong.
func Detect(src *input.Source) bool {
	// Comments may run on for longer than linescan.Opening looks.
	c := src.Start()
	if skipDIMACSComments(&c) != nil {
		return false
	}
	l := linescan.Opening(src.WithText(c.Rest()))
	if l.Advance() != nil || len(l.Words) < 2 || strings.ContainsAny(l.Whole, `,;["`) {
		return false
	}
	first := rune(l.Words[1][0])
	return l.StartsWith("p") && unicode.IsLetter(first) || l.StartsWith("a") && len(l.Words) == 4 && unicode.IsDigit(first)
}

func skipDIMACSComments(c *input.Cursor) error {
	for c.SkipSpace(); c.Peek() == 'c' || c.Peek() == 'C'; c.SkipSpace() {
		c.TakeLine()
		if err := c.Step(); err != nil {
			return err
		}
	}
	return nil
}

// reader reads the shortest-path format of the 9th DIMACS Implementation Challenge.
type reader struct {
	linescan.Scanner
	b           *build.Builder
	nodes, arcs linescan.Count
}

// Parse reads the nodes and arcs.
func Parse(src *input.Source, b *build.Builder) error {
	d := reader{Scanner: linescan.New(src), b: b}
	b.PricedBy = "the file's arc weights"
	b.Net.Directed = true
	for {
		err := d.nextStatement()
		switch {
		case err != nil:
		case d.Ended():
			return d.arcs.CheckIn("file", d.At, len(b.Net.Links), "arc")
		case d.StartsWith("a"):
			err = d.arc()
		case d.StartsWith("p"):
			err = d.problem()
		default:
			err = d.At.Errorf("%.40q is not read in a DIMACS shortest-path file; use only c, p and a lines", d.Words[0])
		}
		if err != nil {
			return err
		}
	}
}

func (d *reader) nextStatement() error {
	if err := skipDIMACSComments(&d.Cursor); err != nil {
		return err
	}
	return d.Advance()
}

func (d *reader) problem() error {
	if d.nodes.Given() {
		return d.At.Errorf("a p line is also on line %d; remove one", d.nodes.At.Line)
	}
	if len(d.Words) > 1 && !strings.EqualFold(d.Words[1], "sp") {
		return d.At.Errorf("the DIMACS problem type is %.40q, which is not read; use a shortest-path graph (\"p sp\"), or convert the links to CSV", d.Words[1])
	}
	if err := d.ExpectWords(4, dimacsProblemExample); err != nil {
		return err
	}
	if err := d.nodes.Parse(d.At, "the count of nodes", d.Words[2]); err != nil {
		return err
	}
	if err := d.arcs.Parse(d.At, "the count of arcs", d.Words[3]); err != nil {
		return err
	}
	if err := d.nodes.AddNodes(d.b, "DIMACS"); err != nil {
		return err
	}
	d.b.ReserveLinks(min(d.arcs.Value, len(d.Rest())/len("a 1 2 3\n")))
	return nil
}

func (d *reader) arc() error {
	if !d.nodes.Given() {
		return d.At.Errorf("an arc comes before the nodes are counted; put a line like %q first", dimacsProblemExample)
	}
	if err := d.arcs.CheckOverrun(d.At, len(d.b.Net.Links)); err != nil {
		return err
	}
	return d.AddLink(d.b, "a 1 2 10", func(word string) (int, error) { return d.NodeIndex(word, d.nodes.Value) })
}
