// Package graphs reads the formats of graph libraries and editors: node-link JSON, GML and GraphML.
package graphs

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// nodeLinkParts are bookmarks, since a file may give its links and demands before its nodes.
type nodeLinkParts struct {
	nodes, links, demands *jsonscan.Scanner
	nodeCount, linkCount  int
}

// DetectNodeLink accepts any JSON object, so that the parser can say what it lacks.
func DetectNodeLink(src *input.Source) bool {
	s := jsonscan.New(src)
	return s.Peek() == '{'
}

// ParseNodeLink reads NetworkX's node-link JSON.
func ParseNodeLink(src *input.Source, b *build.Builder) error {
	var parts nodeLinkParts
	s := jsonscan.New(src)
	if err := parts.findInDocument(&s, b); err != nil {
		return err
	}
	if s.Peek() != 0 {
		return s.Expected("the end of the file")
	}
	if parts.nodes == nil || parts.links == nil {
		return src.At(0).Errorf(`this JSON is not in node-link form; it needs a list "nodes" and a list "edges" or "links"`)
	}
	if err := b.CheckCounts(parts.nodeCount, parts.linkCount); err != nil {
		return err
	}
	b.ReserveNodes(parts.nodeCount)
	if err := parts.nodes.Records(withTuples(b.AddNode)); err != nil {
		return err
	}
	b.ReserveLinks(parts.linkCount)
	if err := parts.links.Records(withTuples(b.AddLink)); err != nil {
		return err
	}
	if parts.demands == nil {
		return nil
	}
	return parts.demands.Demands(withTuples(b.AddDemand))
}

// withTuples reads an id that is a list, as NetworkX writes the nodes of a grid, as the text "(0, 1)".
func withTuples(use func(*record.Record) error) func(*record.Record) error {
	return func(r *record.Record) error {
		if !slices.ContainsFunc(r.Fields, func(f record.Field) bool { return f.Shape == record.ListItem }) {
			return use(r)
		}
		for _, names := range [...]vocab.Names{vocab.ID, vocab.Source, vocab.Target} {
			var items []string
			flat := true
			for _, f := range r.Fields {
				if f.Key == names[0] {
					items = append(items, f.Value)
					flat = flat && f.Shape == record.ListItem
				}
			}
			if flat && items != nil {
				r.Supply(names, "("+strings.Join(items, ", ")+")")
			}
		}
		return use(r)
	}
}

func (p *nodeLinkParts) findInDocument(s *jsonscan.Scanner, b *build.Builder) error {
	about := record.Record{At: s.Here()}
	err := s.Object(func(text string) error {
		switch name := vocab.NameField(text); name.Key {
		case "nodes":
			return jsonscan.Bookmark(&p.nodes, s, "nodes", func() error {
				return s.List(func() error { p.nodeCount++; return s.Skip() })
			})
		case "edges", "links":
			return jsonscan.Bookmark(&p.links, s, "links", func() error {
				return s.List(func() error { p.linkCount++; return s.Skip() })
			})
		case "demands":
			return jsonscan.Bookmark(&p.demands, s, "demands", s.Skip)
		case "graph":
			return p.findInGraph(s, b)
		default:
			return s.Field(&about, name)
		}
	})
	if err != nil {
		return err
	}
	return b.Describe(&about)
}

func (p *nodeLinkParts) findInGraph(s *jsonscan.Scanner, b *build.Builder) error {
	if s.Peek() != '{' {
		return s.Skip()
	}
	about := record.Record{At: s.Here()}
	err := s.Object(func(text string) error {
		name := vocab.NameField(text)
		if name.Key == "demands" {
			return jsonscan.Bookmark(&p.demands, s, "demands", s.Skip)
		}
		return s.Field(&about, name)
	})
	if err != nil {
		return err
	}
	return b.Describe(&about)
}
