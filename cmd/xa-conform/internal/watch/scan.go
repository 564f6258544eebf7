package watch

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
)

// A snapshot holds the state of each watched file, by absolute path.
type snapshot map[string]fileState

type fileState struct {
	target string // the path with symbolic links resolved
	info   fs.FileInfo
}

func (s snapshot) equal(other snapshot) bool { return maps.EqualFunc(s, other, fileState.equal) }

// equal also compares the files' identity, because a reproducible build may replace
// a file with one of the same size and time.
func (f fileState) equal(other fileState) bool {
	a, b := f.info, other.info
	return f.target == other.target && os.SameFile(a, b) &&
		a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

// scan takes a snapshot. It also subscribes to events in each directory that contains
// a watched file, or in which one could be created.
func (w *Watcher) scan() (snapshot, error) {
	s := scanner{Watcher: w, files: snapshot{}}
	for _, root := range w.roots {
		s.root = root
		s.visited = map[string]bool{}
		absolute, err := filepath.Abs(root.Path)
		if err != nil {
			return nil, err
		}
		s.subscribeToParent(absolute)
		s.visit(absolute, true)
	}
	return s.files, s.err
}

// A scanner holds the state of one scan.
type scanner struct {
	*Watcher
	files   snapshot
	root    Root            // the root that is being scanned
	visited map[string]bool // the directories of root that have been scanned
	err     error
}

// visit adds path to the snapshot. For a directory, it adds the contents recursively.
func (s *scanner) visit(path string, isRoot bool) {
	info, err := os.Stat(path)
	if err != nil {
		s.subscribeToMissingTarget(path)
		return
	}
	if !isRoot && !s.root.Includes(path, info.IsDir()) {
		return
	}
	target, _ := filepath.EvalSymlinks(path)
	if !info.IsDir() {
		s.subscribeToParent(target)
		s.files[path] = fileState{target: target, info: info}
		return
	}
	if s.visited[target] { // A symbolic link led to this directory again.
		return
	}
	s.visited[target] = true
	s.subscribe(target)
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		s.visit(filepath.Join(path, entry.Name()), false)
	}
}

// subscribeToMissingTarget subscribes to the directory in which the target of a dangling
// symbolic link would be created. It does nothing if path is not a link.
func (s *scanner) subscribeToMissingTarget(path string) {
	const maxLinks = 40 // ends a cycle of links
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		s.subscribeToParent(target)
		path = target
	}
}

// subscribeToParent subscribes to the nearest existing parent directory of path, so
// that there is an event when path is created or replaced.
func (s *scanner) subscribeToParent(path string) {
	for path != filepath.Dir(path) {
		path = filepath.Dir(path)
		if _, err := os.Stat(path); err == nil {
			s.subscribe(path)
			return
		}
	}
}

// subscribe asks for the events in dir. It ignores a directory that has just been
// removed or that cannot be read.
func (s *scanner) subscribe(dir string) {
	if err := s.events.Add(dir); err != nil && !os.IsNotExist(err) && !os.IsPermission(err) {
		s.err = &fs.PathError{Op: "watch", Path: dir, Err: err}
	}
}
