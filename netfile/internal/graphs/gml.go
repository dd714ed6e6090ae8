package graphs

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// DetectGML looks for "graph [", which lines such as Creator "yFiles" may precede.
func DetectGML(src *input.Source) bool {
	const mostLeadingKeys = 20
	s := scanGML(src)
	for range mostLeadingKeys {
		key, err := s.key()
		if err != nil {
			return false
		}
		if key.Key == "graph" {
			return s.atList()
		}
		if s.skip() != nil {
			return false
		}
	}
	return false
}

// ParseGML reads the file's one graph.
func ParseGML(src *input.Source, b *build.Builder) error {
	s, seenGraph := scanGML(src), false
	for s.Peek() != 0 {
		key, err := s.key()
		switch {
		case err != nil:
		case key.Key == "node" || key.Key == "edge":
			err = s.Here().Errorf("this %s is outside the graph; remove the extra ] before it", key.Key)
		case key.Key == "creator" && !s.atList():
			s.creator, err = s.scalar()
			s.creator = strings.ToLower(s.creator)
		case key.Key != "graph":
			err = s.skip()
		case seenGraph:
			err = s.Here().Errorf("a second graph starts here; put each in a file of its own")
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
func parseGMLGraph(s *gmlScanner, b *build.Builder) error {
	const manyBytes = 16 << 20 // below which a list of nodes may as well grow
	if len(s.Text) > manyBytes {
		b.ReserveNodes(countGMLNodes(*s))
	}
	var r record.Record
	about, again, edges := record.Record{At: s.Here()}, *s, 0
	err := s.list(func(key vocab.FieldName) error {
		switch {
		case key.Key == "node":
			return s.record(&r, b.AddNode)
		case key.Key == "edge":
			edges++
			return s.skip()
		case key.Key == "demands" && s.atList():
			b.Warnf(s.Here(), "demands are not read from GML; give them with --demands")
		}
		return s.field(&about, key)
	})
	if err != nil {
		return err
	}
	if err := b.Describe(&about); err != nil {
		return err
	}
	b.ReserveLinks(edges)
	// Gephi signs inside the graph, and others before it.
	byGephi := strings.Contains(s.creator+strings.ToLower(about.Text(vocab.Names{"creator"})), "gephi")
	arrowless := 0
	var labels EdgeLabels
	addLink := func(r *record.Record) error {
		if again.arrowless {
			arrowless++
		}
		if byGephi {
			nameGephiWeight(r)
		}
		return labels.AddLink(b, r)
	}
	err = again.list(func(key vocab.FieldName) error {
		if key.Key == "edge" {
			return again.record(&r, addLink)
		}
		return again.skip()
	})
	labels.Warn(b)
	byYEd := strings.Contains(s.creator, "yfiles") || about.Has(vocab.Names{"hierarchic"})
	if byYEd && b.Net.Directed && !b.Options.Directed && edges > 0 && arrowless == edges {
		b.Net.Directed = false
		b.Warnf(about.At, noArrows)
	}
	return err
}

// countGMLNodes leaves any fault for the next pass to report.
func countGMLNodes(s gmlScanner) (count int) {
	_ = s.list(func(key vocab.FieldName) error {
		if key.Key == "node" {
			count++
		}
		return s.skip()
	})
	return count
}

// nameGephiWeight undoes Gephi's name for the weight in GML.
func nameGephiWeight(r *record.Record) {
	at := slices.IndexFunc(r.Fields, func(f record.Field) bool { return f.Key == "value" })
	if at >= 0 && !r.Has(vocab.Cost) {
		r.Fields[at].FieldName = vocab.NameField("weight")
	}
}

// graphics keeps a position, and notes whether there is an arrow.
func (s *gmlScanner) graphics(position *record.Record) error {
	s.arrowless = true
	return s.list(func(key vocab.FieldName) error {
		switch {
		case slices.Contains(vocab.X, key.Key) || slices.Contains(vocab.Y, key.Key):
			return s.field(position, key)
		case strings.HasSuffix(key.Key, "arrow") && !s.atList():
			shape, err := s.scalar()
			s.arrowless = s.arrowless && shape == "none"
			return err
		}
		return s.skip()
	})
}

// record passes a node or an edge to use.
func (s *gmlScanner) record(r *record.Record, use func(*record.Record) error) error {
	r.Reset(s.Here())
	s.arrowless = false
	var graphics record.Record
	err := s.list(func(key vocab.FieldName) error {
		switch {
		case !s.atList():
		case key.Key == "node" || key.Key == "edge":
			return s.Here().Errorf("this %s is inside the list that opens on line %d; close that with ]", key.Key, r.At.Line)
		case key.Key == "graphics":
			return s.graphics(&graphics)
		}
		return s.field(r, key)
	})
	if err != nil {
		return err
	}
	if !r.Has(vocab.X) && !r.Has(vocab.Y) {
		r.Fields = append(r.Fields, graphics.Fields...)
	}
	return use(r)
}
