// Package display writes for a terminal: pages of text, figures, the names of things, and progress.
package display

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/backhoe/backhoe/internal/words"
)

const pageWidth = 100

// Page is text for a terminal. Everything put on it goes through Plain.
type Page struct{ text strings.Builder }

// Line adds a line.
func (p *Page) Line(text string) { p.text.WriteString(strings.TrimRight(Plain(text), " ") + "\n") }

// Linef adds a formatted line.
func (p *Page) Linef(format string, args ...any) { p.Line(fmt.Sprintf(format, args...)) }

// Section starts a paragraph.
func (p *Page) Section(format string, args ...any) {
	p.Line("")
	p.Linef(format, args...)
}

// More says how many rows were left out of a table, if any.
func (p *Page) More(count int) {
	if count > 0 {
		p.Linef("  … and %s more; the JSON has them all", words.Number(count))
	}
}

// Table writes indented columns. align has an "l" or "r" for each. A long last column is wrapped
// after its commas or arrows.
func (p *Page) Table(align string, rows [][]string) {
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
				line = p.Wrap(line+"  ", cell)
			}
		}
		p.Line(line)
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

// Wrap writes the full lines of a list that starts after prefix, and returns the last line.
func (p *Page) Wrap(prefix, list string) string {
	line := prefix
	separator := ", "
	if strings.Contains(list, " → ") {
		separator = " → "
	}
	for i, item := range strings.SplitAfter(list, separator) {
		if i > 0 && width(line)+width(item) > pageWidth {
			p.Line(line)
			line = strings.Repeat(" ", width(prefix))
		}
		line += item
	}
	return line
}

// String returns the lines, each with its end.
func (p *Page) String() string { return p.text.String() }

// Print writes the lines.
func (p *Page) Print(w io.Writer) error {
	_, err := io.WriteString(w, p.text.String())
	return err
}

func width(text string) int { return utf8.RuneCountInString(Plain(text)) }

// Plain spells out the characters with which a name could move the cursor, start a line or reorder text.
func Plain(text string) string {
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
