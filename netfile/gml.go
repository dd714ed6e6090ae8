package netfile

import "slices"

func init() {
	register(format{name: "gml", title: "GML", evidence: signature, detect: detectGML, parse: parseGML})
}

// detectGML looks for "graph [", which lines such as Creator "yFiles" may precede.
func detectGML(src *source) bool {
	const mostLeadingKeys = 20
	s := scanGML(src)
	for range mostLeadingKeys {
		key, err := s.key()
		if err != nil {
			return false
		}
		if key.key == "graph" {
			return s.atList()
		}
		if s.skip() != nil {
			return false
		}
	}
	return false
}

func parseGML(src *source, b *builder) error {
	s, seenGraph := scanGML(src), false
	for s.peek() != 0 {
		key, err := s.key()
		switch {
		case err != nil:
		case key.key == "node" || key.key == "edge":
			err = s.here().errorf("this %s is outside the graph; remove the extra ] before it", key.key)
		case key.key != "graph":
			err = s.skip()
		case seenGraph:
			err = s.here().errorf("a second graph starts here; put each in a file of its own")
		default:
			seenGraph, err = true, parseGMLGraph(&s, b)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// parseGMLGraph passes over the graph twice, since an edge may come before its nodes.
func parseGMLGraph(s *gmlScanner, b *builder) error {
	var r record
	about, again, edges := record{at: s.here()}, *s, 0
	err := s.list(func(key fieldName) error {
		switch {
		case key.key == "node":
			return s.record(&r, b.addNode)
		case key.key == "edge":
			edges++
			return s.skip()
		case key.key == "demands" && s.atList():
			b.warnf(s.here(), "demands are not read from GML; give them with --demands")
		}
		return s.field(&about, key)
	})
	if err != nil {
		return err
	}
	if err := b.describe(&about); err != nil {
		return err
	}
	b.reserveLinks(edges)
	return again.list(func(key fieldName) error {
		if key.key == "edge" {
			return again.record(&r, b.addLink)
		}
		return again.skip()
	})
}

// record passes a node or an edge to use.
func (s *gmlScanner) record(r *record, use func(*record) error) error {
	r.reset(s.here())
	var graphics record
	err := s.list(func(key fieldName) error {
		switch {
		case !s.atList():
		case key.key == "node" || key.key == "edge":
			return s.here().errorf("this %s is inside the list that opens on line %d; close that with ]", key.key, r.at.line)
		case key.key == "graphics":
			return s.list(func(key fieldName) error {
				if slices.Contains(xNames, key.key) || slices.Contains(yNames, key.key) {
					return s.field(&graphics, key)
				}
				return s.skip()
			})
		}
		return s.field(r, key)
	})
	if err != nil {
		return err
	}
	if !r.has(xNames) && !r.has(yNames) {
		r.fields = append(r.fields, graphics.fields...)
	}
	return use(r)
}
