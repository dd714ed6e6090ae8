package netfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Error says where a file is wrong and how to mend it.
type Error struct {
	Path string
	Line int // from 1; 0 when no one line is at fault
	Err  error
}

// Error returns one line: "path:line: what is wrong; remedy".
func (e *Error) Error() string { return fmt.Sprintf("%v: %v", place{e.Path, e.Line}, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// place is a line of a file, or the whole file when line is 0.
type place struct {
	path string
	line int
}

func (p place) String() string {
	path := p.path
	if path == "" || strings.ContainsFunc(path, unicode.IsControl) {
		path = strconv.Quote(path)
	}
	if p.line == 0 {
		return path
	}
	return path + ":" + strconv.Itoa(p.line)
}

func (p place) errorf(format string, args ...any) error {
	return &Error{p.path, p.line, fmt.Errorf(format, args...)}
}

// quoteSome lists the first few words, so that a message stays short.
func quoteSome(words []string) string {
	const most = 8
	var quoted []string
	for _, word := range words[:min(len(words), most)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", word))
	}
	list := strings.Join(quoted, ", ")
	if len(words) > most {
		list += fmt.Sprintf(" and %d more", len(words)-most)
	}
	return list
}

func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(count) + " " + noun + "s"
}
