package tables

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

const cellSeparators = ",;\t"

// DetectCSV also accepts a table with an unknown header, so that Options.Columns can name
// its columns, or the error can.
func DetectCSV(src *input.Source) bool {
	first := input.FirstLine(src.Text)
	if strings.IndexAny(first, "<{") == 0 {
		return false
	}
	grids := textGrids(src)
	if findTable(grids, vocab.NetworkTable, build.Options{}) != nil {
		return true
	}
	if strings.HasPrefix(first, "[") || strings.HasPrefix(first, "//") || strings.HasPrefix(first, "```") || DetectEdgeList(src) {
		return false
	}
	return slices.ContainsFunc(grids, func(g *grid) bool { return len(g.opening) == 0 && g.err == nil || g.isTabular() })
}

// textGrids returns the ways in which the text may divide into cells.
func textGrids(src *input.Source) (grids []*grid) {
	start, separators := src.Start(), cellSeparators
	line, _, _ := strings.Cut(src.Text, "\n")
	if hint := strings.TrimLeft(line, `" `); len(hint) > 4 && strings.EqualFold(hint[:4], "sep=") && strings.ContainsAny(hint[4:5], cellSeparators+"|") {
		start.Offset, separators = len(line), hint[4:5]
	}
	for _, separator := range []byte(separators) {
		grids = append(grids, newGrid(src.Path, &csvRows{Cursor: start, separator: separator}, separator))
	}
	return grids
}

// csvRows splits RFC 4180 text. Unlike encoding/csv it allows spaces around a quoted cell,
// and it does not allocate for each row.
type csvRows struct {
	input.Cursor
	separator byte
	cells     []string
}

func (c *csvRows) bookmark() rowReader { return &csvRows{Cursor: c.Cursor, separator: c.separator} }

// mostRows bounds the rows that are left: each has a line and a full set of separators.
func (c *csvRows) mostRows(width int) int {
	rest := c.Rest()
	return min(strings.Count(rest, "\n")+1, strings.Count(rest, string(rune(c.separator)))/max(width-1, 1))
}

// next returns the next row that has a value and the line that it starts on, or nil at the end.
// The row is valid until the next call.
func (c *csvRows) next() (cells []string, line int, err error) {
	for c.Peek() != 0 {
		if err := c.Step(); err != nil {
			return nil, 0, err
		}
		line, c.cells = c.Line, c.cells[:0]
		blank := true
		for more := true; more; {
			cell, err := c.cell()
			if err != nil {
				return nil, 0, err
			}
			if c.cells = append(c.cells, cell); len(c.cells) > maxColumns {
				return nil, 0, c.At(line).Errorf("this row has more than %d cells; put each link on a line of its own", maxColumns)
			}
			blank = blank && cell == ""
			more = c.passSeparator()
		}
		if !blank {
			return c.cells, line, nil
		}
	}
	return nil, 0, nil
}

// passSeparator reports whether the row goes on.
func (c *csvRows) passSeparator() bool {
	switch c.Peek() {
	case c.separator:
		c.Offset++
		return true
	case '\n':
		c.Offset++
		c.Line++
	}
	return false
}

// untilSeparator returns the trimmed text up to the next separator or line end.
func (c *csvRows) untilSeparator() string {
	rest, end, separator := c.Rest(), 0, c.separator
	for end < len(rest) && rest[end] != separator && rest[end] != '\n' {
		end++
	}
	c.Offset += end
	return strings.TrimSpace(rest[:end])
}

func (c *csvRows) cell() (string, error) {
	start := c.Offset
	if plain := c.untilSeparator(); !strings.HasPrefix(plain, `"`) {
		return plain, nil
	}
	opened := c.Here()
	start += strings.IndexByte(c.Text[start:], '"') + 1
	for c.Offset = start; ; c.Offset++ { // past the second of a doubled quote
		quote := strings.IndexByte(c.Rest(), '"')
		if quote < 0 {
			return "", opened.Errorf("a quote opens here and never closes; add the closing quote")
		}
		if c.Offset += quote + 1; c.Peek() != '"' {
			break
		}
	}
	quoted := c.Text[start : c.Offset-1]
	c.Line += strings.Count(quoted, "\n")
	if after := c.untilSeparator(); after != "" {
		return "", opened.Errorf("%.20q follows the closing quote of a cell; end the cell there, or double any quote inside one", after)
	}
	return strings.TrimSpace(strings.ReplaceAll(quoted, `""`, `"`)), nil
}

// RowsOfCSV returns a function that gives each row with a value in turn, and then nil. A row is valid until the next.
func RowsOfCSV(src *input.Source, separator byte) func() (cells []string, line int, err error) {
	rows := csvRows{Cursor: src.Start(), separator: separator}
	return rows.next
}
