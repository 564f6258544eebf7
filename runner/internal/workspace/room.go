package workspace

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// A Room is where one example runs.
type Room struct {
	// Script is the file for its testscript case. The rest is laid out as
	// testscript lays out the work directory for that file.
	Script string

	workspace         *Workspace
	folder, home, dir string
	unpacked          []txtar.File // by testscript, for the last case
	hadShell          bool
}

// Enter returns a room with an empty directory and home, which must be left or kept.
func (w *Workspace) Enter() (*Room, error) {
	w.mu.Lock()
	if n := len(w.idle); n > 0 {
		room := w.idle[n-1]
		w.idle = w.idle[:n-1]
		w.mu.Unlock()
		return room, nil
	}
	w.rooms++
	name := strconv.Itoa(w.rooms)
	w.mu.Unlock()

	folder := filepath.Join(w.root, "script-"+name)
	r := &Room{
		Script: filepath.Join(w.root, name+".txtar"), workspace: w,
		folder: folder, home: filepath.Join(folder, ".tmp"), dir: filepath.Join(folder, "work"),
	}
	return r, errors.Join(os.Mkdir(r.folder, 0o777), os.Mkdir(r.home, 0o777), os.Mkdir(r.dir, 0o777))
}

// WriteScript replaces the case, and removes the files that the last one unpacked.
// No file is emptied to be filled again, since ext4 then writes it to the disk at once.
func (r *Room) WriteScript(archive *txtar.Archive) error {
	for _, file := range r.unpacked {
		os.Remove(filepath.Join(r.folder, file.Name)) // if it stays, it is only slower
	}
	r.unpacked = archive.Files
	f, err := os.OpenFile(r.Script, os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	script := txtar.Format(archive)
	_, err = f.Write(script)
	return errors.Join(err, f.Truncate(int64(len(script))), f.Close())
}

// Leave uses the room again if nothing has touched it, since making and removing
// files is most of what a small example costs. A shell may have left a process.
func (r *Room) Leave() {
	if r.hadShell || !isUntouched(r.home) || !isUntouched(r.dir) {
		process.RemoveTree(r.folder)
		os.Remove(r.Script)
		return
	}
	w := r.workspace
	w.mu.Lock()
	defer w.mu.Unlock()
	w.idle = append(w.idle, r)
}

// Keep moves the room out of the workspace, and returns its directory's new place.
func (r *Room) Keep() (dir string, err error) {
	w := r.workspace
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.kept == "" {
		if w.kept, err = os.MkdirTemp(filepath.Dir(w.root), "xa-conform-kept-"); err != nil {
			return "", err
		}
	}
	os.Remove(r.bin()) // it would dangle
	folder := filepath.Join(w.kept, filepath.Base(r.folder))
	return filepath.Join(folder, filepath.Base(r.dir)), os.Rename(r.folder, folder)
}

// isUntouched reports whether dir is still an empty directory that we can use.
func isUntouched(dir string) bool {
	info, err := os.Lstat(dir)
	if err != nil || !info.IsDir() || info.Mode()&0o700 != 0o700 {
		return false
	}
	entries, err := os.ReadDir(dir)
	return err == nil && len(entries) == 0
}

func (r *Room) bin() string { return filepath.Join(r.folder, "bin") }

// mark is in the environment of each process of the room.
func (r *Room) mark() string { return relay.CaseVariable + "=" + r.home + "\x00" }

func (r *Room) environment(path string) []string {
	own := []string{"HOME=" + r.home, "TMPDIR=" + r.home, "PWD=" + r.dir, "PATH=" + path}
	return append(append(own, r.workspace.env...), relay.CaseVariable+"="+r.home)
}
