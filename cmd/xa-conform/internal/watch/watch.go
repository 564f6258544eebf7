// Package watch waits for files to change.
//
// A file system event only triggers a scan. A change is reported when the files
// differ from the last report and have stopped changing. So it does not matter
// whether an editor writes in place or renames, or whether a build
// removes the whole folder first.
package watch

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settleTime is how long files must stay as they are to count as written.
const settleTime = 300 * time.Millisecond

// A Root is a file or a folder to watch. It need not exist yet.
type Root struct {
	Path string
	// Includes selects, by absolute path, what is watched inside a folder.
	Includes func(path string, isFolder bool) bool
}

// A Watcher watches some roots.
type Watcher struct {
	roots  []Root
	events *fsnotify.Watcher
	known  state
}

type state map[string]fileState

type fileState struct {
	target   string // after links
	size     int64
	mode     fs.FileMode
	modified time.Time
}

// New starts watching. It must be closed.
func New(roots []Root) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{roots: roots, events: events}
	if w.known, err = w.scan(); err != nil {
		events.Close()
		return nil, err
	}
	return w, nil
}

// Close stops watching.
func (w *Watcher) Close() error { return w.events.Close() }

// Wait returns once the files are not as they were at the last return.
func (w *Watcher) Wait(ctx context.Context) error {
	var due <-chan time.Time
	last := w.known
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-w.events.Events:
		case <-w.events.Errors: // events were lost, so scan
		case <-due:
			now, err := w.scan()
			switch {
			case err != nil:
				return err
			case maps.Equal(now, w.known):
				due, last = nil, now
				continue
			case maps.Equal(now, last):
				w.known = now
				return nil
			}
			due, last = time.After(settleTime), now
		}
		if due == nil {
			due = time.After(settleTime / 10)
		}
	}
}

// scan returns the state of the files, and subscribes to each folder that has or could get one.
func (w *Watcher) scan() (state, error) {
	s := scanner{Watcher: w, files: state{}}
	for _, root := range w.roots {
		s.root, s.folders = root, map[string]bool{}
		absolute, err := filepath.Abs(root.Path)
		if err != nil {
			return nil, err
		}
		s.watchAbove(absolute)
		s.visit(absolute, true)
	}
	return s.files, s.err
}

type scanner struct {
	*Watcher
	files   state
	root    Root            // being scanned
	folders map[string]bool // of that root, already visited
	err     error
}

func (s *scanner) visit(path string, isRoot bool) {
	info, err := os.Stat(path)
	if err != nil || !isRoot && !s.root.Includes(path, info.IsDir()) {
		return
	}
	target, _ := filepath.EvalSymlinks(path)
	if !info.IsDir() {
		s.watchAbove(target)
		s.files[path] = fileState{target, info.Size(), info.Mode(), info.ModTime()}
		return
	}
	if s.folders[target] { // reached again through a link
		return
	}
	s.folders[target] = true
	s.watch(target)
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		s.visit(filepath.Join(path, entry.Name()), false)
	}
}

// watchAbove watches the nearest folder above path that exists.
func (s *scanner) watchAbove(path string) {
	for folder := filepath.Dir(path); folder != path; path, folder = folder, filepath.Dir(folder) {
		if _, err := os.Stat(folder); err == nil {
			s.watch(folder)
			return
		}
	}
}

func (s *scanner) watch(folder string) {
	if err := s.events.Add(folder); err != nil && !os.IsNotExist(err) && !os.IsPermission(err) {
		s.err = &fs.PathError{Op: "watch", Path: folder, Err: err}
	}
}
