package netfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/network"
)

var schematicNames = names{"schematic"}

// mapLine is a link on its way to the builder.
type mapLine struct {
	record
	path      polyline // nil where the feature has no geometry
	metres    float64
	schematic bool      // the path only shows which nodes are joined
	named     [2]string // the ids of both ends, or of neither
	ends      [2]int
}

// sortedFeatures is a file's features as nodes and links.
type sortedFeatures struct {
	points                  []record
	lines                   []*mapLine
	skipped, split, wrapped occurrences
	synonyms                synonymCache
	additive                names // the fields whose amount is for a whole feature
	copiesLeft              int   // of properties, to the parts of features; keeps memory linear
}

func (s *sortedFeatures) add(f *feature) error {
	if s.copiesLeft -= len(f.fields) * (len(f.points) + len(f.lines)); s.copiesLeft < 0 {
		return f.at.errorf("this feature has too many parts to give each its %d properties; remove those that are not needed", len(f.fields))
	}
	source, _ := s.synonyms.endFields(&f.record)
	isLink := len(f.lines) > 0 || len(f.points) == 0 && f.unused == "" && source != nil
	if isLink {
		s.synonyms.adopt(&f.record, lineSynonyms)
	} else {
		s.synonyms.adopt(&f.record, pointSynonyms)
	}
	if f.ownID != "" && f.given(idNames) == "" {
		f.supply(idNames, f.ownID)
	}
	if f.wrapped {
		s.wrapped.note(f.at, f.title())
	}
	if f.unused != "" {
		s.skipped.note(f.at, f.unused)
	}
	s.addPoints(f)
	switch {
	case isLink:
		s.addLines(f)
	case len(f.points) > 0 || f.unused != "":
	case f.given(idNames) != "" || f.given(labelNames) != "":
		s.points = append(s.points, f.record)
	default:
		s.skipped.note(f.at, "null")
	}
	return f.err
}

// title is for messages.
func (f *feature) title() string { return cmp.Or(f.given(idNames), f.given(labelNames), "unnamed") }

// part returns the properties for one of count parts, which has an id of its own.
func (f *feature) part(index, count int) record {
	r := record{at: f.at, fields: slices.Clone(f.fields)}
	if id := r.given(idNames); id != "" && count > 1 {
		r.supply(idNames, id+"."+strconv.Itoa(index+1))
	}
	return r
}

func (s *sortedFeatures) addPoints(f *feature) {
	for i, point := range f.points {
		r := f.part(i, len(f.points))
		r.supplyPosition(point)
		s.points = append(s.points, r)
	}
}

func (s *sortedFeatures) addLines(f *feature) {
	line := mapLine{schematic: f.boolean(schematicNames, false), named: f.takeEndIDs(s.synonyms)}
	f.withdraw(schematicNames)
	if line.named[0] != "" || len(f.lines) == 1 {
		line.record = f.record
		line.path, line.metres = f.asOneRoute()
		s.lines = append(s.lines, &line)
		return
	}
	s.split.note(f.at, f.title())
	for i, path := range f.lines {
		s.lines = append(s.lines, &mapLine{record: f.part(i, len(f.lines)), path: path, metres: path.metres(), schematic: line.schematic})
	}
	shareOut(s.lines[len(s.lines)-len(f.lines):], s.additive)
}

// takeEndIDs removes the ids of a line's ends from its properties. A source or target that is
// not one of the pair stays, under a name that no reader takes for an end.
func (f *feature) takeEndIDs(synonyms synonymCache) (ids [2]string) {
	if source, target := synonyms.endFields(&f.record); source != nil {
		ids, source.taken, target.taken = [2]string{source.value, target.value}, true, true
	}
	f.fields = slices.DeleteFunc(f.fields, func(p field) bool { return p.taken })
	for i := range f.fields {
		if p := &f.fields[i]; p.key == sourceNames[0] || p.key == targetNames[0] {
			p.fieldName = nameField(p.name + "_property")
		}
	}
	return ids
}

// shareOut divides the amounts under keys among the parts of one feature, by length. The totals stay exact.
func shareOut(parts []*mapLine, keys names) {
	total := 0.0
	for i := range parts {
		total += parts[i].metres
	}
	for at, f := range parts[0].fields {
		whole, err := network.ParseAmount(f.value)
		if err != nil || whole.Sign() < 0 || !slices.Contains(keys, f.key) {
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
			parts[i].fields[at].value, shared = upTo.Sub(shared).String(), upTo
		}
	}
}
