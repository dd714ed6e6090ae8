package tsplib

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

// matrixLayout is the part of each row that an EDGE_WEIGHT_FORMAT lists.
type matrixLayout struct{ lower, diagonal, upper bool }

// In a symmetric matrix, one triangle by columns is the other by rows.
var matrixLayouts = map[string]matrixLayout{
	"FULL_MATRIX":    {lower: true, diagonal: true, upper: true},
	"UPPER_ROW":      {upper: true},
	"LOWER_COL":      {upper: true},
	"LOWER_ROW":      {lower: true},
	"UPPER_COL":      {lower: true},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true},
	"LOWER_DIAG_COL": {upper: true, diagonal: true},
	"LOWER_DIAG_ROW": {lower: true, diagonal: true},
	"UPPER_DIAG_COL": {lower: true, diagonal: true},
}

// columns returns the half-open range that is listed of this row.
func (l matrixLayout) columns(row, size int) (first, end int) {
	first, end = row+1, row
	if l.diagonal {
		first, end = row, row+1
	}
	if l.lower {
		first = 0
	}
	if l.upper {
		end = size
	}
	return first, end
}

// symmetricMatrix holds one weight for each pair of distinct nodes.
type symmetricMatrix []network.Amount

func (m symmetricMatrix) at(i, j int) *network.Amount {
	return &m[max(i, j)*(max(i, j)-1)/2+min(i, j)]
}

// weightSection reads a stream of numbers, in which line breaks mean nothing.
func (t *reader) weightSection() error {
	layout, known := matrixLayouts[t.weightFormat]
	if !known {
		return t.At.Errorf("the layout of these weights is not known; put an EDGE_WEIGHT_FORMAT before them, one of %s", listKeys(matrixLayouts))
	}
	size, expected := t.dimension.Value, linescan.Count{At: t.dimension.At}
	for row := range size {
		first, end := layout.columns(row, size)
		expected.Value += end - first
	}
	t.weights = make(symmetricMatrix, size*(size-1)/2)
	found, row, column, end := 0, -1, 0, 0
	err := t.eachDataWord(func(word string) error {
		found++
		if found > expected.Value {
			return nil
		}
		for column == end {
			row++
			column, end = layout.columns(row, size)
		}
		err := t.setWeight(row, column, word, layout.upper && column < row)
		column++
		return err
	})
	if err != nil {
		return err
	}
	return expected.Check(t.At, found, "weight")
}

// eachDataWord is eachDataLine with no list of words, since a whole matrix may be on one line.
func (t *reader) eachDataWord(use func(word string) error) error {
	for t.SkipSpace(); startsData(t.Peek()); t.SkipSpace() {
		t.At = t.Here()
		for word := range strings.FieldsFuncSeq(t.TakeLine(), func(r rune) bool { return r == ' ' || r == '\t' }) {
			if err := cmp.Or(use(word), t.Step()); err != nil {
				return err
			}
		}
	}
	return t.Advance()
}

func (t *reader) setWeight(row, column int, word string, mirrored bool) error {
	if row == column {
		return nil // files put anything here, such as 9999 or -1
	}
	weight, err := record.ParseAmount(t.At, "weight", word)
	if err != nil {
		return err
	}
	stored := t.weights.at(row, column)
	if mirrored && weight != *stored {
		return t.At.Errorf("the matrix is asymmetric: %d to %d is %v, but the way back is %v; make them equal, or list arcs in CSV and use --directed",
			row+1, column+1, weight, *stored)
	}
	*stored = weight
	return nil
}

func listKeys[V any](table map[string]V) string {
	return strings.Join(slices.Sorted(maps.Keys(table)), ", ")
}
