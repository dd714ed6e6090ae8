package netfile

import (
	"slices"
	"strconv"
	"strings"
)

func init() {
	register(format{name: "edges", title: "an edge list", evidence: resemblance, impliesNodes: true, detect: detectEdgeList, parse: parseEdgeList})
}

// wordRows is a rowReader for words with spaces between them, and comments after # or %.
type wordRows struct {
	cursor
	words []string
}

func wordGrid(src *source) *grid {
	return newGrid(src.path, &wordRows{cursor: src.start()}, bySpaces)
}

func (w *wordRows) bookmark() rowReader { return &wordRows{cursor: w.cursor} }

func (w *wordRows) mostRows(int) int {
	const shortestRow = len("a b\n")
	return min(strings.Count(w.rest(), "\n"), len(w.rest())/shortestRow) + 1
}

func (w *wordRows) next() ([]string, int, error) {
	for {
		if w.skipSpace(); w.peek() == 0 {
			return nil, 0, nil
		}
		if err := w.step(); err != nil {
			return nil, 0, err
		}
		w.words = w.words[:0]
		for word := range strings.FieldsSeq(withoutDictionary(w.takeLine())) {
			if word[0] == '#' || word[0] == '%' {
				break
			}
			if w.words = append(w.words, word); len(w.words) > maxColumns {
				return nil, 0, w.here().errorf("this line has more than %d words; put each link on a line of its own", maxColumns)
			}
		}
		if len(w.words) > 0 {
			return w.words, w.line, nil
		}
	}
}

// withoutDictionary rewrites the ends of lines that NetworkX's write_edgelist makes: {} and {'weight': 3}.
func withoutDictionary(line string) string {
	opened, closed := strings.CutSuffix(line, "}")
	ends, inside, found := strings.Cut(opened, " {")
	if weight, weighted := strings.CutPrefix(inside, "'weight': "); closed && found && (inside == "" || weighted && isJSONNumber(weight)) {
		return ends + " " + weight
	}
	return line
}

func isEdgeRow(row openingRow) bool {
	words := row.cells
	return (len(words) == 2 || len(words) == 3 && isTableNumber(words[2])) && !strings.ContainsAny(words[0]+words[1], `,;"<>{}[]=`)
}

// detectEdgeList looks at the first few rows only, so that a slip further down gets an error with its line.
func detectEdgeList(src *source) bool {
	g := wordGrid(src)
	if len(g.opening) == 0 || strings.HasPrefix(src.text, "%%MatrixMarket") { // whose line of sizes would pass for a link
		return false
	}
	if t := g.findTable(networkTable, Options{}); t != nil && t.row == 0 && !strings.ContainsAny(strings.Join(t.headers, ""), ",;") {
		return true
	}
	rows := g.opening[:min(len(g.opening), 5)]
	if len(rows) > 1 && len(rows[0].cells) == 3 && len(rows[1].cells) == 3 && !strings.ContainsAny(firstLine(src.text), cellSeparators) && !isEdgeRow(rows[0]) {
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
		if len(row.cells) == 3 || seen[from] || seen[to] || isTableNumber(from) && isTableNumber(to) {
			return true
		}
		seen[from], seen[to] = true, true
	}
	return false
}

func parseEdgeList(src *source, b *builder) error {
	if err := b.checkTableOptions(); err != nil {
		return err
	}
	g := wordGrid(src)
	if t := g.findTable(networkTable, b.options); t != nil && t.row == 0 {
		return t.readNetwork(b)
	}
	if len(g.opening) == 0 || len(g.opening[0].cells) == 3 && !isTableNumber(g.opening[0].cells[2]) {
		return noTableError([]*grid{g}, networkTable, b.options)
	}
	first := g.opening[0]
	header := openingRow{[]string{sourceNames[0], targetNames[0]}, first.line, &wordRows{cursor: src.start()}}
	if len(first.cells) > 2 {
		header.cells = append(header.cells, costNames[0])
	}
	g.opening = []openingRow{header}
	if err := g.tableAt(0, networkTable, Options{}).readLinks(b); err != nil {
		return err
	}
	if len(first.cells) == 2 && b.firstLinkMayBeHeader(first.cells[0], first.cells[1]) {
		b.warnf(src.at(first.line), "this line is read as a link; if it is a header or a line of counts, start it with #")
	}
	return nil
}

// firstLinkMayBeHeader reports ends that no other link has, or that count the nodes and the other links.
func (b *builder) firstLinkMayBeHeader(from, to string) bool {
	first, others := &b.net.Links[0], b.net.Links[1:]
	met := map[int]bool{}
	for i := range others {
		for _, end := range [2]int{others[i].Source, others[i].Target} {
			if end == first.Source || end == first.Target {
				met[end] = true
			}
		}
	}
	nodes := len(b.nodeIDs.ids) - 2 + len(met)
	if first.Source == first.Target {
		nodes++
	}
	return len(others) > 0 && (len(met) == 0 || from == strconv.Itoa(nodes) && to == strconv.Itoa(len(others)))
}
