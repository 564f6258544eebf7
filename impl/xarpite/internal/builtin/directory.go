package builtin

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// This file has the functions that list directories, whose rows are in file.go.

// readDir lists a directory in the order that compare gives to the names.
//
// The official engines sort FILES by code point and TREE by UTF-16 unit. The
// specification leaves the order open where those two differ.
func (e *env) readDir(dir string, compare func(a, b string) int) ([]fs.DirEntry, error) {
	entries, err := e.host.Files.ReadDir(e.locate(dir))
	slices.SortFunc(entries, func(a, b fs.DirEntry) int {
		if e.Scheduler.Metered() && strings.Compare(a.Name(), b.Name()) != compareUnits(a.Name(), b.Name()) {
			e.Scheduler.Unspecified()
		}
		return compare(a.Name(), b.Name())
	})
	return entries, fileError(dir, err)
}

// compareUnits orders two names, which may not be UTF-8, by UTF-16 unit.
func compareUnits(a, b string) int {
	return cmp.Or(wtf8.Compare(wtf8.FromUTF8(a), wtf8.FromUTF8(b)), strings.Compare(a, b))
}

// orCurrentDir gives "." for the empty path, whose meaning is left open.
func (e *env) orCurrentDir(dir string) string {
	if dir == "" {
		e.Scheduler.Unspecified()
	}
	return cmp.Or(dir, ".")
}

// lstat is os.Lstat, or os.Stat for a host that has no symbolic links.
func (e *env) lstat(name string) (fs.FileInfo, error) {
	if files, ok := e.host.Files.(interface {
		Lstat(string) (fs.FileInfo, error)
	}); ok {
		return files.Lstat(e.locate(name))
	}
	return e.host.Files.Stat(e.locate(name))
}

// listDirectory makes FILES or FILE_NAMES.
func listDirectory(withDir bool) func(*env, string) (Value, error) {
	return func(e *env, dir string) (Value, error) {
		entries, err := e.readDir(e.orCurrentDir(dir), strings.Compare)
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

// tree makes TREE or FILE_TREE. It follows no symbolic link, so it always ends.
// Given anything but a directory, it lists just that path.
func tree(withDirectories bool) func(*env, string) (Value, error) {
	var walk func(e *env, dir string, yield Yield) error
	walk = func(e *env, dir string, yield Yield) error {
		entries, err := e.readDir(dir, compareUnits)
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
		root := within(e.orCurrentDir(dir), "")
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
