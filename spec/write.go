package spec

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces a file's content atomically, or makes the file. It keeps the
// file's mode and, if permitted, its owner. If name is a symbolic link, the file
// that it points to is replaced.
func WriteFile(name string, content []byte) error {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	info, err := os.Stat(name)
	if err == nil && !info.Mode().IsRegular() {
		return &fs.PathError{Op: "write", Path: name, Err: errors.New("not a regular file")}
	}
	temporary := filepath.Join(filepath.Dir(name), ".xa-conform-"+rand.Text())
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return &fs.PathError{Op: "write", Path: name, Err: errors.Unwrap(err)}
	}
	defer os.Remove(temporary)
	if info != nil {
		keepOwner(f, info)
		err = f.Chmod(info.Mode())
	}
	_, writeErr := f.Write(content)
	if err := errors.Join(err, writeErr, f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, name)
}
