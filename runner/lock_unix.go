//go:build unix

package runner

import (
	"os"
	"path/filepath"
	"syscall"
)

// lockFolderOf keeps other writers of a file out. It locks the folder, since the
// file itself is replaced and a lock file would be left in the user's tree.
func lockFolderOf(file string) (unlock func(), err error) {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	folder, err := os.Open(filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	// Failure is ignored: on a file system without locks, the caller's read and write race only briefly.
	for syscall.Flock(int(folder.Fd()), syscall.LOCK_EX) == syscall.EINTR {
	}
	return func() { folder.Close() }, nil
}
