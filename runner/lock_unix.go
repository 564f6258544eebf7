//go:build unix

package runner

import (
	"os"
	"path/filepath"
	"syscall"
)

// lockDirOf takes an exclusive lock on the directory that contains file. A lock on
// the file itself would be lost when the file is replaced, and a separate lock
// file would stay in the user's directory.
func lockDirOf(file string) (unlock func(), err error) {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	dir, err := os.Open(filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	// Retry if interrupted. Ignore other errors, so that a file system without locks
	// still works. Two writers can then race, but only for a short time.
	for syscall.Flock(int(dir.Fd()), syscall.LOCK_EX) == syscall.EINTR {
	}
	return func() { dir.Close() }, nil
}
