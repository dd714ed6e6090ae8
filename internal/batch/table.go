package batch

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// Row is a job as a table gives it.
type Row struct {
	Line                            int
	Name, Network, Command, Options string
	Settings                        []Setting // from the other columns, without the empty cells
}

// Setting is an option that has a column of its own.
type Setting struct{ Option, Value string }

// ParseTable reads CSV with the columns network and command, and perhaps options, name, note, and
// any that isOption accepts. Errors start with the path and the line.
func ParseTable(path, text string, isOption func(name string) bool) ([]Row, error) {
	reader := csv.NewReader(strings.NewReader(text))
	// Quotes are lazy so that a cell can hold --from "New York" as it is.
	reader.Comma, reader.Comment, reader.LazyQuotes, reader.FieldsPerRecord = separator(text), '#', true, -1
	reader.TrimLeadingSpace = reader.Comma != '\t'
	var columns []string
	var rows []Row
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		row := Row{}
		switch row.Line, _ = reader.FieldPos(0); {
		case strings.TrimSpace(strings.Join(cells, "")) == "", strings.HasPrefix(cells[0], "sep="):
		case columns == nil:
			columns, err = parseHeader(cells, isOption)
		default:
			err = row.fill(columns, cells)
			rows = append(rows, row)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, row.Line, err)
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: there are no jobs; write the header network,command,options and then a job on each line", path)
	}
	return rows, nil
}

// separator is the first that occurs outside comments: headers hold none.
func separator(text string) rune {
	for line := range strings.Lines(text) {
		if at := strings.IndexAny(line, ",;\t"); at >= 0 && !strings.HasPrefix(line, "#") {
			return rune(line[at])
		}
	}
	return ','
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
		case strings.Contains(cell, "\n"):
			return errors.New("a cell runs over several lines; close its quote on this one")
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
