package spec

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A walker lists pages. It follows links, and visits nothing twice.
type walker struct {
	extensions []string
	seen       map[string]bool
	files      []string
	errs       []error
}

func (w *walker) visit(path string, named bool) {
	isPage := named || slices.Contains(w.extensions, strings.ToLower(filepath.Ext(path)))
	info, err := os.Stat(path)
	switch {
	case err != nil && (isPage || filepath.Ext(path) == "" || errors.Is(err, fs.ErrPermission)): // it may be a folder
		w.errs = append(w.errs, fileError(path, err))
	case err != nil, !info.IsDir() && !isPage, !w.firstVisit(path):
	case info.IsDir():
		entries, err := os.ReadDir(path)
		if err != nil {
			w.errs = append(w.errs, fileError(path, err))
		}
		for _, entry := range entries {
			if name := entry.Name(); name != ".git" && name != "node_modules" {
				w.visit(filepath.Join(path, name), false)
			}
		}
	case !named && !info.Mode().IsRegular():
		w.errs = append(w.errs, fileError(path, errors.New("not a regular file")))
	default:
		w.files = append(w.files, path)
	}
}

func (w *walker) firstVisit(path string) bool {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	first := !w.seen[path]
	w.seen[path] = true
	return first
}
