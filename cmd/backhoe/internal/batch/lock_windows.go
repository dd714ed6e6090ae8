package batch

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// heldByAnother locks the file until it is closed, if it can. A lock bars readers too,
// so it is put on a byte that the file will never have.
func heldByAnother(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32})
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// releaseForRename closes the file, since an open one cannot be replaced.
func releaseForRename(file *os.File) error { return file.Close() }
