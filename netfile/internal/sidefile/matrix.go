package sidefile

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

// A matrix with no labels has n × n numbers on one line, or n on each of n lines.

// numberLine is a line that is neither blank nor a comment.
type numberLine struct {
	text   string
	number int
}

// openingLines returns up to most lines.
func openingLines(text string, most int) (lines []numberLine) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			lines = append(lines, numberLine{line, number})
		}
		if len(lines) == most {
			break
		}
	}
	return lines
}

// cells takes commas for separators only where nothing else is.
func (l numberLine) cells() iter.Seq[string] {
	separators := " \t;"
	if !strings.ContainsAny(strings.ReplaceAll(l.text, ", ", ""), separators) {
		separators += ","
	}
	return strings.FieldsFuncSeq(l.text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// count returns 0 unless the line has only numbers.
func (l numberLine) count() (count int) {
	for cell := range l.cells() {
		if _, err := strconv.ParseFloat(cell, 64); err != nil {
			return 0
		}
		count++
	}
	return count
}

// flatSide returns n for a line of n × n numbers, else 0.
func (l numberLine) flatSide() int {
	count := l.count()
	side := int(math.Sqrt(float64(count)))
	if side*side != count {
		return 0
	}
	return side
}

// DetectFlatMatrix matches one line with too many numbers for a link or a demand.
func DetectFlatMatrix(src *input.Source) bool {
	lines := openingLines(src.Text, 2)
	return len(lines) == 1 && lines[0].flatSide() >= 3
}

// DetectBareMatrix leaves what could be rows of source, target and demand to the readers of tables.
func DetectBareMatrix(src *input.Source, nodes int) bool {
	lines := openingLines(src.Text, nodes+1)
	if len(lines) == 0 {
		return false
	}
	startsWithZero := false
	for cell := range lines[0].cells() {
		value, err := strconv.ParseFloat(cell, 64)
		startsWithZero = err == nil && value == 0
		break
	}
	if lines[0].flatSide() == nodes {
		return nodes >= 3 || startsWithZero
	}
	isRagged := func(line numberLine) bool { return line.count() != nodes }
	isSquare := nodes > 3 && len(lines) == nodes && startsWithZero && !slices.ContainsFunc(lines, isRagged)
	return isSquare || DetectFlatMatrix(src)
}

// ParseBareMatrix replaces the network's demands with the entries above 0, each from its row's node to its column's.
func ParseBareMatrix(src *input.Source, b *build.Builder, nodesAreListed bool) error {
	count := len(b.Net.Nodes)
	lines := openingLines(src.Text, count)
	switch side := lines[0].flatSide(); {
	case side == count && len(lines) > 1:
		b.Warnf(src.At(lines[1].number), "only the first line is read, since it is a whole matrix; to use another, save it by itself")
		lines = lines[:1]
	case side != count && len(lines) == 1:
		return src.At(lines[0].number).Errorf("this is a matrix of %d × %d and the network has %s; give it a row and a column for each",
			side, side, words.Counted(count, "node"))
	}
	order, isNumbered := numericOrder(b.Net.Nodes)
	if !isNumbered && !nodesAreListed {
		return src.At(0).Errorf("this matrix has no labels, and the network's nodes have no order; label its rows and columns, or list the nodes in order with --nodes")
	}
	b.DropDemands(src.Path)
	if err := addEntries(src, b, lines, order); err != nil {
		return err
	}
	if len(b.Net.Demands) == 0 {
		return src.At(0).Errorf("the matrix has no entry above 0; fill in the demands")
	}
	b.Notef("The matrix of demands has no labels, so its rows are taken as the nodes %s to %s, in order.", b.Net.Nodes[order[0]].ID, b.Net.Nodes[order[count-1]].ID)
	return nil
}

func addEntries(src *input.Source, b *build.Builder, lines []numberLine, order []int) error {
	cursor := src.Start()
	entry := 0
	for _, line := range lines {
		at := src.At(line.number)
		for cell := range line.cells() {
			amount, err := record.ParseAmount(at, "demand", cell)
			if err := cmp.Or(err, cursor.Step()); err != nil {
				return err
			}
			if amount.Sign() > 0 {
				b.AppendDemand(network.Demand{Source: order[entry/len(order)], Target: order[entry%len(order)], Amount: amount}, at)
			}
			entry++
		}
	}
	return nil
}

// numericOrder sorts the nodes by id if every id is a whole number, and else keeps the file's order.
func numericOrder(nodes []network.Node) (order []int, isNumbered bool) {
	numbers := make([]int, len(nodes))
	isNumbered = true
	for i, node := range nodes {
		number, err := strconv.Atoi(node.ID)
		numbers[i] = number
		isNumbered = isNumbered && err == nil
		order = append(order, i)
	}
	if isNumbered {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	return order, isNumbered
}
