package tables

import (
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// leadingCounts is how many nodes, and perhaps links, an edge list says that it has.
type leadingCounts struct {
	numbers []int
	rows    int // that they take
}

// findCounts takes numbers on lines of their own, or two on a line that is shorter than the links'.
// Above links of two words, two numbers are counts only if they are right.
func findCounts(g *grid) (counts leadingCounts) {
	for _, row := range g.opening[:max(len(g.opening)-1, 0)] {
		if len(counts.numbers)+len(row.cells) > 2 {
			break
		}
		numbers := wholeNumbers(row.cells)
		if numbers == nil || len(numbers) == 2 && len(g.opening[1].cells) == 2 && !countsHold(numbers, row.below.bookmark()) {
			break
		}
		counts.numbers = append(counts.numbers, numbers...)
		counts.rows++
	}
	if len(counts.numbers) == 2 && counts.rows == 1 && slices.ContainsFunc(g.opening[1:], func(row openingRow) bool { return len(row.cells) != len(g.opening[1].cells) }) {
		return leadingCounts{}
	}
	return counts
}

func wholeNumbers(cells []string) (numbers []int) {
	for _, cell := range cells {
		number, err := strconv.Atoi(cell)
		if err != nil || number < 0 {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

func countsHold(counts []int, rows rowReader) bool {
	if most := rows.mostRows(2); counts[1] > most || counts[1] < most/2-openingRows {
		return false
	}
	nodes, links := map[string]bool{}, 0
	for len(nodes) <= counts[0] {
		cells, _, err := rows.next()
		if err != nil || len(cells) < 2 {
			return len(nodes) == counts[0] && links == counts[1]
		}
		nodes[cells[0]] = true
		nodes[cells[1]] = true
		links++
	}
	return false
}

// check compares the counts with what was read. A lone count may be of either.
func (c leadingCounts) check(b *build.Builder, at input.Place, mayBeLink bool) {
	nodes, links := b.NodeCount(), len(b.Net.Links)
	switch {
	case mayBeLink:
		b.Warnf(at, "this line is read as the counts of nodes and links; if it is a link, move it down")
	case slices.Equal(c.numbers, []int{nodes, links}), slices.Equal(c.numbers, []int{nodes}), slices.Equal(c.numbers, []int{links}):
	default:
		b.Warnf(at, "the file starts with the counts %v, but has %s and %s; check that it is complete, and give nodes that have no link with --nodes",
			c.numbers, words.Counted(nodes, "node"), words.Counted(links, "link"))
	}
}
