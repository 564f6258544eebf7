package process

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// A Guard is a process that tidies up after this one if this one cannot, as
// when it is killed. It is a copy of this program, which init takes over.
type Guard struct {
	cmd    *exec.Cmd
	orders io.WriteCloser
}

const guardArgument = "xa-conform:guard"

func init() {
	if len(os.Args) == 4 && os.Args[1] == guardArgument {
		guard(os.Args[2], os.Args[3])
		syscall.Exit(0)
	}
}

// NewGuard guards a folder, and the processes that have mark in their environment.
func NewGuard(dir, mark string) (*Guard, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	g := &Guard{cmd: exec.Command(self, guardArgument, dir, mark)}
	g.cmd.SysProcAttr = ownSession()
	if g.orders, err = g.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	return g, g.cmd.Start()
}

// Start starts cmd in a session of its own, without a terminal. The job's mark
// is in cmd's environment.
func (g *Guard) Start(cmd *exec.Cmd, mark string) (Job, error) {
	cmd.SysProcAttr = ownSession()
	if err := cmd.Start(); err != nil {
		return Job{}, err
	}
	leader := cmd.Process.Pid
	fmt.Fprintln(g.orders, leader, true)
	wait := func() (Exit, bool) {
		_ = cmd.Wait() // the state says it all
		fmt.Fprintln(g.orders, leader, false)
		return ExitOf(cmd.ProcessState), false
	}
	return Job{Tree{leader, mark}, wait}, nil
}

// Close tidies up now.
func (g *Guard) Close() error {
	g.orders.Close()
	return g.cmd.Wait()
}

// guard follows which sessions are running until its input ends, which it does
// however the other side ends.
func guard(dir, mark string) {
	running := map[int]bool{}
	orders := bufio.NewReader(os.Stdin)
	for {
		var leader int
		var started bool
		if _, err := fmt.Fscanln(orders, &leader, &started); err != nil {
			break
		}
		if started {
			running[leader] = true
		} else {
			delete(running, leader)
		}
	}
	strays := Tree{Mark: mark}
	if len(running) > 0 {
		trees := []Tree{strays}
		for leader := range running {
			trees = append(trees, Tree{Leader: leader})
		}
		terminate(trees)
	}
	strays.KillStrays()
	RemoveTree(dir)
}

// RemoveTree removes a folder, also where a process has made it unreadable.
func RemoveTree(dir string) {
	if os.Remove(dir) == nil || os.RemoveAll(dir) == nil {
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
