// Package memory knows how much the process may take, so that it can refuse work that would end in a crash.
package memory

import (
	"runtime"
	"runtime/metrics"
	"sync"
)

// Budget returns the bytes that the heap may hold under a limit on address space, such as ulimit -v sets.
// Tests replace it.
var Budget = sync.OnceValues(func() (bytes int64, limited bool) {
	left, limited := addressSpaceLeft()
	if !limited {
		return 0, false
	}
	const percentUsable = 85 // the rest is for gaps, stacks and the collector
	return (left + measure("/memory/classes/total:bytes")) / 100 * percentUsable, true
})

// Fits reports whether the heap could hold so many more bytes. It takes about a microsecond unless the heap is nearly full.
func Fits(more int64) bool {
	budget, limited := Budget()
	if !limited || held()+more <= budget {
		return true
	}
	runtime.GC()
	return held()+more <= budget-budget/20 // the margin keeps collections apart
}

// held includes the gaps between small objects, which can be most of a heap.
func held() int64 {
	return measure("/memory/classes/total:bytes") - measure("/memory/classes/heap/free:bytes") - measure("/memory/classes/heap/released:bytes")
}

func measure(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
