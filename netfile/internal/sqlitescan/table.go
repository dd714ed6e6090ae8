package sqlitescan

import (
	"slices"
	"strconv"
	"strings"
)

const (
	maxColumns         = 2000 // SQLite's own limit
	maxDefinitionBytes = 1 << 20
)

// Table is a table's columns, as its CREATE TABLE statement gives them, and where its rows are.
type Table struct {
	Columns []string // that are stored

	definition   string
	root         int
	defaults     []Value
	rowidColumn  int // the INTEGER PRIMARY KEY, whose value is the row's id; -1 for none
	withoutRowid bool
}

func newTable(rootPage, definition string) *Table {
	root, _ := strconv.Atoi(rootPage) // walk refuses 0
	if len(definition) > maxDefinitionBytes {
		root = 0
		definition = ""
	}
	return &Table{definition: definition, root: root, rowidColumn: -1}
}

// Index ignores case, and returns -1 if there is no such column.
func (t *Table) Index(column string) int {
	return slices.IndexFunc(t.Columns, func(name string) bool { return strings.EqualFold(name, column) })
}

// clause is the words of a column's definition, or of a constraint, that are in no parentheses of its own.
type clause struct {
	words  []string
	inside []string // the others
}

func (c clause) find(keyword string) int {
	return slices.IndexFunc(c.words, func(word string) bool { return strings.EqualFold(word, keyword) })
}

func (t *Table) readDefinition() {
	clauses, after := splitClauses(t.definition)
	t.withoutRowid = after.find("WITHOUT") >= 0
	t.Columns = []string{}
	var integers []int
	for _, c := range clauses {
		if len(c.words) == 0 {
			continue
		}
		switch strings.ToUpper(c.words[0]) {
		case "CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN":
			if c.find("PRIMARY") >= 0 && len(c.inside) > 0 && !slices.Contains(c.inside, ",") {
				if key := t.Index(unquote(c.inside[0])); slices.Contains(integers, key) {
					t.rowidColumn = key
				}
			}
			continue
		}
		if c.find("AS") > 0 && c.find("STORED") < 0 { // computed when it is asked for
			continue
		}
		if len(c.words) > 1 && strings.EqualFold(c.words[1], "INTEGER") {
			integers = append(integers, len(t.Columns))
			if c.find("PRIMARY") > 0 && c.find("DESC") < 0 {
				t.rowidColumn = len(t.Columns)
			}
		}
		t.Columns = append(t.Columns, unquote(c.words[0]))
		t.defaults = append(t.defaults, c.defaultValue())
	}
}

func (c clause) defaultValue() Value {
	at := c.find("DEFAULT") + 1
	switch {
	case at == 0:
		return Value{}
	case at < len(c.words) && !strings.EqualFold(c.words[at], "NULL") && !strings.EqualFold(c.words[at], "NOT"):
		return Value{Text: unquote(c.words[at])}
	case len(c.inside) == 1 && !strings.EqualFold(c.inside[0], "NULL"):
		return Value{Text: unquote(c.inside[0])}
	}
	return Value{}
}

// splitClauses returns what is between the statement's commas, and what is outside its parentheses.
func splitClauses(sql string) (clauses []clause, outside clause) {
	var current clause
	depth := 0
	for sql != "" {
		var word string
		word, sql = cutWord(sql)
		switch {
		case word == "":
		case word == "(":
			depth++
		case depth == 1 && (word == "," || word == ")"):
			clauses = append(clauses, current)
			current = clause{}
		case depth == 0:
			outside.words = append(outside.words, word)
		case depth == 1:
			current.words = append(current.words, word)
		case word != ")":
			current.inside = append(current.inside, word)
		}
		if word == ")" {
			depth--
		}
	}
	return clauses, outside
}

const quotes = "'\"`["

// cutWord returns a word, a quoted text or a mark, and "" for a space or a comment.
func cutWord(sql string) (word, rest string) {
	size := 1
	switch {
	case sql[0] <= ' ':
		return "", sql[1:]
	case strings.HasPrefix(sql, "--"):
		_, rest, _ = strings.Cut(sql, "\n")
		return "", rest
	case strings.HasPrefix(sql, "/*"):
		_, rest, _ = strings.Cut(sql, "*/")
		return "", rest
	case strings.Contains(quotes, sql[:1]):
		size = quotedSize(sql)
	case !strings.ContainsAny(sql[:1], "(),"):
		size = strings.IndexAny(sql, " \t\r\n(),"+quotes)
		if size < 0 {
			size = len(sql)
		}
	}
	return sql[:size], sql[size:]
}

// quotedSize takes a doubled quote to stand for itself.
func quotedSize(sql string) int {
	closing := sql[0]
	if closing == '[' {
		closing = ']'
	}
	for i := 1; i < len(sql); i++ {
		if sql[i] != closing {
			continue
		}
		i++
		if i == len(sql) || sql[i] != closing {
			return i
		}
	}
	return len(sql)
}

func unquote(word string) string {
	if len(word) < 2 || !strings.Contains(quotes, word[:1]) {
		return word
	}
	closing := word[len(word)-1:]
	return strings.ReplaceAll(word[1:len(word)-1], closing+closing, closing)
}
