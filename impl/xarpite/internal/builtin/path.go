package builtin

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// This file has the functions on paths as text. They do not reach the file system.

func isAbsolute(name string) bool { return path.IsAbs(name) || filepath.IsAbs(name) }

func resolve(e *env, args []Value) (Value, error) {
	paths, err := e.texts(args)
	if err != nil {
		return null, err
	}
	return value.Text(resolvePath(paths[0], paths[1])), nil
}

func resolvePath(dir, file string) string {
	if isAbsolute(file) {
		return path.Clean(file)
	}
	return path.Clean(path.Join(dir, file))
}

// within is path.Join that keeps .., whose meaning depends on links.
func within(dir, name string) string {
	parts := append(strings.Split(dir, "/"), name)
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" || part == "." })
	joined := strings.Join(parts, "/")
	if path.IsAbs(dir) {
		return "/" + joined
	}
	return cmp.Or(joined, ".")
}
