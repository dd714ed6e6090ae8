// Package lgf reads the LEMON Graph Format.
package lgf

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

var (
	nodeTitles = []string{"@nodes", "@red_nodes", "@blue_nodes"}
	linkTitles = []string{"@arcs", "@edges"}
)

// Detect wants a title first, and a section of nodes.
func Detect(src *input.Source) bool {
	c := src.Start()
	c.SkipSpaceAndComments()
	if c.Peek() != '@' {
		return false
	}
	for line := range strings.Lines(src.Opening(1 << 20).Text) {
		if slices.Contains(nodeTitles, titleOf(line)) {
			return true
		}
	}
	return false
}

func titleOf(line string) string {
	for word := range strings.FieldsSeq(line) {
		return strings.ToLower(word)
	}
	return ""
}

type reader struct {
	b        *build.Builder
	r        record.Record
	values   int // so far, for the limit
	sections map[string]*section
	groups   map[string][]string // by link id, until the link is read
}

// Parse reads the first section of each kind.
func Parse(src *input.Source, b *build.Builder) error {
	l := reader{b: b, sections: map[string]*section{}, groups: map[string][]string{}}
	if err := l.findSections(src); err != nil {
		return err
	}
	if err := l.read("@attributes", l.attributes); err != nil {
		return err
	}
	if err := l.read("@srlgs", l.riskGroups); err != nil {
		return err
	}
	for _, title := range nodeTitles {
		if err := l.read(title, l.nodes); err != nil {
			return err
		}
	}
	if l.sections["@arcs"] != nil {
		b.Net.Directed = true
	}
	for _, title := range linkTitles {
		if err := l.read(title, l.links); err != nil {
			return err
		}
	}
	if len(l.groups) > 0 {
		unknown := slices.Sorted(maps.Keys(l.groups))
		return l.sections["@srlgs"].at.Errorf("these groups name links that no label does: %s; correct them", input.QuoteSome(unknown))
	}
	return nil
}

func (l *reader) read(title string, parse func(*section) error) error {
	if l.sections[title] == nil {
		return nil
	}
	return parse(l.sections[title])
}

func (l *reader) findSections(src *input.Source) error {
	known := slices.Concat(nodeTitles, linkTitles, []string{"@attributes", "@srlgs"})
	var skipped build.Occurrences
	c := src.Start()
	count := 0
	for c.SkipSpaceAndComments(); c.Peek() != 0; c.SkipSpaceAndComments() {
		isTitle := c.Peek() == '@'
		line := c.TakeLine()
		if err := cmp.Or(c.Step(), c.Here().CheckGathered(count, "sections")); err != nil {
			return err
		}
		if !isTitle {
			continue
		}
		count++
		title := titleOf(line)
		secondGraph := slices.Contains(linkTitles, title) && cmp.Or(l.sections["@arcs"], l.sections["@edges"]) != nil
		if !slices.Contains(known, title) || l.sections[title] != nil || secondGraph {
			skipped.Note(c.Here(), strings.TrimSpace(line))
			continue
		}
		l.sections[title] = &section{Cursor: c, at: c.Here()}
	}
	skipped.WarnOfEach(l.b, "section", "skipped %s, unknown or the second of a kind: %s; put each graph in a file of its own")
	return nil
}

func (l *reader) attributes(s *section) error {
	var unused build.Occurrences
	count := 0
	err := s.each(func(tokens []string) error {
		count++
		if len(tokens) == 2 && slices.Contains([]string{"name", "caption", "title"}, strings.ToLower(tokens[0])) {
			l.b.Net.Name = tokens[1]
		} else {
			unused.Note(s.Here(), tokens[0])
		}
		return s.Here().CheckGathered(count, "attributes")
	})
	unused.WarnOfEach(l.b, "attribute", "no use is made of %s of the graph: %s; name a source or target with flags")
	return err
}

// riskGroups reads a line of link labels for each group, which is named by its position.
func (l *reader) riskGroups(s *section) error {
	count, members := 0, 0
	return s.each(func(labels []string) error {
		count++
		name := "srlg" + strconv.Itoa(count)
		for _, label := range labels {
			groups := l.groups[label]
			if len(groups) == 0 || groups[len(groups)-1] != name {
				l.groups[label] = append(groups, name)
			}
		}
		members += len(labels)
		return s.Here().CheckGathered(members, "members of groups")
	})
}

// rows reads the line of map names, and then fills the record from each row. The first values
// of a row, which have no map, go under the names of leading.
func (l *reader) rows(s *section, leading []string, use func() error) error {
	if more, err := s.next(); !more || err != nil {
		return err
	}
	if len(s.tokens) == 1 && s.tokens[0] == "-" { // no maps
		s.tokens = nil
	}
	names := slices.Concat(leading, s.tokens)
	return s.each(func(values []string) error {
		if len(values) != len(names) {
			return s.Here().Errorf("this row has %s, not %d; give one for each map that the section's first line names, and quote any with a space",
				words.Counted(len(values), "value"), len(names))
		}
		l.values += len(values)
		if err := s.Here().CheckValues(l.values); err != nil {
			return err
		}
		l.r.Reset(s.Here())
		for i, name := range names {
			l.addValue(name, values[i])
		}
		return use()
	})
}

func (l *reader) addValue(name, value string) {
	switch strings.ToLower(name) {
	case "label":
		l.r.AddExtra(vocab.ID[0], value)
		return
	case "id":
		name = vocab.AttributePrefix + name
	case "coordinates_x", "coord_x":
		name = vocab.X[0]
	case "coordinates_y", "coord_y":
		name = vocab.Y[0]
	case "coords", "coord", "coordinates", "pos", "position":
		if x, y, isPoint := strings.Cut(strings.Trim(value, "()"), ","); isPoint {
			l.r.AddExtra(vocab.X[0], x)
			l.r.AddExtra(vocab.Y[0], y)
			return
		}
	}
	l.r.AddExtra(name, value)
}

func (l *reader) nodes(s *section) error {
	return l.rows(s, nil, func() error {
		if !l.r.Has(vocab.ID) {
			return s.at.Errorf(`these nodes have no map "label", by which links name them; add it`)
		}
		return l.b.AddNode(&l.r)
	})
}

func (l *reader) links(s *section) error {
	return l.rows(s, []string{vocab.Source[0], vocab.Target[0]}, func() error {
		id := cmp.Or(l.r.Given(vocab.ID), strconv.Itoa(len(l.b.Net.Links)))
		for _, group := range l.groups[id] {
			l.r.Add(vocab.NameField(vocab.Groups[0]), group, record.ListItem, l.r.At.Line)
		}
		delete(l.groups, id)
		return l.b.AddLink(&l.r)
	})
}
