package tables

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

// contentLines yields the lines that are neither blank nor comments, or the rows of a workbook's only sheet.
func contentLines(src *input.Source) iter.Seq2[input.Place, string] {
	return func(yield func(input.Place, string) bool) {
		if len(src.Sheets) == 1 {
			for i, row := range src.Sheets[0].Rows {
				if len(row) > 0 && !yield(src.Sheets[0].At(i), strings.Join(row, " ")) {
					return
				}
			}
		}
		number := 0
		for line := range strings.Lines(src.Text) {
			number++
			line = strings.TrimSpace(line)
			if line != "" && line[0] != '#' && line[0] != '%' && !yield(src.At(number), line) {
				return
			}
		}
	}
}

// numbersIn takes a comma for a decimal mark only between semicolons.
func numbersIn(line string) iter.Seq[string] {
	if strings.Contains(line, ";") {
		line = strings.ReplaceAll(line, ",", ".")
	}
	return strings.FieldsFuncSeq(line, func(r rune) bool { return r == ' ' || r == '\t' || r == ',' || r == ';' || r == '[' || r == ']' })
}

// bareShape is the size of a file that holds only numbers.
type bareShape struct{ lines, firstWidth, total int }

func measureNumbers(src *input.Source) (shape bareShape, onlyNumbers bool) {
	for _, line := range contentLines(src) {
		for word := range numbersIn(line) {
			if _, err := network.ParseAmount(word); err != nil {
				return shape, false
			}
			shape.total++
		}
		if shape.firstWidth == 0 {
			shape.firstWidth = shape.total
		}
		shape.lines++
		if src.Stopped() != nil {
			return shape, false
		}
	}
	return shape, shape.total > 0
}

// readBareMatrix reads n × n numbers with no labels, row by row. Of a series with a matrix on each line, it takes the first.
func readBareMatrix(src *input.Source, b *build.Builder, shape bareShape) error {
	n := len(b.Net.Nodes)
	switch {
	case shape.firstWidth == n*n && shape.total == shape.lines*n*n:
		if shape.lines > 1 {
			b.Warnf(src.At(0), "each of the %d lines is a matrix, and only the first is read; give another in a file of its own", shape.lines)
		}
	case shape.total != n*n || shape.firstWidth == 3 && n != 3:
		return src.At(0).Errorf("there are %s and no header, and a matrix for %s has %d; give that many, or start with the header source,target,demand",
			words.Counted(shape.total, "number"), words.Counted(n, "node"), n*n)
	}
	b.DropDemands(src.Path)
	nodes, order := matrixOrder(b.Net.Nodes)
	b.Notef("The matrix of demands has no labels, so its rows and columns are the nodes in %s, from %.40q to %.40q.",
		order, b.Net.Nodes[nodes[0]].ID, b.Net.Nodes[nodes[n-1]].ID)
	read, cursor := 0, src.Start()
	for at, line := range contentLines(src) {
		for word := range numbersIn(line) {
			amount, err := record.ParseAmount(at, "demand", word)
			if err != nil {
				return err
			}
			demand := network.Demand{Source: nodes[read/n], Target: nodes[read%n], Amount: amount}
			if amount.Sign() > 0 && demand.Source == demand.Target && shape.firstWidth == 3 {
				return at.Errorf("these rows could be a matrix or three demands; label the matrix, or start with the header source,target,demand")
			}
			if amount.Sign() > 0 {
				b.AppendDemand(demand, at)
			}
			if err := cursor.Step(); err != nil {
				return err
			}
			read++
		}
		if read == n*n {
			break
		}
	}
	if len(b.Net.Demands) == 0 {
		return src.At(0).Errorf("the matrix has no entry above 0; fill in the demands")
	}
	return nil
}

// matrixOrder goes by number where the ids count the nodes, since an edge list meets them in any order.
func matrixOrder(all []network.Node) (nodes []int, order string) {
	numbers := make([]int, len(all))
	numbered := true
	for i := range all {
		number, err := strconv.Atoi(all[i].ID)
		numbered = numbered && err == nil && number >= 0 && number <= len(all)
		numbers[i] = number
		nodes = append(nodes, i)
	}
	if !numbered {
		return nodes, "the network file's order"
	}
	slices.SortStableFunc(nodes, func(x, y int) int { return numbers[x] - numbers[y] })
	return nodes, "the order of their numbers"
}
