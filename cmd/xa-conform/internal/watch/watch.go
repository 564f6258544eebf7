// Package watch waits for files to change.
//
// An event only makes it look: what counts is that the files differ from how
// they were, and have stopped changing. So it does not matter whether an editor
// writes in place or renames, or a build removes the whole folder first.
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

// quiet is how long files must stay as they are to count as written.
const quiet = 300 * time.Millisecond

// A Watcher watches files, and the files that it wants within folders.
type Watcher struct {
	paths  []string
	wants  func(path string, isFolder bool) bool
	events *fsnotify.Watcher
	known  state
}

type state map[string]stamp

type stamp struct {
	target   string // after links
	size     int64
	mode     fs.FileMode
	modified time.Time
}

// New starts watching. It must be closed.
func New(paths []string, wants func(path string, isFolder bool) bool) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{paths: paths, wants: wants, events: events}
	if w.known, err = w.look(); err != nil {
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
		case <-w.events.Errors: // events were lost, which is as good as one
		case <-due:
			now, err := w.look()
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
			due, last = time.After(quiet), now
		}
		if due == nil {
			due = time.After(quiet / 10)
		}
	}
}

// look stamps the files, and watches each folder that has or could get one.
func (w *Watcher) look() (state, error) {
	s := survey{Watcher: w, files: state{}, folders: map[string]bool{}}
	for _, path := range w.paths {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		s.watchAbove(absolute)
		s.visit(absolute, true)
	}
	return s.files, s.err
}

type survey struct {
	*Watcher
	files   state
	folders map[string]bool
	err     error
}

func (s *survey) visit(path string, isNamed bool) {
	info, err := os.Stat(path)
	if err != nil || !isNamed && !s.wants(path, info.IsDir()) {
		return
	}
	target, _ := filepath.EvalSymlinks(path)
	if !info.IsDir() {
		s.watchAbove(target)
		s.files[path] = stamp{target, info.Size(), info.Mode(), info.ModTime()}
		return
	}
	if s.folders[target] { // by a link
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
func (s *survey) watchAbove(path string) {
	for folder := filepath.Dir(path); folder != path; path, folder = folder, filepath.Dir(folder) {
		if _, err := os.Stat(folder); err == nil {
			s.watch(folder)
			return
		}
	}
}

func (s *survey) watch(folder string) {
	if err := s.events.Add(folder); err != nil && !os.IsNotExist(err) {
		s.err = &fs.PathError{Op: "watch", Path: folder, Err: err}
	}
}
