package build

import (
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// Warnf adds a warning, which is one line and ends with a remedy.
func (b *Builder) Warnf(at input.Place, format string, args ...any) {
	b.warnings = append(b.warnings, at.Warningf(format, args...))
}

// Notef adds a sentence that info and every summary show. It is for what reading did, not for what may be wrong.
func (b *Builder) Notef(format string, args ...any) {
	b.Net.Notes = append(b.Net.Notes, fmt.Sprintf(format, args...))
}

// Occurrences gathers the cases of one warning.
type Occurrences struct {
	First    input.Place
	examples []string
}

// Note adds a case.
func (o *Occurrences) Note(at input.Place, example string) {
	if o.examples == nil {
		o.First = at
	}
	o.examples = append(o.examples, example)
}

// Warn fills format with the count of nouns and some of the distinct examples, if there are any.
func (o *Occurrences) Warn(b *Builder, noun, format string) {
	o.warnWith(b, noun, format, input.WithoutRepeats(slices.Clone(o.examples)))
}

// WarnOfEach is Warn for examples that may share a name, as parallel links do.
func (o *Occurrences) WarnOfEach(b *Builder, noun, format string) {
	o.warnWith(b, noun, format, o.examples)
}

func (o *Occurrences) warnWith(b *Builder, noun, format string, examples []string) {
	if len(o.examples) > 0 {
		b.Warnf(o.First, format, words.Counted(len(o.examples), noun), input.QuoteSome(examples))
	}
}

// Warnings returns one line for each warning so far.
func (b *Builder) Warnings() []string { return b.warnings }
