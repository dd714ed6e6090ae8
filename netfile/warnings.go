package netfile

import (
	"fmt"
	"slices"
)

func (p place) warningf(format string, args ...any) string {
	return p.String() + ": " + fmt.Sprintf(format, args...)
}

func (b *builder) warnf(at place, format string, args ...any) {
	b.warnings = append(b.warnings, at.warningf(format, args...))
}

// warnOfDecoding is for doubts about the bytes, which come before there is a builder.
func (l *loader) warnOfDecoding(at place, format string, args ...any) {
	l.warnings = append(l.warnings, at.warningf(format, args...))
}

// withoutRepeats keeps the first of equal texts, in place.
func withoutRepeats(texts []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(texts, func(text string) bool {
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}

// occurrences gathers the cases of one warning.
type occurrences struct {
	first    place
	examples []string
}

func (o *occurrences) note(at place, example string) {
	if o.examples == nil {
		o.first = at
	}
	o.examples = append(o.examples, example)
}

// warn fills format with the count of nouns and some of the distinct examples, if there are any.
func (o *occurrences) warn(b *builder, noun, format string) {
	o.warnWith(b, noun, format, withoutRepeats(slices.Clone(o.examples)))
}

// warnOfEach is warn for examples that may share a name, as parallel links do.
func (o *occurrences) warnOfEach(b *builder, noun, format string) {
	o.warnWith(b, noun, format, o.examples)
}

func (o *occurrences) warnWith(b *builder, noun, format string, examples []string) {
	if len(o.examples) > 0 {
		b.warnf(o.first, format, counted(len(o.examples), noun), quoteSome(examples))
	}
}

// rowTally gathers rows for one warning.
type rowTally struct {
	count, firstLine int
	firstText        string
}

func (r *rowTally) add(line int, text string) {
	if r.count++; r.count == 1 {
		r.firstLine, r.firstText = line, text
	}
}

func (r *rowTally) warn(b *builder, path, what string) {
	if r.count > 0 {
		b.warnf(place{path, r.firstLine}, "%s %s, the first on this line (%.40q)", counted(r.count, "row"), what, r.firstText)
	}
}
