package linescan

import (
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

// maxCountedNodes bounds what one line can make us allocate, where an isolated node has no line of its own.
const maxCountedNodes = 2_000_000

// AddNodes adds that many numbered nodes, within a limit. title is the format's.
func (c Count) AddNodes(b *build.Builder, title string) error {
	if c.Value > maxCountedNodes {
		return c.At.Errorf("%d nodes are more than the limit of %d for %s; correct the count, or use CSV", c.Value, maxCountedNodes, title)
	}
	b.AddNumberedNodes(c.Value, c.At)
	return nil
}

// AddLink adds the link of a line of four words, such as "E 1 2 10". node gives the index of an end.
func (l *Scanner) AddLink(b *build.Builder, example string, node func(word string) (int, error)) (err error) {
	if err := l.ExpectWords(4, example); err != nil {
		return err
	}
	link := network.Link{ID: b.NextLinkID()}
	if link.Source, err = node(l.Words[1]); err != nil {
		return err
	}
	if link.Target, err = node(l.Words[2]); err != nil {
		return err
	}
	if link.Cost, err = record.ParseAmount(l.At, "weight", l.Words[3]); err != nil {
		return err
	}
	b.AppendLink(link, l.At.Line)
	return nil
}

// CheckOverrun stops a file that goes far past its count before it fills memory. A small excess is left
// for Check, which can say how many there are.
func (c Count) CheckOverrun(at input.Place, found int) error {
	const slack = 100_000
	if c.Given() && found-slack > c.Value {
		return at.Errorf("line %d calls for %s, but there are far more; correct the count", c.At.Line, words.Counted(c.Value, "link"))
	}
	return nil
}
