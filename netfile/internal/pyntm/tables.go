package pyntm

import (
	"cmp"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

const titleSuffix = "_TABLE"

// table is a title, a line of headers and rows.
type table struct {
	at      input.Place
	title   string
	headers []string
	rows    []row
}

type row struct {
	at    input.Place
	cells []string
}

// cell returns "" past the end of the row.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// titleOf returns "" unless the line is a title, to which a spreadsheet may have added empty cells.
func titleOf(line string) string {
	title := strings.Trim(line, "\",; \t")
	if len(title) > 40 || strings.ContainsAny(title, ",; \t") {
		return ""
	}
	title = strings.ToUpper(title)
	if !strings.HasSuffix(title, titleSuffix) {
		return ""
	}
	return title
}

func scanTables(src *input.Source) ([]table, error) {
	var tables []table
	var separator rune
	rows, values := 0, 0
	l := linescan.New(src)
	for {
		if err := l.AdvancePastComments(); err != nil || l.Ended() {
			return tables, err
		}
		if strings.Trim(l.Whole, ",; \t") == "" {
			continue
		}
		rows++
		if err := cmp.Or(l.At.CheckGathered(rows, "rows"), l.At.CheckValues(values)); err != nil {
			return nil, err
		}
		if title := titleOf(l.Whole); title != "" {
			tables = append(tables, table{at: l.At, title: title})
			continue
		}
		if len(tables) == 0 && strings.HasPrefix(strings.ToLower(l.Whole), "sep=") { // Excel's hint
			continue
		}
		if len(tables) == 0 {
			return nil, l.At.Errorf("this line is in no table; start it with #, or put a title such as INTERFACES_TABLE before it")
		}
		current := &tables[len(tables)-1]
		if current.headers == nil {
			separator = separatorOf(l.Whole)
		}
		cells, err := splitCells(&l, separator, len(current.headers))
		values += len(cells)
		switch {
		case err != nil:
			return nil, err
		case current.headers == nil:
			current.headers = cells
		default:
			current.rows = append(current.rows, row{l.At, cells})
		}
	}
}

// separatorOf returns 0 for spaces and tabs.
func separatorOf(headers string) rune {
	if at := strings.IndexAny(headers, ",;"); at >= 0 {
		return rune(headers[at])
	}
	return 0
}

// splitCells goes by tabs alone where that fills the table's width, so that a cell may be empty or hold
// a space. Other rows mix tabs and spaces.
func splitCells(l *linescan.Scanner, separator rune, width int) ([]string, error) {
	const mostCells = 32
	if len(l.Words) > mostCells || separator != 0 && strings.Count(l.Whole, string(separator)) >= mostCells {
		return nil, l.At.Errorf("this row has more than %d cells, which is the limit for pyNTM; remove some", mostCells)
	}
	if separator == 0 {
		if strings.Count(l.Whole, "\t")+1 == width {
			return strings.Split(l.Whole, "\t"), nil
		}
		return slices.Clone(l.Words), nil
	}
	if !strings.Contains(l.Whole, `"`) {
		return strings.Split(l.Whole, string(separator)), nil
	}
	reader := csv.NewReader(strings.NewReader(l.Whole))
	reader.Comma = separator
	cells, err := reader.Read()
	if err != nil {
		return nil, l.At.Errorf("the quotes in this row do not match; close them, and double any within a cell")
	}
	return cells, nil
}

// column returns the index of the header that starts with prefix, or -1.
func (t *table) column(prefix string) int {
	return slices.IndexFunc(t.headers, func(header string) bool {
		return strings.HasPrefix(vocab.NameField(header).Key, prefix)
	})
}

// addOptional adds the cells from a column on, under their headers.
func (t *table) addOptional(r *record.Record, from row, first int) {
	for i := first; i < len(from.cells); i++ {
		name := "column_" + strconv.Itoa(i+1)
		if i < len(t.headers) {
			name, _, _ = strings.Cut(t.headers[i], "(") // as in "igp_shortcuts_enabled(default=False)"
		}
		if strings.HasPrefix(vocab.NameField(name).Key, "srlg") {
			name = vocab.Groups[0]
		}
		r.AddExtra(name, from.cells[i])
	}
}
