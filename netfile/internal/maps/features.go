// Package maps makes a network of points and lines, whatever file they came from. A format under it
// passes each Feature to a Joiner, which finds the node at each end of each line.
package maps

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

var schematicNames = vocab.Names{"schematic"}

// mapLine is a link on its way to the builder.
type mapLine struct {
	record.Record
	path      Polyline // nil where the feature has no geometry
	metres    float64
	schematic bool      // the path only shows which nodes are joined
	named     [2]string // the ids of both ends, or of neither
	ends      [2]int
}

// sortedFeatures is a file's features as nodes and links.
type sortedFeatures struct {
	points                  []record.Record
	lines                   []*mapLine
	skipped, split, wrapped build.Occurrences
	synonyms                synonymCache
	additive                vocab.Names // the fields whose amount is for a whole feature
	copiesLeft              int         // of properties, to the parts of features; keeps memory linear
}

// Add takes a feature and keeps its record, so the caller must not reuse that.
func (s *sortedFeatures) Add(f *Feature) error {
	if s.copiesLeft -= len(f.Fields) * (len(f.Points) + len(f.Lines)); s.copiesLeft < 0 {
		return f.At.Errorf("this feature has too many parts to give each its %d properties; remove those that are not needed", len(f.Fields))
	}
	source, _ := s.synonyms.endFields(&f.Record)
	isLink := len(f.Lines) > 0 || len(f.Points) == 0 && f.Unused == "" && source != nil
	if isLink {
		s.synonyms.adopt(&f.Record, lineSynonyms)
	} else {
		s.synonyms.adopt(&f.Record, pointSynonyms)
	}
	if f.OwnID != "" && f.Given(vocab.ID) == "" {
		f.Supply(vocab.ID, f.OwnID)
	}
	if f.wrapped {
		s.wrapped.Note(f.At, f.title())
	}
	if f.Unused != "" {
		s.skipped.Note(f.At, f.Unused)
	}
	s.addPoints(f)
	switch {
	case isLink:
		s.addLines(f)
	case len(f.Points) > 0 || f.Unused != "":
	case f.Given(vocab.ID) != "" || f.Given(vocab.Label) != "":
		s.points = append(s.points, f.Record)
	default:
		s.skipped.Note(f.At, "null")
	}
	return f.Err
}

// title is for messages.
func (f *Feature) title() string { return cmp.Or(f.Given(vocab.ID), f.Given(vocab.Label), "unnamed") }

// part returns the properties for one of count parts, which has an id of its own.
func (f *Feature) part(index, count int) record.Record {
	r := record.Record{At: f.At, Fields: slices.Clone(f.Fields)}
	if id := r.Given(vocab.ID); id != "" && count > 1 {
		r.Supply(vocab.ID, id+"."+strconv.Itoa(index+1))
	}
	return r
}

func (s *sortedFeatures) addPoints(f *Feature) {
	for i, point := range f.Points {
		r := f.part(i, len(f.Points))
		r.SupplyPosition(point)
		s.points = append(s.points, r)
	}
}

func (s *sortedFeatures) addLines(f *Feature) {
	line := mapLine{schematic: f.Boolean(schematicNames, false), named: f.takeEndIDs(s.synonyms)}
	f.Withdraw(schematicNames)
	if line.named[0] != "" || len(f.Lines) == 1 {
		line.Record = f.Record
		line.path, line.metres = f.AsOneRoute()
		s.lines = append(s.lines, &line)
		return
	}
	s.split.Note(f.At, f.title())
	for i, path := range f.Lines {
		s.lines = append(s.lines, &mapLine{Record: f.part(i, len(f.Lines)), path: path, metres: path.metres(), schematic: line.schematic})
	}
	shareOut(s.lines[len(s.lines)-len(f.Lines):], s.additive)
}

// takeEndIDs removes the ids of a line's ends from its properties. A source or target that is
// not one of the pair stays, under a name that no reader takes for an end.
func (f *Feature) takeEndIDs(synonyms synonymCache) (ids [2]string) {
	if source, target := synonyms.endFields(&f.Record); source != nil {
		ids, source.Taken, target.Taken = [2]string{source.Value, target.Value}, true, true
	}
	f.Fields = slices.DeleteFunc(f.Fields, func(p record.Field) bool { return p.Taken })
	for i := range f.Fields {
		if p := &f.Fields[i]; p.Key == vocab.Source[0] || p.Key == vocab.Target[0] {
			p.FieldName = vocab.NameField(p.Name + "_property")
		}
	}
	return ids
}

// shareOut divides the amounts under keys among the parts of one feature, by length. The totals stay exact.
func shareOut(parts []*mapLine, keys vocab.Names) {
	total := 0.0
	for i := range parts {
		total += parts[i].metres
	}
	for at, f := range parts[0].Fields {
		whole, err := network.ParseAmount(f.Value)
		if err != nil || whole.Sign() < 0 || !slices.Contains(keys, f.Key) {
			continue // the builder reports a bad amount
		}
		places, covered := max(whole.Places(), 3), 0.0
		var shared network.Amount
		for i := range parts {
			covered += parts[i].metres
			upTo := whole
			if covered < total {
				upTo = network.NewAmount(int64(math.Round(float64(whole.Units(places))*(covered/total))), places)
			}
			parts[i].Fields[at].Value, shared = upTo.Sub(shared).String(), upTo
		}
	}
}

// Feature is one thing on a map. Its record holds the properties.
type Feature struct {
	record.Record
	Geometry
	OwnID string // beside the properties, which go first
}
