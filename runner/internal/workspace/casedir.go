package workspace

import (
	"os"
	"path/filepath"
	"strconv"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// A CaseDir is the directory of one example, or of the examples that share a
// shell. It is not reused. The package comment shows its layout.
type CaseDir struct {
	Root   string
	Script string // where the testscript case is to be written

	workspace  *Workspace
	home, work string
}

// NewCaseDir makes a CaseDir. The caller must call Remove or Keep.
func (w *Workspace) NewCaseDir() (*CaseDir, error) {
	w.mu.Lock()
	name := strconv.Itoa(len(w.entries)) // unique, because entries only grows
	w.entries[name] = true
	w.mu.Unlock()

	root := filepath.Join(w.root, name)
	unpacked := filepath.Join(root, "script-case") // testscript unpacks case.txtar into a directory with this name
	d := &CaseDir{
		Root: root, Script: filepath.Join(root, "case.txtar"), workspace: w,
		home: filepath.Join(unpacked, ".tmp"), work: filepath.Join(unpacked, "work"),
	}
	for _, dir := range []string{root, unpacked, d.home, d.work} {
		if err := os.Mkdir(dir, 0o777); err != nil {
			return nil, err
		}
	}
	if w.config.Files == "" {
		return d, nil
	}
	return d, os.CopyFS(d.work, os.DirFS(filepath.Join(w.root, filesDir)))
}

func (d *CaseDir) file(name string) string { return filepath.Join(d.Root, name) }

// Remove removes the example's files.
func (d *CaseDir) Remove() {
	process.RemoveTree(d.Root)
	d.workspace.removeForeignFiles()
}

// Keep moves the example's files out of the workspace, and returns where its working directory now is.
func (d *CaseDir) Keep() (work string, err error) {
	w := d.workspace
	defer w.removeForeignFiles()
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.kept == "" {
		if w.kept, err = os.MkdirTemp(filepath.Dir(w.root), "xa-conform-kept-"); err != nil {
			return "", err
		}
	}
	kept := filepath.Join(w.kept, filepath.Base(d.Root))
	err = os.Rename(filepath.Dir(d.work), kept)
	process.RemoveTree(d.Root)
	return filepath.Join(kept, filepath.Base(d.work)), err
}

// removeForeignFiles removes the files that examples have created in the shared directories.
func (w *Workspace) removeForeignFiles() {
	w.mu.Lock()
	defer w.mu.Unlock()
	removeOthers(w.root, func(name string) bool { return w.entries[name] })
	removeOthers(w.bin(), w.Has)
	removeOthers(filepath.Join(w.root, linksDir), w.Has)
}

func removeOthers(dir string, belongs func(name string) bool) {
	entries, _ := os.ReadDir(dir) // if it is gone, the next example fails to start
	for _, entry := range entries {
		if !belongs(entry.Name()) {
			process.RemoveTree(filepath.Join(dir, entry.Name()))
		}
	}
}

// tag returns the environment entry that only this example's processes have. In /proc, an entry ends with a NUL.
func (d *CaseDir) tag() string { return relay.DirVariable + "=" + d.Root + "\x00" }

// environment returns the example's environment. relays, if not empty, is a directory to put first on PATH.
func (d *CaseDir) environment(relays string) []string {
	path := d.workspace.path
	if relays != "" {
		path = relays + string(os.PathListSeparator) + path
	}
	env := []string{"HOME=" + d.home, "TMPDIR=" + d.home, "PWD=" + d.work, "PATH=" + path}
	env = append(env, d.workspace.env...)
	return append(env, relay.DirVariable+"="+d.Root)
}
