// Package idtable numbers distinct ids faster than a map does.
package idtable

import (
	"hash/maphash"
	"slices"
)

// Table numbers distinct ids from 0. It stands in for a map[string]int, whose cache misses
// and rehashing are the largest cost of reading a large file: a short id is found in its slot alone,
// and growing never reads an id again.
type Table struct {
	seed  maphash.Seed
	IDs   []string
	slots []idSlot // linear probing; a power of two of them, at most half in use
}

type idSlot struct {
	short   uint64 // see packed
	hash    uint32
	ordinal int32 // the id's number plus 1; 0 in a free slot
}

// New has room for the expected number of ids.
func New(expected int) *Table {
	size := 16
	for size < 2*expected {
		size *= 2
	}
	return &Table{maphash.MakeSeed(), make([]string, 0, expected), make([]idSlot, size)}
}

// packed returns a number that no other id has, or 0 if the id is too long for that.
func packed(id string) uint64 {
	if len(id) > 7 {
		return 0
	}
	bits := uint64(1)
	for i := range len(id) {
		bits = bits<<8 | uint64(id[i])
	}
	return bits
}

// probe returns the slot that holds id, or the free one where it belongs.
func (t *Table) probe(id string) (slot *idSlot, hash uint32) {
	hash, mask, short := uint32(maphash.String(t.seed, id)), len(t.slots)-1, packed(id)
	for at := int(hash) & mask; ; at = (at + 1) & mask {
		if slot = &t.slots[at]; slot.ordinal == 0 || slot.hash == hash && slot.short == short && (short != 0 || t.IDs[slot.ordinal-1] == id) {
			return slot, hash
		}
	}
}

// Find returns the number of id.
func (t *Table) Find(id string) (number int, found bool) {
	slot, _ := t.probe(id)
	return int(slot.ordinal) - 1, slot.ordinal != 0
}

// Add returns the number of id, which is the next one unless id is repeated.
func (t *Table) Add(id string) (number int, repeated bool) {
	if 2*len(t.IDs) == len(t.slots) {
		t.grow()
	}
	slot, hash := t.probe(id)
	if repeated = slot.ordinal != 0; !repeated {
		t.IDs = append(t.IDs, id)
		*slot = idSlot{packed(id), hash, int32(len(t.IDs))}
	}
	return int(slot.ordinal) - 1, repeated
}

func (t *Table) grow() {
	old := t.slots
	t.slots, t.IDs = make([]idSlot, 2*len(old)), slices.Grow(t.IDs, len(t.IDs))
	mask := len(t.slots) - 1
	for _, slot := range old {
		if slot.ordinal == 0 {
			continue
		}
		at := int(slot.hash) & mask
		for t.slots[at].ordinal != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = slot
	}
}
