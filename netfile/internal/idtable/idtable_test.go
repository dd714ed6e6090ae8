package idtable

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

// There are enough ids for some to share a 32-bit hash.
func TestIDTableAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	table, numbers := New(0), map[string]int{}
	for range 400_000 {
		id := strconv.Itoa(random.IntN(500_000))
		want, known := numbers[id]
		if got, found := table.Find(id); found != known || found && got != want {
			t.Fatalf("find(%q) = %d, %v; want %d, %v", id, got, found, want, known)
		}
		if !known {
			want = len(numbers)
			numbers[id] = want
		}
		if got, repeated := table.Add(id); got != want || repeated != known {
			t.Fatalf("add(%q) = %d, %v; want %d, %v", id, got, repeated, want, known)
		}
	}
}
