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
	if s.Peek() != '{' {
		return false
	}
	if streamed(src) != "" {
		return true
	}
	if !strings.Contains(src.Text, `spans"`) && !strings.Contains(src.Text, `networks"`) {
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
		_, err := s.Pass()
		return err
	})
	return found
}

// streamed returns "nodes" or "spans" for JSON Lines that have one of those on a line, and else nothing.
func streamed(src *input.Source) (kind string) {
	s := jsonscan.New(src)
	var hasID, hasStart, hasEnd, hasLocation bool
	err := s.Object(func(name string) error {
		switch name {
		case "id":
			hasID = true
		case "start":
			hasStart = true
		case "end":
			hasEnd = true
		case "location":
			_, hasLocation = s.Member("coordinates")
		case "nodes", "spans", "networks", "edges", "links", "elements", "features", "geometry", "coordinates", "layers":
			return input.ErrSeenEnough
		}
		_, err := s.Pass()
		return err
	})
	switch {
	case err == nil && hasID && hasStart && hasEnd:
		return "spans"
	case err == nil && hasID && hasLocation:
		return "nodes"
	}
	return ""
}

// ParseJSON reads a network or a package of them, JSON Lines of those, or JSON Lines of nodes or spans with their partner.
func ParseJSON(src *input.Source, b *build.Builder) error {
	p := newPublication()
	if have := streamed(src); have != "" {
		if err := p.readStreams(src, have); err != nil {
			return err
		}
		return p.build(src, b)
	}
	s := jsonscan.New(src)
	if err := s.Values(func() error { return p.readNetwork(&s) }); err != nil {
		return err
	}
	return p.build(src, b)
}

func (p *publication) readStreams(src *input.Source, have string) error {
	other, err := requirePartner(src, have)
	if err != nil {
		return err
	}
	nodes, spans := jsonscan.New(src), jsonscan.New(other)
	if have == "spans" {
		nodes, spans = spans, nodes
	}
	if err := nodes.Values(func() error { return p.readItem(&nodes, &p.nodes, "") }); err != nil {
		return err
	}
	return spans.Values(func() error { return p.readItem(&spans, &p.spans, "") })
}

// readNetwork reads a network, or a package of them.
func (p *publication) readNetwork(s *jsonscan.Scanner) error {
	key := strconv.Itoa(s.Offset)
	return s.Object(func(name string) (err error) {
		switch {
		case s.Peek() == 'n': // null
		case name == "networks":
			return s.List(func() error { return p.readNetwork(s) })
		case name == "nodes":
			return s.List(func() error { return p.readItem(s, &p.nodes, key) })
		case name == "spans":
			return s.List(func() error { return p.readItem(s, &p.spans, key) })
		case name == "name" && !s.AtContainer():
			p.titles[key], err = s.Scalar()
			return err
		}
		return s.Skip()
	})
}

func (p *publication) readItem(s *jsonscan.Scanner, items *[]ofdsItem, network string) error {
	item := ofdsItem{Record: record.Record{At: s.Here()}, network: network}
	if err := s.Object(func(name string) error { return item.readMember(s, name) }); err != nil {
		return err
	}
	return p.keep(items, &item)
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
