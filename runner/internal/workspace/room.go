package workspace

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"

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
	script            *os.File               // Script, kept open
	unpacked          []txtar.File           // by testscript, for the last case
	asMade            map[string]fs.FileInfo // home and dir
	hasRelays         bool
	isSpoilt          bool // by a shell, which may have left a process or a record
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
	r.asMade = map[string]fs.FileInfo{}
	err := errors.Join(os.Mkdir(r.folder, 0o777), r.makeEmpty(r.home), r.makeEmpty(r.dir))
	if err == nil && w.files != "" {
		r.isSpoilt = true
		err = os.CopyFS(r.dir, os.DirFS(w.files))
	}
	return r, err
}

// makeEmpty dates a new directory back, so that even a coarse clock shows any change to it.
func (r *Room) makeEmpty(dir string) (err error) {
	if err := errors.Join(os.Mkdir(dir, 0o777), os.Chtimes(dir, time.Time{}, time.Now().Add(-time.Minute))); err != nil {
		return err
	}
	r.asMade[dir], err = os.Lstat(dir)
	return err
}

// WriteScript replaces the case, and removes the files that the last one unpacked.
// No file is emptied to be filled again, since ext4 then writes it to the disk at once.
func (r *Room) WriteScript(archive *txtar.Archive) (err error) {
	for _, file := range r.unpacked {
		os.Remove(filepath.Join(r.folder, file.Name)) // if it stays, it is only slower
	}
	r.unpacked = archive.Files
	if r.script == nil {
		if r.script, err = os.OpenFile(r.Script, os.O_WRONLY|os.O_CREATE, 0o600); err != nil {
			return err
		}
	}
	script := txtar.Format(archive)
	_, err = r.script.WriteAt(script, 0)
	return errors.Join(err, r.script.Truncate(int64(len(script))))
}

// Leave uses the room again if nothing has touched it, since making and removing
// files is most of what a small example costs.
func (r *Room) Leave() {
	if r.isSpoilt || !r.isUntouched(r.home) || !r.isUntouched(r.dir) {
		r.script.Close()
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
	r.script.Close()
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

func (r *Room) isUntouched(dir string) bool {
	then := r.asMade[dir]
	now, err := os.Lstat(dir)
	return err == nil && os.SameFile(then, now) && now.Mode() == then.Mode() && now.ModTime().Equal(then.ModTime())
}

// linkRelays gives the room the folder of relays, and an empty log for them.
func (r *Room) linkRelays() error {
	if r.hasRelays {
		return nil
	}
	r.hasRelays = true
	return errors.Join(os.Symlink(r.workspace.bin(), r.bin()), os.WriteFile(relay.LogIn(r.folder), nil, 0o666))
}

func (r *Room) bin() string { return filepath.Join(r.folder, "bin") }

// mark is in the environment of each process of the room.
func (r *Room) mark() string { return relay.CaseVariable + "=" + r.home + "\x00" }

func (r *Room) environment(path string) []string {
	own := []string{"HOME=" + r.home, "TMPDIR=" + r.home, "PWD=" + r.dir, "PATH=" + path}
	return append(append(own, r.workspace.env...), relay.CaseVariable+"="+r.home)
}
