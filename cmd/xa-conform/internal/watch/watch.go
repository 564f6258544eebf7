// Package watch waits for files to change.
//
// File system events are not interpreted. An event only triggers a scan (scan.go),
// which takes a snapshot of the files. [Watcher.Wait] returns when the snapshot has
// changed and then stays the same for a short time. So it does not matter whether
// an editor writes in place or renames, or whether a build first removes a directory.
package watch

import (
	"context"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// settleTime is how long files must stay unchanged before Wait returns.
	settleTime = 300 * time.Millisecond
	// scanDelay is the time from an event to the scan, so that a burst of events causes one scan.
	scanDelay = settleTime / 10
)

// A Root is a file or a directory to watch. It need not exist yet.
type Root struct {
	Path string
	// Includes reports whether to watch an absolute path inside Path.
	// It may be nil if Path is a file.
	Includes func(path string, isDir bool) bool
}

// A Watcher watches some roots.
type Watcher struct {
	roots  []Root
	events *fsnotify.Watcher
	known  snapshot // the files when Wait last returned, or when New was called
}

// New starts watching. The caller must close the Watcher.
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

// Wait blocks until the files have changed and then stayed unchanged for settleTime.
// It also sees changes that were made after the previous call returned.
func (w *Watcher) Wait(ctx context.Context) error {
	var scanTimer <-chan time.Time // nil if no scan is scheduled
	previous := w.known
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-w.events.Events:
		case <-w.events.Errors: // Events may have been lost, so scan as after an event.
		case <-scanTimer:
			current, err := w.scan()
			switch {
			case err != nil:
				return err
			case current.equal(w.known): // Nothing has changed. Wait for the next event.
				scanTimer = nil
				previous = current
				continue
			case current.equal(previous): // The files have stopped changing.
				w.known = current
				return nil
			}
			// The files may still be changing. Scan again later.
			scanTimer = time.After(settleTime)
			previous = current
		}
		if scanTimer == nil {
			scanTimer = time.After(scanDelay)
		}
	}
}
