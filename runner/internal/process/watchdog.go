package process

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed watchdog.bash
var watchdogScript string

// A Watchdog starts the processes of a run, and afterwards removes them and the run's
// directory. If the harness is killed, a background bash script does this cleanup.
// A second copy of this program is not used for that, because it would run the init
// functions of the program that imports package runner.
type Watchdog struct {
	dir, tag string
	script   *exec.Cmd
	alive    io.Closer // the script's standard input: it closes when the harness dies, and the script then cleans up
	groups   *os.File  // read by the script: its settings, then a log of the process groups that start and end
}

// NewWatchdog returns a Watchdog for dir, and for the processes whose environment has an
// entry that starts with tag. The caller must call Close.
func NewWatchdog(bash, dir, tag string) (*Watchdog, error) {
	if dir == "" || tag == "" {
		return nil, errors.New("a watchdog needs a folder and a tag")
	}
	name := filepath.Join(dir, "groups")
	groups, writeErr := os.OpenFile(name, os.O_WRONLY|os.O_APPEND|os.O_CREATE|os.O_EXCL, 0o600)
	reader, readErr := os.Open(name)
	os.Remove(name) // so that no example can write to it
	_, settingsErr := fmt.Fprintf(groups, "%s\x00%s\x00%t\x00", dir, tag, hasOwnProc())

	script := exec.Command(bash, "-c", watchdogScript, "xa-conform-watchdog")
	script.Env = []string{"PATH=" + os.Getenv("PATH")}
	script.ExtraFiles = []*os.File{reader}
	script.SysProcAttr = newSession()
	alive, pipeErr := script.StdinPipe()
	err := cmp.Or(writeErr, readErr, settingsErr, pipeErr)
	if err == nil {
		err = script.Start()
	}
	reader.Close()
	if err != nil {
		groups.Close()
		return nil, err
	}
	return &Watchdog{dir: dir, tag: tag, alive: alive, groups: groups, script: script}, nil
}

// Start starts cmd in a new session, which has no terminal.
func (w *Watchdog) Start(cmd *exec.Cmd) (*Process, error) {
	cmd.SysProcAttr = newSession()
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p := &Process{cmd: cmd, exited: make(chan struct{}), watchdog: w}
	fmt.Fprintln(w.groups, "started", p.pid())
	go func() {
		awaitExit(cmd.Process.Pid)
		close(p.exited)
	}()
	return p, nil
}

func (w *Watchdog) forget(p *Process) { fmt.Fprintln(w.groups, "ended", p.pid()) }

// Close kills the tagged processes and removes the directory. Every Process must have been reaped.
func (w *Watchdog) Close() {
	descendants{tag: w.tag}.kill()
	RemoveTree(w.dir)
	_ = w.script.Process.Kill() // it has nothing left to do
	_ = w.script.Wait()
	w.groups.Close()
}

// RemoveTree removes a directory, even if an example has made parts of it unreadable.
func RemoveTree(dir string) {
	if os.RemoveAll(dir) == nil {
		return
	}
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	_ = os.RemoveAll(dir)
}
