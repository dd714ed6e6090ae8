package batch

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Table is a file of jobs.
type Table struct {
	Rows []Row
	// Doubtful are the lines that were left out as comments, but may be jobs whose name starts with #.
	Doubtful []int
}

// Row is a job as a table gives it.
type Row struct {
	Line                            int
	Name, Network, Command, Options string
	Settings                        []Setting // from the other columns, without the empty cells
	// Spill is a name or note that a comma would have cut off the value of the option before it.
	Spill Setting
}

// Setting is an option and its value.
type Setting struct{ Option, Value string }

func isLabel(column string) bool { return column == "name" || column == "note" }

// ParseTable reads CSV with the columns network and command, and perhaps options, name, note, and
// any that isOption accepts. Errors start with the path and the line.
func ParseTable(path, text string, isOption func(name string) bool) (table Table, err error) {
	comma := separator(text)
	reader := newReader(text, comma)
	reader.LazyQuotes = true // so that a cell can hold --from "New York" as it is
	var columns []string
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return table, fmt.Errorf("%s: %w", path, err)
		}
		row, joined := Row{}, strings.Join(cells, "")
		switch row.Line, _ = reader.FieldPos(0); {
		case strings.Contains(joined, "\n") && !isStrict(text[start:reader.InputOffset()], comma):
			err = errors.New("a quote opens on this line and does not close; add the closing quote")
		case strings.TrimSpace(joined) == "", strings.HasPrefix(cells[0], "sep="), strings.HasPrefix(cells[0], "#"):
		case columns == nil:
			columns, err = parseHeader(cells, isOption)
		default:
			if err = row.fill(columns, cells); err == nil && comma == ',' {
				row.findSpill(columns, cells)
			}
			table.Rows = append(table.Rows, row)
		}
		if err != nil {
			return table, fmt.Errorf("%s:%d: %w", path, row.Line, err)
		}
	}
	if len(table.Rows) == 0 {
		return table, fmt.Errorf("%s: there are no jobs; write the header network,command,options and then a job on each line that does not start with #", path)
	}
	if isLabel(columns[0]) {
		table.Doubtful = doubtfulLines(text, comma, slices.Index(columns, "command"))
	}
	return table, nil
}

func newReader(text string, comma rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.Comment, reader.FieldsPerRecord, reader.TrimLeadingSpace = comma, '#', -1, comma != '\t'
	return reader
}

// isStrict tells a cell of several lines from a quote that swallows the rows after it.
func isStrict(record string, comma rune) bool {
	_, err := newReader(record, comma).Read()
	return err == nil
}

func isComment(line string) bool { return strings.HasPrefix(strings.TrimPrefix(line, `"`), "#") }

// separator is the first that occurs outside comments: headers hold none.
func separator(text string) rune {
	for line := range strings.Lines(text) {
		if at := strings.IndexAny(line, ",;\t"); at >= 0 && !isComment(line) {
			return rune(line[at])
		}
	}
	return ','
}

func doubtfulLines(text string, comma rune, command int) (numbers []int) {
	for i, line := range strings.Split(text, "\n") {
		if cells := strings.Split(line, string(comma)); isComment(line) && len(cells) > command && cells[command] != "" {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}

func parseHeader(cells []string, isOption func(string) bool) ([]string, error) {
	columns := make([]string, len(cells))
	for i, cell := range cells {
		columns[i] = strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(strings.TrimLeft(strings.TrimSpace(cell), "-")))
		if columns[i] == "k" {
			columns[i] = "failures"
		}
	}
	if !slices.Contains(columns, "network") || !slices.Contains(columns, "command") {
		return nil, errors.New("this is no table of jobs: it needs the columns network and command; for all pairs of a network, use batch routes or batch protect")
	}
	for i, column := range columns {
		switch {
		case column == "":
		case slices.Contains(columns[:i], column):
			return nil, fmt.Errorf("the column %.40q is there twice; remove one", cells[i])
		case !slices.Contains([]string{"network", "command", "options", "name", "note"}, column) && !isOption(column):
			return nil, fmt.Errorf("the column %.40q is not known; use network, command, options, name, note, or the name of a job's option", cells[i])
		}
	}
	return columns, nil
}

func (r *Row) fill(columns, cells []string) error {
	for i, cell := range cells {
		switch cell = strings.TrimSpace(cell); {
		case cell == "":
		case i >= len(columns) || columns[i] == "":
			return fmt.Errorf("the cell %.40q has no header; put quotes round a cell that has a comma or semicolon in it", cell)
		case columns[i] == "network":
			r.Network = cell
		case columns[i] == "command":
			r.Command = strings.ToLower(cell)
		case columns[i] == "options":
			r.Options = cell
		case columns[i] == "name":
			r.Name = cell
		case columns[i] != "note":
			r.Settings = append(r.Settings, Setting{columns[i], cell})
		}
	}
	if r.Network == "" || r.Command == "" {
		return errors.New("a job needs a network and a command; fill them in, or start the line with #")
	}
	return nil
}

var lastOption = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`--([a-z-]+)[ =]+[^ ,"']+$`) })

func (r *Row) findSpill(columns, cells []string) {
	for i := 1; i < min(len(columns), len(cells)); i++ {
		before := cells[i-1]
		if !isLabel(columns[i]) || cells[i] == "" || before == "" || strings.Contains(before, ",") {
			continue
		}
		if match := lastOption().FindStringSubmatch(before); columns[i-1] == "options" && match != nil {
			r.Spill = Setting{match[1], cells[i]}
		} else if slices.Contains(r.Settings, Setting{columns[i-1], before}) {
			r.Spill = Setting{columns[i-1], cells[i]}
		}
	}
}

// Arguments splits the options at spaces outside quotes. A quote opens only at the start of a word
// or after =, and a backslash is plain, so that L'Aquila and Windows paths stay as they are.
func (r *Row) Arguments() (words []string, err error) {
	var word strings.Builder
	var quote rune
	previous, started := ' ', false
	for _, letter := range r.Options + " " {
		switch {
		case quote != 0 && letter == quote:
			quote = 0
		case quote == 0 && (letter == '"' || letter == '\'') && (!started || previous == '='):
			quote, started = letter, true
		case quote != 0 || !unicode.IsSpace(letter):
			word.WriteRune(letter)
			started = true
		case started:
			words, started = append(words, word.String()), false
			word.Reset()
		}
		previous = letter
	}
	if quote != 0 {
		return nil, fmt.Errorf("a quote in the options never closes; add a %c", quote)
	}
	return words, nil
}
