package jsonscan

import (
	"encoding/json"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

func scan(t *testing.T, text string) Scanner {
	t.Helper()
	return New(&input.Source{Loader: &input.Loader{Context: t.Context()}, Text: text})
}

// On valid JSON the quick methods must agree with the careful ones.
func FuzzQuickMethods(f *testing.F) {
	f.Add("[-0.1, 50.7300001, 3]")
	f.Add("[ 8399737.889818360000001,\n0.30000000000000004 ]")
	f.Add("[1e2, 2]")
	f.Add("{\"a]\\\"\": [[], {}],\n\"b\": \"\\\\\"} ")
	f.Fuzz(func(t *testing.T, text string) {
		passed, skipped, paired := scan(t, text), scan(t, text), scan(t, text)
		_, err := passed.Pass()
		x, y, isPair := paired.Pair()
		if !json.Valid([]byte(text)) || skipped.Skip() != nil {
			return
		}
		if err != nil || passed.Offset != skipped.Offset || passed.Line != skipped.Line {
			t.Errorf("Pass ends at %d on line %d with %v, and Skip at %d on line %d", passed.Offset, passed.Line, err, skipped.Offset, skipped.Line)
		}
		var want []float64
		if isPair && json.Unmarshal([]byte(text), &want) == nil && (x != want[0] || y != want[1]) {
			t.Errorf("got %v, %v, want %v", x, y, want)
		}
	})
}
