package assess

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// rank is a place in the order in which one thread would search: the branches taken from the root.
// Ties in loss go to the earlier rank, so the result does not depend on how threads are timed.
type rank []int

var (
	// firstRank is for sets that are known, repeatably, before a search starts.
	firstRank = rank{}
	// lastRank is for sets that turn up by the clock. They raise the bar, but the search
	// still looks for ties, and so replaces them with a set of its own.
	lastRank = rank{math.MaxInt}
)

func (r rank) isFirst() bool { return len(r) == 0 }

// record is a set of failed elements, in ascending order, in which each adds to the loss.
type record struct {
	failed []int
	lost   int64
	rank   rank
}

func compareRecords(a, b record) int {
	return cmp.Or(cmp.Compare(b.lost, a.lost), slices.Compare(a.rank, b.rank))
}

// ranking keeps the worst distinct scenarios. It is safe for concurrent use.
type ranking struct {
	size int
	// floor is the least loss of interest: 1, or more where a gap is allowed.
	// It is set before the search starts.
	floor int64

	mu      sync.Mutex
	records []record
	last    atomic.Pointer[record] // the one to beat, once the ranking is full
}

// entry returns the least loss with which a set at or below this place could enter.
// It never falls, as time passes or as the place moves down or on.
func (r *ranking) entry(place rank) int64 {
	switch last := r.last.Load(); {
	case last == nil:
		return r.floor
	case slices.Compare(last.rank, place) <= 0:
		return max(r.floor, last.lost+1)
	default:
		return max(r.floor, last.lost)
	}
}

func (r *ranking) add(candidate record) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if candidate.lost < r.entry(candidate.rank) {
		return
	}
	twin := slices.IndexFunc(r.records, func(other record) bool {
		return other.lost == candidate.lost && slices.Equal(other.failed, candidate.failed)
	})
	if twin >= 0 {
		if compareRecords(r.records[twin], candidate) <= 0 {
			return
		}
		r.records = slices.Delete(r.records, twin, twin+1)
	}
	at, _ := slices.BinarySearchFunc(r.records, candidate, compareRecords)
	if r.records = slices.Insert(r.records, at, candidate); len(r.records) >= r.size {
		r.records = r.records[:r.size]
		r.last.Store(new(r.records[r.size-1]))
	}
}

// worst returns the record with the greatest loss, or an empty one.
func (r *ranking) worst() record {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.records) == 0 {
		return record{}
	}
	return r.records[0]
}
