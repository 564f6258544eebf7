package spec

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A walker lists the pages in folders. Unlike filepath.WalkDir it follows symbolic
// links, and so takes care to visit nothing twice.
type walker struct {
	extensions []string
	seen       map[string]bool
	files      []string
	unreadable map[string]error // why some of files cannot be read
	errs       []error          // about folders, and paths that the user named
}

// visit adds the pages at or below path. A file that the user has named is a page,
// whatever its extension.
func (w *walker) visit(path string, named bool) {
	isPage := named || slices.Contains(w.extensions, strings.ToLower(filepath.Ext(path)))
	info, err := os.Stat(path)
	if err != nil {
		mayBeFolder := filepath.Ext(path) == "" || errors.Is(err, fs.ErrPermission)
		if isPage && !named {
			w.addUnreadable(path, err)
		} else if named || mayBeFolder {
			w.errs = append(w.errs, fileError(path, err))
		}
		return
	}
	if !info.IsDir() && !isPage || !w.firstVisit(path) {
		return
	}
	switch {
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
		w.addUnreadable(path, errors.New("not a regular file"))
	default:
		w.files = append(w.files, path)
	}
}

func (w *walker) addUnreadable(path string, err error) {
	w.files = append(w.files, path)
	w.unreadable[path] = err
}

// read returns the content of one of the files.
func (w *walker) read(path string) ([]byte, error) {
	if err := w.unreadable[path]; err != nil {
		return nil, err
	}
	return readFile(path)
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
