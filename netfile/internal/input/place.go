package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Error says where a file is wrong and how to mend it. It leaves netfile as a netfile.Error.
type Error struct {
	Path string
	Line int // from 1; 0 when no one line is at fault
	Err  error
}

// Error returns one line: "path:line: what is wrong; remedy".
func (e *Error) Error() string { return fmt.Sprintf("%v: %v", Place{e.Path, e.Line}, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Place is a line of a file, or the whole file when line is 0.
type Place struct {
	Path string
	Line int
}

// String returns "path:line".
func (p Place) String() string {
	path := p.Path
	if path == "" || strings.ContainsFunc(path, unicode.IsControl) {
		path = strconv.Quote(path)
	}
	if p.Line == 0 {
		return path
	}
	return path + ":" + strconv.Itoa(p.Line)
}

// Errorf returns an *Error. The text is one line: what is wrong, a semicolon, and the remedy.
func (p Place) Errorf(format string, args ...any) error {
	return &Error{p.Path, p.Line, fmt.Errorf(format, args...)}
}

// QuoteSome lists the first few words, so that a message stays short.
func QuoteSome(texts []string) string {
	const most = 8
	var quoted []string
	for _, word := range texts[:min(len(texts), most)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", word))
	}
	list := strings.Join(quoted, ", ")
	if len(texts) > most {
		list += fmt.Sprintf(" and %d more", len(texts)-most)
	}
	return list
}

// Warningf returns the text of a warning.
func (p Place) Warningf(format string, args ...any) string {
	return p.String() + ": " + fmt.Sprintf(format, args...)
}

// WithoutRepeats keeps the first of equal texts, in place.
func WithoutRepeats(texts []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(texts, func(text string) bool {
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}
