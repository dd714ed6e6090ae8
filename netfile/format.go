package netfile

import (
	"cmp"
	"slices"
	"strings"
)

// parser feeds a file's nodes to the builder, then its links and demands.
type parser func(*source, *builder) error

// format is one kind of file. Its own source file registers it in an init function.
type format struct {
	name         string // for File.Format
	title        string // for messages
	evidence     evidence
	impliesNodes bool // nodes are not declared: whatever a link names is one
	detect       func(*source) bool
	parse        parser
}

// evidence is how much a detector's match proves. Stronger detectors are asked first.
type evidence int

const (
	signature   evidence = iota // words that only this format has
	syntax                      // a syntax that other formats use too, such as JSON
	resemblance                 // what nearly any text might have
)

var formats []format

func register(f format) {
	formats = append(formats, f)
	slices.SortFunc(formats, func(a, b format) int {
		return cmp.Or(cmp.Compare(a.evidence, b.evidence), cmp.Compare(a.name, b.name))
	})
}

func detectFormat(src *source) (format, error) {
	for _, f := range formats {
		if f.detect(src) {
			return f, nil
		}
	}
	if err := src.interrupted(); err != nil {
		return format{}, err
	}
	return format{}, src.at(0).errorf("unknown format, starting with %.30q; use %s", firstLine(src.text), formatTitles())
}

func formatTitles() string {
	titles := make([]string, len(formats))
	for i, f := range formats {
		titles[i] = f.title
	}
	slices.Sort(titles)
	last := len(titles) - 1
	return strings.Join(titles[:last], ", ") + " or " + titles[last]
}

// firstLine returns the first line that is not blank.
func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}
