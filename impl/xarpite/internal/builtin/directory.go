package builtin

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// This file has the functions that list directories, whose rows are in file.go.

func (e *env) readDir(dir string) ([]fs.DirEntry, error) {
	entries, err := e.host.Files.ReadDir(e.locate(cmp.Or(dir, ".")))
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, fileError(dir, err)
}

// lstat describes a link itself, if the host can tell links.
func (e *env) lstat(name string) (fs.FileInfo, error) {
	if files, ok := e.host.Files.(interface {
		Lstat(string) (fs.FileInfo, error)
	}); ok {
		return files.Lstat(e.locate(name))
	}
	return e.host.Files.Stat(e.locate(name))
}

func listDirectory(withDir bool) func(*env, string) (Value, error) {
	return func(e *env, dir string) (Value, error) {
		entries, err := e.readDir(dir)
		names := make([]Value, len(entries))
		for i, entry := range entries {
			names[i] = decoded(entry.Name())
			if withDir {
				names[i] = decoded(within(dir, entry.Name()))
			}
		}
		return value.StreamOf(names), err
	}
}

// tree follows no link, so it always ends. Given anything but a directory, it lists just that.
func tree(withDirectories bool) func(*env, string) (Value, error) {
	var walk func(e *env, dir string, yield Yield) error
	walk = func(e *env, dir string, yield Yield) error {
		entries, err := e.readDir(dir)
		for i := 0; i < len(entries) && err == nil; i++ {
			name := within(dir, entries[i].Name())
			if withDirectories || !entries[i].IsDir() {
				err = yield(decoded(name))
			}
			if err == nil && entries[i].IsDir() {
				err = walk(e, name, yield)
			}
		}
		return err
	}
	return func(e *env, dir string) (Value, error) {
		root := within(dir, "")
		return value.NewStream(func(yield Yield) error {
			info, err := e.lstat(root)
			switch {
			case err != nil:
				return fileError(dir, err)
			case info.IsDir():
				return walk(e, root, yield)
			}
			return yield(value.Text(root))
		}), nil
	}
}
