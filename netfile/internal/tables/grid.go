package tables

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/backhoe/backhoe/internal/spreadsheet"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

const (
	maxColumns  = input.LastSheetColumn
	maxCells    = 200_000_000
	openingRows = 50 // that are searched for a header
)

// rowReader gives the rows that have a value, with their cells trimmed.
type rowReader interface {
	// next returns nil at the end. The row is valid until the next call.
	next() (cells []string, line int, err error)
	// bookmark returns a reader of the same rows that moves by itself.
	bookmark() rowReader
	// mostRows bounds how many rows of this width are left.
	mostRows(width int) int
}

// What divides a grid's cells, where it is not one of cellSeparators.
const (
	bySheet  byte = 0
	bySpaces byte = ' '
)

// grid is rows of cells among which a table may start.
type grid struct {
	path      string
	separator byte
	typed     map[string]bool // as in sheet
	opening   []openingRow
	err       error // the first that the opening rows gave
}

type openingRow struct {
	cells []string
	line  int
	below rowReader
}

func newGrid(path string, rows rowReader, separator byte) *grid {
	g := &grid{path: path, separator: separator}
	for range openingRows {
		before := rows.bookmark()
		cells, line, err := rows.next()
		if err != nil {
			if g.err == nil {
				g.err = err
			}
			// A title need not follow the rules for quotes.
			text, isText := before.(*csvRows)
			if !isText {
				break
			}
			text.SkipSpace()
			text.TakeLine()
			rows = text
			continue
		}
		if cells == nil {
			break
		}
		g.opening = append(g.opening, openingRow{slices.Clone(cells), line, rows.bookmark()})
	}
	return g
}

// isRegular reports whether an opening row has several cells, and as many as the row above.
func (g *grid) isRegular() bool {
	for i := 1; i < len(g.opening); i++ {
		if width := len(g.opening[i].cells); width > 1 && width == len(g.opening[i-1].cells) {
			return true
		}
	}
	return false
}

// isTabular reports whether most opening rows, past any title, have one number of cells. Prose and code have commas too, but not evenly.
func (g *grid) isTabular() bool {
	const title = 5
	rowsOfWidth := map[int]int{}
	for _, row := range g.opening {
		isStatement := len(row.cells) == 2 && row.cells[1] == "" // a line that ends in a comma or a semicolon
		if len(row.cells) > 1 && !isStatement {
			rowsOfWidth[len(row.cells)]++
		}
	}
	for _, rows := range rowsOfWidth {
		if 2*rows > len(g.opening) || rows > 1 && 2*rows > len(g.opening)-title {
			return true
		}
	}
	return false
}

func filledCells(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// firstFilled returns the index of the first cell with a value; a rowReader's rows have one.
func firstFilled(cells []string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
}

func cellAt(cells []string, index int) string {
	if index < 0 || index >= len(cells) {
		return ""
	}
	return cells[index]
}

// clean drops invisible characters around a cell and, in text, the apostrophe that keeps
// a spreadsheet from taking the cell for a formula.
func (g *grid) clean(cell string) string {
	if cell != "" && (cell[0] >= utf8.RuneSelf || cell[len(cell)-1] >= utf8.RuneSelf) {
		cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	}
	if g.separator == bySheet {
		return cell
	}
	return spreadsheet.Plain(cell)
}
