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
	if slices.ContainsFunc(paths, hasWindowsSyntax) {
		e.Scheduler.Unspecified()
	}
	return value.Text(resolvePath(e.toFileUTF8(paths[0]), e.toFileUTF8(paths[1]))), nil
}

// hasWindowsSyntax reports whether a path has a backslash or starts with a drive
// letter. Their meaning is left open; here they are ordinary characters.
func hasWindowsSyntax(name string) bool {
	drive, _, hasColon := strings.Cut(strings.ToUpper(name), ":")
	return strings.Contains(name, `\`) || hasColon && len(drive) == 1 && 'A' <= drive[0] && drive[0] <= 'Z'
}

func resolvePath(dir, file string) string {
	if isAbsolute(file) {
		return path.Clean(file)
	}
	return path.Clean(path.Join(dir, file))
}

// within is path.Join, except that it keeps "..", whose meaning depends on symbolic links.
func within(dir, name string) string {
	parts := append(strings.Split(dir, "/"), name)
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" || part == "." })
	joined := strings.Join(parts, "/")
	if path.IsAbs(dir) {
		return "/" + joined
	}
	return cmp.Or(joined, ".")
}
