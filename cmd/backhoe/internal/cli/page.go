package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const pageWidth = 100

// page is text for a terminal. Everything put on it goes through plain.
type page struct{ text strings.Builder }

func (p *page) line(text string) { p.text.WriteString(strings.TrimRight(plain(text), " ") + "\n") }

func (p *page) linef(format string, args ...any) { p.line(fmt.Sprintf(format, args...)) }

// section starts a paragraph.
func (p *page) section(format string, args ...any) {
	p.line("")
	p.linef(format, args...)
}

// more says how many rows were left out of a table, if any.
func (p *page) more(count int) {
	if count > 0 {
		p.linef("  … and %s more; the JSON has them all", number(count))
	}
}

// table writes indented columns. align has an "l" or "r" for each. A long last column is wrapped
// after its commas or arrows.
func (p *page) table(align string, rows [][]string) {
	widths := make([]int, len(align))
	for column := range align {
		if align[column] == 'r' {
			alignPoints(rows, column)
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], width(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			switch padding := strings.Repeat(" ", widths[i]-width(cell)); {
			case align[i] == 'r':
				line += "  " + padding + cell
			case i < len(row)-1:
				line += "  " + cell + padding
			default:
				line = p.wrap(line+"  ", cell)
			}
		}
		p.line(line)
	}
}

// alignPoints pads the amounts in a column so that their decimal points line up.
func alignPoints(rows [][]string, column int) {
	tail := func(row []string) int {
		if column >= len(row) || strings.Trim(row[column], "0123456789,.") != "" {
			return -1
		}
		whole, _, _ := strings.Cut(row[column], ".")
		return len(row[column]) - len(whole)
	}
	longest := 0
	for _, row := range rows {
		longest = max(longest, tail(row))
	}
	for _, row := range rows {
		if own := tail(row); own >= 0 {
			row[column] += strings.Repeat(" ", longest-own)
		}
	}
}

// wrap writes the full lines of a list that starts after prefix, and returns the last line.
func (p *page) wrap(prefix, list string) string {
	line := prefix
	separator := ", "
	if strings.Contains(list, " → ") {
		separator = " → "
	}
	for i, item := range strings.SplitAfter(list, separator) {
		if i > 0 && width(line)+width(item) > pageWidth {
			p.line(line)
			line = strings.Repeat(" ", width(prefix))
		}
		line += item
	}
	return line
}

func (p *page) print(w io.Writer) error {
	_, err := io.WriteString(w, p.text.String())
	return err
}

func width(text string) int { return utf8.RuneCountInString(plain(text)) }

// plain spells out the characters with which a name could move the cursor, start a line or reorder text.
func plain(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
