// Package input opens, unpacks and decodes files, and says where in one a fault is.
package input

import (
	"errors"
	"strings"
)

// Source is a decoded file. Readers slice its text, so most values cost no allocation.
type Source struct {
	*Loader
	Path   string
	Text   string  // valid UTF-8, not blank, with no byte-order mark, NUL or CR; empty unless the file is text
	Sheets []Sheet // of a workbook
	Bytes  string  // of a binary file: a part of a shapefile, or a database

	contents   *archive // of a zip file that holds several maps, or the parts of one
	parent     *archive // that it is a member of
	memberName string   // in parent
	piped      bool     // it came from standard input
}

// At returns a line of the file, or the whole file for 0.
func (s *Source) At(line int) Place { return Place{s.Path, line} }

// WithText returns the same file with other text, such as a part of its own.
func (s *Source) WithText(text string) *Source {
	part := *s
	part.Text = text
	return &part
}

// Opening is as much of a file as a detector looks at.
func (s *Source) Opening(size int) *Source { return s.WithText(s.Text[:min(len(s.Text), size)]) }

// Interrupted says whether to stop: the context has ended, or the network has outgrown its limits.
func (s *Source) Interrupted() error {
	if err := s.Stopped(); err != nil || s.CheckSize == nil {
		return err
	}
	return s.CheckSize()
}

// Stopped returns an error once the context has ended.
func (s *Source) Stopped() error {
	if err := s.Context.Err(); err != nil {
		return s.At(0).Errorf("stopped before the file was read: %w", err)
	}
	return nil
}

// ErrSeenEnough ends a detector's walk.
var ErrSeenEnough = errors.New("seen enough")

// FirstLine returns the first line that is not blank.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}
