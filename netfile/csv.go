package netfile

import "strings"

func init() {
	register(format{
		name:         "csv",
		title:        "CSV",
		evidence:     resemblance,
		impliesNodes: true,
		// Semicolons and tabs match too, so that the error can name them.
		detect: func(src *source) bool {
			header := firstLine(src.text)
			return strings.ContainsAny(header, ",;\t") && !strings.ContainsAny(header[:1], "<[{")
		},
		parse: parseNetworkTable,
	})
}

// csvRows splits RFC 4180 text. Unlike encoding/csv it allows spaces around a quoted cell,
// and it does not allocate for each row.
type csvRows struct {
	cursor
	cells []string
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
	case ',':
		c.offset++
		return true
	case '\n':
		c.offset++
		c.line++
	}
	return false
}

// untilSeparator returns the trimmed text up to the next comma or line end.
func (c *csvRows) untilSeparator() string {
	rest, end := c.rest(), 0
	for end < len(rest) && rest[end] != ',' && rest[end] != '\n' {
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
		return "", opened.errorf("%.20q follows the closing quote of a cell; separate cells with commas, and double any quote inside one", after)
	}
	return strings.TrimSpace(strings.ReplaceAll(quoted, `""`, `"`)), nil
}
