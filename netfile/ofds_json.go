package netfile

import (
	"slices"
	"strconv"
	"strings"
)

func init() {
	register(format{name: ofdsName, title: ofdsTitle, evidence: signature, detect: looksLikeOFDSJSON, parse: parseOFDSJSON})
}

// looksLikeOFDSJSON searches before it walks, which is far quicker on a large file of another format.
func looksLikeOFDSJSON(src *source) (found bool) {
	s := scanJSON(src)
	if s.peek() != '{' || !strings.Contains(src.text, `spans"`) && !strings.Contains(src.text, `networks"`) {
		return false
	}
	_ = s.object(func(name string) error { // the parser reports bad syntax
		switch name {
		case "networks", "spans":
			found = s.peek() == '['
			return errSeenEnough
		case "edges", "elements", "features":
			return errSeenEnough
		}
		return s.skip()
	})
	return found
}

func parseOFDSJSON(src *source, b *builder) error {
	p, s := newOFDSPackage(), scanJSON(src)
	if err := p.readNetwork(&s); err != nil {
		return err
	}
	if s.peek() != 0 {
		return s.expected("the end of the file")
	}
	return p.build(src, b)
}

// readNetwork reads a network, or a package of them.
func (p *ofdsPackage) readNetwork(s *jsonScanner) error {
	key := strconv.Itoa(s.offset)
	items := func(all *[]ofdsItem) error {
		return s.list(func() error {
			item := ofdsItem{record: record{at: s.here()}, network: key}
			err := s.object(func(name string) error { return item.readMember(s, name) })
			*all = append(*all, item)
			return err
		})
	}
	return s.object(func(name string) (err error) {
		switch {
		case s.peek() == 'n': // null
		case name == "networks":
			return s.list(func() error { return p.readNetwork(s) })
		case name == "nodes":
			return items(&p.nodes)
		case name == "spans":
			return items(&p.spans)
		case name == "name" && !s.atContainer():
			p.titles[key], err = s.scalar()
			return err
		}
		return s.skip()
	})
}

func (item *ofdsItem) readMember(s *jsonScanner, text string) error {
	if text == "location" || text == "route" {
		return item.readJSON(s)
	}
	name, first := nameField(text), len(item.fields)
	if err := s.field(&item.record, name); err != nil || slices.Contains(groupNames, name.key) {
		return err
	}
	list := item.fields[first:]
	if len(list) == 0 || slices.ContainsFunc(list, func(f field) bool { return f.shape != listItem }) {
		return nil
	}
	values := make([]string, len(list))
	for i := range list {
		values[i] = list[i].value
	}
	item.fields = item.fields[:first]
	item.add(name, strings.Join(values, ";"), scalar, list[0].line)
	return nil
}
