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

// A guard learns what it may kill and remove from its input and not from its
// arguments, so that a command line copied from ps does nothing.
func init() {
	if len(os.Args) == 2 && os.Args[1] == guardArgument {
		const pipeCapacity = 64 << 10 // so that each batch empties it
		guard(bufio.NewReaderSize(inBatches(os.Stdin), pipeCapacity))
		syscall.Exit(0)
	}
}

const chargeFormat = guardArgument + " %q %q\n"

// NewGuard guards a folder, and the processes that have mark in their environment.
func NewGuard(dir, mark string) (*Guard, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	g := &Guard{cmd: exec.Command(self, guardArgument)}
	g.cmd.SysProcAttr = ownSession()
	if g.orders, err = g.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := g.cmd.Start(); err != nil {
		return nil, err
	}
	_, err = fmt.Fprintf(g.orders, chargeFormat, dir, mark)
	return g, err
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
		awaitExit(leader)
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
func guard(orders *bufio.Reader) {
	var dir, mark string
	if _, err := fmt.Fscanf(orders, chargeFormat, &dir, &mark); err != nil {
		return
	}
	running := map[int]bool{}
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
