//go:build unix && !aix && !solaris

package batch

import (
	"errors"
	"os"
	"syscall"
)

// heldByAnother locks the file until it is closed, if it can. Some cluster file systems have no
// locks, and a study must still run there.
func heldByAnother(file *os.File) bool {
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

// releaseForRename keeps the lock, since an open file can be replaced.
func releaseForRename(*os.File) error { return nil }
