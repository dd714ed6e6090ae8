package ofds

import (
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// DetectJSON searches before it walks, which is far quicker on a large file of another format.
func DetectJSON(src *input.Source) (found bool) {
	s := jsonscan.New(src)
	if s.Peek() != '{' || !strings.Contains(src.Text, `spans"`) && !strings.Contains(src.Text, `networks"`) {
		return false
	}
	_ = s.Object(func(name string) error { // the parser reports bad syntax
		switch name {
		case "networks", "spans":
			found = s.Peek() == '['
			return input.ErrSeenEnough
		case "edges", "elements", "features":
			return input.ErrSeenEnough
		}
		return s.Skip()
	})
	return found
}

// ParseJSON reads a network or a package of them.
func ParseJSON(src *input.Source, b *build.Builder) error {
	p, s := newPublication(), jsonscan.New(src)
	if err := p.readNetwork(&s); err != nil {
		return err
	}
	if s.Peek() != 0 {
		return s.Expected("the end of the file")
	}
	return p.build(src, b)
}

// readNetwork reads a network, or a package of them.
func (p *publication) readNetwork(s *jsonscan.Scanner) error {
	key := strconv.Itoa(s.Offset)
	items := func(all *[]ofdsItem) error {
		return s.List(func() error {
			item := ofdsItem{Record: record.Record{At: s.Here()}, network: key}
			err := s.Object(func(name string) error { return item.readMember(s, name) })
			*all = append(*all, item)
			return err
		})
	}
	return s.Object(func(name string) (err error) {
		switch {
		case s.Peek() == 'n': // null
		case name == "networks":
			return s.List(func() error { return p.readNetwork(s) })
		case name == "nodes":
			return items(&p.nodes)
		case name == "spans":
			return items(&p.spans)
		case name == "name" && !s.AtContainer():
			p.titles[key], err = s.Scalar()
			return err
		}
		return s.Skip()
	})
}

func (item *ofdsItem) readMember(s *jsonscan.Scanner, text string) error {
	if text == "location" || text == "route" {
		return geojson.ReadGeometry(s, &item.Geometry)
	}
	name, first := vocab.NameField(text), len(item.Fields)
	if err := s.Field(&item.Record, name); err != nil || slices.Contains(vocab.Groups, name.Key) {
		return err
	}
	list := item.Fields[first:]
	if len(list) == 0 || slices.ContainsFunc(list, func(f record.Field) bool { return f.Shape != record.ListItem }) {
		return nil
	}
	values := make([]string, len(list))
	for i := range list {
		values[i] = list[i].Value
	}
	item.Fields = item.Fields[:first]
	item.Add(name, strings.Join(values, ";"), record.Scalar, list[0].Line)
	return nil
}
