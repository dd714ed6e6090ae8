package cli

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/backhoe/backhoe/internal/memory"
)

// collectWithinLimit keeps garbage from filling an address space that is limited.
func collectWithinLimit() {
	if budget, limited := memory.Budget(); limited && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(budget)
	}
}

// delayFirstCollection lets the heap reach 32 MB, not 4, before garbage is first collected.
// Most runs are over by then, and collecting would be a fifth of their time.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
