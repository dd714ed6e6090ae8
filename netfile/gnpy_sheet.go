package netfile

import (
	"slices"
	"strings"
)

// gnpySheet is a sheet whose header has been found under its title rows.
type gnpySheet struct {
	*sheet
	header int
	keys   []string // of the columns: in lower case, and without a unit in brackets
}

// findGNPySheet returns nil unless a row near the top has all the required columns.
func findGNPySheet(src *source, name string, required ...string) *gnpySheet {
	const headerRows = 30
	found := src.sheetNamed(name)
	if found == nil {
		return nil
	}
	for row, cells := range found.rows[:min(len(found.rows), headerRows)] {
		s := &gnpySheet{sheet: found, header: row}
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
func (s *gnpySheet) columnUnder(word string) int {
	if s.header == 0 {
		return -1
	}
	return slices.IndexFunc(s.rows[s.header-1], func(cell string) bool {
		return strings.HasPrefix(strings.ToLower(strings.TrimSpace(cell)), word)
	})
}

// markWest puts "west " before the keys of the columns from Z to A: those under that
// heading, else those that repeat a name.
func (s *gnpySheet) markWest() {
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

func (s *gnpySheet) warnOfOtherColumns(b *builder, known ...string) {
	var others occurrences
	for i, key := range s.keys {
		if key != "" && !slices.Contains(known, strings.TrimPrefix(key, "west ")) {
			others.note(s.at(s.header), s.rows[s.header][i])
		}
	}
	others.warnOfEach(b, "column", "GNPy does not define %s, left out: %s; use --format xlsx to read plain tables")
}

// each passes every row that has a value under a header to use.
func (s *gnpySheet) each(src *source, use func(*record) error) error {
	var r record
	progress := src.start()
	for row := s.header + 1; row < len(s.rows); row++ {
		if err := progress.step(); err != nil {
			return err
		}
		r.reset(s.at(row))
		for i, cell := range s.rows[row][:min(len(s.rows[row]), len(s.keys))] {
			if s.keys[i] != "" && strings.TrimSpace(cell) != "" {
				r.add(fieldName{strings.TrimSpace(s.rows[s.header][i]), s.keys[i]}, cell, scalar, r.at.line)
			}
		}
		if len(r.fields) == 0 {
			continue
		}
		if err := use(&r); err != nil {
			return err
		}
	}
	return nil
}
