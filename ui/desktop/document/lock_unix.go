//go:build unix

package document

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// heldElsewhere locks a file if it can. On a file system without locks, drafts work without them.
func heldElsewhere(file *os.File) bool {
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}
