package gnpy

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// headedSheet is a sheet whose header has been found under its title rows.
type headedSheet struct {
	*input.Sheet
	header int
	keys   []string // of the columns: in lower case, and without a unit in brackets
}

// findSheet returns nil unless a row near the top has all the required columns.
func findSheet(src *input.Source, name string, required ...string) *headedSheet {
	const headerRows = 30
	found := src.SheetNamed(name)
	if found == nil {
		return nil
	}
	for row, cells := range found.Rows[:min(len(found.Rows), headerRows)] {
		s := &headedSheet{Sheet: found, header: row}
		for _, cell := range cells {
			s.keys = append(s.keys, strings.TrimSuffix(strings.ToLower(strings.Join(strings.Fields(cell), " ")), " (km)"))
		}
		if !slices.ContainsFunc(required, func(key string) bool { return !slices.Contains(s.keys, key) }) {
			return s
		}
	}
	return nil
}

// columnUnder returns the first column of the row above the header whose text starts with word, or -1.
func (s *headedSheet) columnUnder(word string) int {
	if s.header == 0 {
		return -1
	}
	return slices.IndexFunc(s.Rows[s.header-1], func(cell string) bool {
		return strings.HasPrefix(strings.ToLower(strings.TrimSpace(cell)), word)
	})
}

// markWest puts "west " before the keys of the columns from Z to A: those under that
// heading, else those that repeat a name.
func (s *headedSheet) markWest() {
	east, west := s.columnUnder("east"), s.columnUnder("west")
	seen := map[string]bool{}
	for i, key := range s.keys {
		isWest := seen[key]
		if east >= 0 && west >= 0 {
			isWest = i >= west && (west > east || i < east)
		}
		if seen[key] = true; isWest && key != "" && key != "node a" && key != "node z" {
			s.keys[i] = "west " + key
		}
	}
}

func (s *headedSheet) warnOfOtherColumns(b *build.Builder, known ...string) {
	var others build.Occurrences
	for i, key := range s.keys {
		if key != "" && !slices.Contains(known, strings.TrimPrefix(key, "west ")) {
			others.Note(s.At(s.header), s.Rows[s.header][i])
		}
	}
	others.WarnOfEach(b, "column", "GNPy does not define %s, left out: %s; use --format xlsx to read plain tables")
}

// each passes every row that has a value under a header to use.
func (s *headedSheet) each(src *input.Source, use func(*record.Record) error) error {
	var r record.Record
	progress := src.Start()
	for row := s.header + 1; row < len(s.Rows); row++ {
		if err := progress.Step(); err != nil {
			return err
		}
		r.Reset(s.At(row))
		for i, cell := range s.Rows[row][:min(len(s.Rows[row]), len(s.keys))] {
			if s.keys[i] != "" && strings.TrimSpace(cell) != "" {
				r.Add(vocab.FieldName{Name: strings.TrimSpace(s.Rows[s.header][i]), Key: s.keys[i]}, cell, record.Scalar, r.At.Line)
			}
		}
		if len(r.Fields) == 0 {
			continue
		}
		if err := use(&r); err != nil {
			return err
		}
	}
	return nil
}
