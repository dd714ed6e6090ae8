package netfile

import (
	"cmp"
	"errors"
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
	workbook     bool // it reads source.sheets, not source.text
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

// errSeenEnough ends a detector's walk.
var errSeenEnough = errors.New("seen enough")

var formats []format

func register(f format) {
	formats = append(formats, f)
	slices.SortStableFunc(formats, func(a, b format) int {
		return cmp.Or(cmp.Compare(a.evidence, b.evidence), cmp.Compare(a.name, b.name))
	})
}

// Formats returns the names that Options.Format takes.
func Formats() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// detectFormat picks among the formats of this name, or among all. A name may have several forms.
func detectFormat(src *source, name string) (format, error) {
	possible := slices.DeleteFunc(slices.Clone(formats), func(f format) bool {
		return f.workbook != (src.sheets != nil) || name != "" && f.name != name
	})
	for _, f := range possible {
		if f.detect(src) {
			return f, nil
		}
	}
	switch {
	case name != "" && len(possible) > 0:
		return possible[0], nil
	case name != "":
		return format{}, src.at(0).errorf("this file cannot be read as %q; leave the format out, or use one of %s", name, strings.Join(Formats(), ", "))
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
	titles = slices.Compact(titles)
	last := len(titles) - 1
	return strings.Join(titles[:last], ", ") + " or " + titles[last]
}

// firstLine returns the first line that is not blank.
func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}
