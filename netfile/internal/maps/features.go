// Package maps makes a network of points and lines, whatever file they came from. A format under it
// passes each Feature to a Joiner, which finds the node at each end of each line, and splits the lines.
package maps

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// freeCopies is how many parts any feature may copy its properties to.
const freeCopies = 8

var schematicNames = vocab.Names{"schematic"}

// Feature is one thing on a map. Its record holds the properties.
type Feature struct {
	record.Record
	Geometry
	OwnID string // beside the properties, which go first
}

// mapLine is a line on its way to the builder, where it becomes one link more than it has cuts.
type mapLine struct {
	record.Record
	id        string   // of the whole, or its position
	isPart    bool     // other lines have the id too
	path      Polyline // nil where the feature has no geometry
	metres    float64
	schematic bool      // the path only shows which nodes are joined
	sequel    bool      // it is of the same feature as the line before
	stated    string    // the cost and length of the whole feature, as the file has them
	named     [2]string // the ids of both ends, or of neither
	ends      [2]int
	cuts      []stop
}

func (l *mapLine) namesEnds() bool { return l.named[0] != "" }

// sortedFeatures is a file's features as nodes and links.
type sortedFeatures struct {
	surface
	points []record.Record
	lines  []*mapLine
	survey Survey

	skipped, multiple, bridged, wrapped, unnamed, wordy build.Occurrences

	synonyms   synonymCache
	properties int
	costKeys   vocab.Names
	copiesLeft int // of properties, to the parts of features; keeps memory linear
}

// Add takes a feature and keeps its record, so the caller must not reuse that.
func (j *Joiner) Add(f *Feature) error {
	if err := j.admit(f); err != nil {
		return err
	}
	source, _ := j.synonyms.endFields(&f.Record)
	isLink := len(f.Lines) > 0 || len(f.Points) == 0 && f.Unused == "" && source != nil
	if isLink {
		j.synonyms.adopt(&f.Record, lineSynonyms)
	} else {
		j.synonyms.adopt(&f.Record, pointSynonyms)
	}
	if f.OwnID != "" && f.Given(vocab.ID) == "" {
		f.Supply(vocab.ID, f.OwnID)
	}
	if f.wrapped {
		j.wrapped.Note(f.At, f.title())
	}
	if f.Unused != "" {
		j.skipped.Note(f.At, f.Unused)
	}
	j.addPoints(f)
	switch {
	case isLink:
		j.addLines(f)
	case len(f.Points) > 0 || f.Unused != "":
	case f.Given(vocab.ID) != "" || f.Given(vocab.Label) != "":
		j.points = append(j.points, f.Record)
	default:
		j.skipped.Note(f.At, "null")
	}
	return f.Err
}

// admit holds a map to its limits, and to the surface of its first position.
func (s *sortedFeatures) admit(f *Feature) error {
	parts := len(f.Points) + len(f.Lines)
	if parts > 0 {
		s.surface = f.surface()
	}
	s.properties += len(f.Fields) * max(parts, 1)
	s.copiesLeft -= len(f.Fields) * max(parts-freeCopies, 0)
	if s.copiesLeft < 0 {
		return f.At.Errorf("this feature has too many parts to give each its %d properties; remove those that are not needed", len(f.Fields))
	}
	if err := s.survey.Add(&f.Geometry, f.At); err != nil {
		return err
	}
	return s.checkRoom(f)
}

func (s *sortedFeatures) vertices() int { return s.survey.given.vertices }

// title is for messages.
func (f *Feature) title() string { return cmp.Or(f.Given(vocab.ID), f.Given(vocab.Label), "unnamed") }

func (f *Feature) copyOfRecord() record.Record {
	return record.Record{At: f.At, Fields: slices.Clone(f.Fields)}
}

func partID(id string, number int) string { return id + "." + strconv.Itoa(number) }

func (s *sortedFeatures) addPoints(f *Feature) {
	for i, point := range f.Points {
		r := f.copyOfRecord()
		if id := r.Given(vocab.ID); id != "" && len(f.Points) > 1 {
			r.Supply(vocab.ID, partID(id, i+1))
		}
		s.supplyPosition(&r, point)
		s.points = append(s.points, r)
	}
}

func (j *Joiner) addLines(f *Feature) {
	schematic := f.Boolean(schematicNames, false)
	named := j.takeEndIDs(f)
	f.Withdraw(schematicNames)
	// Synonyms are settled now, to share amounts out. The ends are held, lest some other field be taken for one.
	f.Supply(vocab.Source, "?")
	f.Supply(vocab.Target, "?")
	j.b.AdoptLinkFields(&f.Record)
	if len(f.Lines) > 0 && !schematic {
		j.setAsideWordyLength(f)
	}
	stated := j.statedAmounts(&f.Record)
	if named[0] != "" || len(f.Lines) == 1 {
		path, metres, gap := j.stringTogether(f.Lines)
		if gap > j.snap && !schematic {
			j.bridged.Note(f.At, f.title())
		}
		j.lines = append(j.lines, &mapLine{Record: f.copyOfRecord(), path: path, metres: metres, schematic: schematic, stated: stated, named: named})
		return
	}
	j.multiple.Note(f.At, f.title())
	total := 0.0
	for i, path := range f.Lines {
		line := &mapLine{Record: f.copyOfRecord(), path: path, metres: j.length(path), schematic: schematic, stated: stated, sequel: i > 0}
		total += line.metres
		j.lines = append(j.lines, line)
	}
	amounts := j.amountsOf(&f.Record, total)
	covered := 0.0
	for _, line := range j.lines[len(j.lines)-len(f.Lines):] {
		covered += line.metres
		amounts.handOut(&line.Record, covered)
	}
}

// takeEndIDs removes the ids of a line's ends from its properties. A source or target that is
// not one of the pair stays, under a name that no reader takes for an end.
func (j *Joiner) takeEndIDs(f *Feature) (ids [2]string) {
	if source, target := j.synonyms.endFields(&f.Record); source != nil {
		if j.namesNoEnds(f, source.Value, target.Value) {
			j.unnamed.Note(f.At, source.Value)
		} else {
			ids = [2]string{source.Value, target.Value}
		}
		source.Taken = true
		target.Taken = true
	}
	f.Fields = slices.DeleteFunc(f.Fields, func(p record.Field) bool { return p.Taken })
	for i := range f.Fields {
		if p := &f.Fields[i]; p.Key == vocab.Source[0] || p.Key == vocab.Target[0] {
			p.FieldName = vocab.NameField(p.Name + "_property")
		}
	}
	return ids
}
