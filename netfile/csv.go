package netfile

import (
	"slices"
	"strings"
)

func init() {
	register(format{name: "csv", title: "CSV", evidence: resemblance, impliesNodes: true, detect: detectCSV, parse: parseNetworkTable})
}

const cellSeparators = ",;\t"

// detectCSV also accepts a table with an unknown header, so that Options.Columns can name
// its columns, or the error can.
func detectCSV(src *source) bool {
	first := firstLine(src.text)
	if strings.IndexAny(first, "<{") == 0 {
		return false
	}
	grids := textGrids(src)
	if findTable(grids, networkTable, Options{}) != nil {
		return true
	}
	if strings.HasPrefix(first, "[") || strings.HasPrefix(first, "//") || strings.HasPrefix(first, "```") || detectEdgeList(src) {
		return false
	}
	return strings.ContainsAny(first, cellSeparators) || slices.ContainsFunc(grids, (*grid).isRegular)
}

// textGrids returns the ways in which the text may divide into cells.
func textGrids(src *source) (grids []*grid) {
	start, separators := src.start(), cellSeparators
	line, _, _ := strings.Cut(src.text, "\n")
	if hint := strings.TrimLeft(line, `" `); len(hint) > 4 && strings.EqualFold(hint[:4], "sep=") && strings.ContainsAny(hint[4:5], cellSeparators+"|") {
		start.offset, separators = len(line), hint[4:5]
	}
	for _, separator := range []byte(separators) {
		grids = append(grids, newGrid(src.path, &csvRows{cursor: start, separator: separator}, separator))
	}
	return grids
}

// csvRows splits RFC 4180 text. Unlike encoding/csv it allows spaces around a quoted cell,
// and it does not allocate for each row.
type csvRows struct {
	cursor
	separator byte
	cells     []string
}

func (c *csvRows) bookmark() rowReader { return &csvRows{cursor: c.cursor, separator: c.separator} }

// mostRows bounds the rows that are left: each has a line and a full set of separators.
func (c *csvRows) mostRows(width int) int {
	rest := c.rest()
	return min(strings.Count(rest, "\n")+1, strings.Count(rest, string(rune(c.separator)))/max(width-1, 1))
}

// next returns the next row that has a value and the line that it starts on, or nil at the end.
// The row is valid until the next call.
func (c *csvRows) next() (cells []string, line int, err error) {
	for c.peek() != 0 {
		if err := c.step(); err != nil {
			return nil, 0, err
		}
		line, c.cells = c.line, c.cells[:0]
		blank := true
		for more := true; more; {
			cell, err := c.cell()
			if err != nil {
				return nil, 0, err
			}
			if c.cells = append(c.cells, cell); len(c.cells) > maxColumns {
				return nil, 0, c.at(line).errorf("this row has more than %d cells; put each link on a line of its own", maxColumns)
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
	switch c.peek() {
	case c.separator:
		c.offset++
		return true
	case '\n':
		c.offset++
		c.line++
	}
	return false
}

// untilSeparator returns the trimmed text up to the next separator or line end.
func (c *csvRows) untilSeparator() string {
	rest, end, separator := c.rest(), 0, c.separator
	for end < len(rest) && rest[end] != separator && rest[end] != '\n' {
		end++
	}
	c.offset += end
	return strings.TrimSpace(rest[:end])
}

func (c *csvRows) cell() (string, error) {
	start := c.offset
	if plain := c.untilSeparator(); !strings.HasPrefix(plain, `"`) {
		return plain, nil
	}
	opened := c.here()
	start += strings.IndexByte(c.text[start:], '"') + 1
	for c.offset = start; ; c.offset++ { // past the second of a doubled quote
		quote := strings.IndexByte(c.rest(), '"')
		if quote < 0 {
			return "", opened.errorf("a quote opens here and never closes; add the closing quote")
		}
		if c.offset += quote + 1; c.peek() != '"' {
			break
		}
	}
	quoted := c.text[start : c.offset-1]
	c.line += strings.Count(quoted, "\n")
	if after := c.untilSeparator(); after != "" {
		return "", opened.errorf("%.20q follows the closing quote of a cell; end the cell there, or double any quote inside one", after)
	}
	return strings.TrimSpace(strings.ReplaceAll(quoted, `""`, `"`)), nil
}
