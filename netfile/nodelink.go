package netfile

func init() {
	register(format{
		name:     "node-link",
		title:    "node-link JSON",
		evidence: syntax,
		detect: func(src *source) bool {
			s := scanJSON(src)
			return s.peek() == '{'
		},
		parse: parseNodeLink,
	})
}

// nodeLinkParts are bookmarks, since a file may give its links and demands before its nodes.
type nodeLinkParts struct {
	nodes, links, demands *jsonScanner
	linkCount             int
}

func parseNodeLink(src *source, b *builder) error {
	var parts nodeLinkParts
	s := scanJSON(src)
	if err := parts.findInDocument(&s, b); err != nil {
		return err
	}
	if s.peek() != 0 {
		return s.expected("the end of the file")
	}
	if parts.nodes == nil || parts.links == nil {
		return src.at(0).errorf(`this JSON is not in node-link form; it needs a list "nodes" and a list "edges" or "links"`)
	}
	if err := parts.nodes.records(b.addNode); err != nil {
		return err
	}
	b.reserveLinks(parts.linkCount)
	if err := parts.links.records(b.addLink); err != nil {
		return err
	}
	if parts.demands == nil {
		return nil
	}
	return parseJSONDemands(parts.demands, b)
}

func (p *nodeLinkParts) findInDocument(s *jsonScanner, b *builder) error {
	about := record{at: s.here()}
	err := s.object(func(text string) error {
		switch name := nameField(text); name.key {
		case "nodes":
			return bookmark(&p.nodes, s, "nodes", s.skip)
		case "edges", "links":
			return bookmark(&p.links, s, "links", func() error {
				return s.list(func() error { p.linkCount++; return s.skip() })
			})
		case "demands":
			return bookmark(&p.demands, s, "demands", s.skip)
		case "graph":
			return p.findInGraph(s, b)
		default:
			return s.field(&about, name)
		}
	})
	if err != nil {
		return err
	}
	return b.describe(&about)
}

func (p *nodeLinkParts) findInGraph(s *jsonScanner, b *builder) error {
	if s.peek() != '{' {
		return s.skip()
	}
	about := record{at: s.here()}
	err := s.object(func(text string) error {
		name := nameField(text)
		if name.key == "demands" {
			return bookmark(&p.demands, s, "demands", s.skip)
		}
		return s.field(&about, name)
	})
	if err != nil {
		return err
	}
	return b.describe(&about)
}

// parseJSONDemands reads demands[source][target], or a list of objects, which can repeat a pair.
func parseJSONDemands(s *jsonScanner, b *builder) error {
	switch s.peek() {
	case 'n': // null
		return nil
	case '[':
		return s.records(b.addDemand)
	}
	var r record
	sourceField, targetField, amountField := nameField(sourceNames[0]), nameField(targetNames[0]), nameField(demandNames[0])
	return s.object(func(source string) error {
		sourceLine := s.line
		return s.object(func(target string) error {
			r.reset(s.here())
			r.add(sourceField, source, scalar, sourceLine)
			r.add(targetField, target, scalar, s.line)
			if err := s.field(&r, amountField); err != nil {
				return err
			}
			return b.addDemand(&r)
		})
	})
}
