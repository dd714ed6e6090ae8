package tables

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// wordRows is a rowReader for words with spaces between them, and comments after # or %.
type wordRows struct {
	input.Cursor
	words []string
}

func wordGrid(src *input.Source) *grid {
	return newGrid(src.Path, &wordRows{Cursor: src.Start()}, bySpaces)
}

func (w *wordRows) bookmark() rowReader { return &wordRows{Cursor: w.Cursor} }

func (w *wordRows) mostRows(int) int {
	const shortestRow = len("a b\n")
	return min(strings.Count(w.Rest(), "\n"), len(w.Rest())/shortestRow) + 1
}

func (w *wordRows) next() ([]string, int, error) {
	for {
		if w.SkipSpace(); w.Peek() == 0 {
			return nil, 0, nil
		}
		if err := w.Step(); err != nil {
			return nil, 0, err
		}
		w.words = w.words[:0]
		for word := range strings.FieldsSeq(withoutDictionary(w.TakeLine())) {
			if word[0] == '#' || word[0] == '%' {
				break
			}
			if w.words = append(w.words, word); len(w.words) > maxColumns {
				return nil, 0, w.Here().Errorf("this line has more than %d words; put each link on a line of its own", maxColumns)
			}
		}
		if len(w.words) > 0 {
			return w.words, w.Line, nil
		}
	}
}

// withoutDictionary rewrites the ends of lines that NetworkX's write_edgelist makes: {} and {'weight': 3}.
func withoutDictionary(line string) string {
	opened, closed := strings.CutSuffix(line, "}")
	ends, inside, found := strings.Cut(opened, " {")
	if weight, weighted := strings.CutPrefix(inside, "'weight': "); closed && found && (inside == "" || weighted && digits.IsJSONNumber(weight)) {
		return ends + " " + weight
	}
	return line
}

func isEdgeRow(row openingRow) bool {
	words := row.cells
	return (len(words) == 2 || len(words) == 3 && isTableNumber(words[2])) && !strings.ContainsAny(words[0]+words[1], `,;"<>{}[]=`)
}

// DetectEdgeList looks at the first few rows only, so that a slip further down gets an error with its line.
func DetectEdgeList(src *input.Source) bool {
	if hasPythonEdges(src) {
		return true
	}
	g := wordGrid(src)
	if len(g.opening) == 0 || strings.HasPrefix(src.Text, "%%MatrixMarket") { // whose line of sizes would pass for a link
		return false
	}
	if t := g.findTable(vocab.NetworkTable, build.Options{}); t != nil && t.row == 0 && !strings.ContainsAny(strings.Join(t.headers, ""), ",;") {
		return true
	}
	g.opening = g.opening[findCounts(g).rows:]
	rows := g.opening[:min(len(g.opening), 5)]
	if len(rows) > 1 && len(rows[0].cells) == 3 && len(rows[1].cells) == 3 && !strings.ContainsAny(input.FirstLine(src.Text), cellSeparators) && !isEdgeRow(rows[0]) {
		rows = rows[1:] // a header for Options.Columns to name
	}
	if slices.ContainsFunc(rows, func(row openingRow) bool { return !isEdgeRow(row) }) {
		return false
	}
	// Short lines of prose have no costs, and their words do not meet again.
	seen := map[string]bool{}
	for _, row := range g.opening {
		if !isEdgeRow(row) {
			continue
		}
		from, to := row.cells[0], row.cells[1]
		if len(row.cells) == 3 || seen[from] || seen[to] || isNumberOrAddress(from) && isNumberOrAddress(to) {
			return true
		}
		seen[from], seen[to] = true, true
	}
	return false
}

func isNumberOrAddress(word string) bool {
	address, _, _ := strings.Cut(word, "/")
	_, err := netip.ParseAddr(address)
	return err == nil || isTableNumber(word)
}

// LacksHeader reports rows that would be links, but whose extra words only a header can explain.
func LacksHeader(src *input.Source) bool {
	rows := wordGrid(src).opening
	isOther := func(row openingRow) bool { return len(row.cells) < 3 || !isTableNumber(row.cells[len(row.cells)-1]) }
	return len(rows) > 1 && !slices.ContainsFunc(rows, isOther)
}

// ParseEdgeList reads lines of two ends and perhaps a cost, with or without a header.
func ParseEdgeList(src *input.Source, b *build.Builder) error {
	if err := b.CheckTableOptions(); err != nil {
		return err
	}
	if hasPythonEdges(src) {
		return readPythonEdges(src, b)
	}
	g := wordGrid(src)
	if t := g.findTable(vocab.NetworkTable, b.Options); t != nil && t.row == 0 {
		return t.readNetwork(b)
	}
	if len(g.opening) == 0 || len(g.opening[0].cells) == 3 && !isTableNumber(g.opening[0].cells[2]) {
		return noTableError([]*grid{g}, vocab.NetworkTable, b.Options)
	}
	counts := findCounts(g)
	top, first := g.opening[0], g.opening[counts.rows]
	header := openingRow{[]string{vocab.Source[0], vocab.Target[0]}, first.line, &wordRows{Cursor: src.Start()}}
	if counts.rows > 0 {
		header.below = g.opening[counts.rows-1].below
	}
	if len(first.cells) > 2 {
		header.cells = append(header.cells, vocab.Cost[0])
	}
	g.opening = []openingRow{header}
	if err := g.tableAt(0, vocab.NetworkTable, build.Options{}).readLinks(b); err != nil {
		return err
	}
	if counts.rows > 0 {
		counts.check(b, src.At(top.line), len(top.cells) == len(first.cells))
	} else if len(first.cells) == 2 && len(b.Net.Links) > 0 && firstLinkMayBeHeader(b) {
		b.Warnf(src.At(first.line), "this line is read as a link; if it is a header or a line of counts, start it with #")
	}
	return nil
}

// firstLinkMayBeHeader reports ends that no other link has.
func firstLinkMayBeHeader(b *build.Builder) bool {
	first, others := &b.Net.Links[0], b.Net.Links[1:]
	for i := range others {
		for _, end := range [2]int{others[i].Source, others[i].Target} {
			if end == first.Source || end == first.Target {
				return false
			}
		}
	}
	return len(others) > 0
}
