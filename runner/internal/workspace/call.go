package workspace

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/runner/internal/worker"
)

// An Ending is how a command ended, and how each call within it did.
type Ending struct {
	process.Ending
	Calls   []relay.Call
	Missing string // a command that the shell did not find, if it was asked to tell
}

// maxArgument is safely below the 128 KiB that Linux refuses.
const maxArgument = 100 << 10

// Call starts one of the implementation's programs directly.
func (r *Room) Call(ctx context.Context, argv []string, timeout time.Duration) (Ending, error) {
	name := argv[0]
	if !r.workspace.isPresent(name) {
		return unstarted(relay.Call{Name: name, Fate: relay.Absent, Exit: process.Exit{Status: 127}}, ""), nil
	}
	var release func(healthy bool)
	end, err := process.Supervise(ctx, process.Limits{Timeout: timeout}, func(output *os.File) (job process.Job, err error) {
		job, release, err = r.start(argv, [3]*os.File{r.workspace.null, output, output})
		return job, err
	})
	if err == nil {
		release(end.Stopped == "")
	}
	if isProgramsFault(err) {
		return unstarted(relay.Call{Name: name, Fate: relay.Unstarted, Exit: process.Exit{Status: 126}}, err.Error()+"\n"), nil
	}
	return Ending{Ending: end, Calls: []relay.Call{{Name: name, Fate: relay.Ended, Exit: end.Exit}}}, err
}

// start begins a call with the given standard files, on a worker if there is
// one. Once the job is over, release says whether that worker may take another.
func (r *Room) start(argv []string, files [3]*os.File) (job process.Job, release func(healthy bool), err error) {
	w, name := r.workspace, argv[0]
	env := r.environment(w.path)
	isHuge := slices.ContainsFunc(argv, func(word string) bool { return len(word) > maxArgument })
	if w.served[name] && !isHuge { // the system's limits are not a worker's
		return w.workers.Start(worker.Request{Argv: argv, Env: env, Dir: r.dir, Files: files}, r.mark())
	}
	line := w.commands[name].With(r.dir, argv[1:])
	cmd := &exec.Cmd{Path: line[0], Args: line, Dir: r.dir, Env: env, Stdin: files[0], Stdout: files[1], Stderr: files[2]}
	job, err = w.guard.Start(cmd, r.mark())
	return job, func(bool) {}, err
}

func unstarted(call relay.Call, output string) Ending {
	return Ending{Ending: process.Ending{Exit: call.Exit, Output: output}, Calls: []relay.Call{call}}
}

// isProgramsFault tells a program that cannot be started from a machine that can start none.
func isProgramsFault(err error) bool {
	failed, ok := errors.AsType[*fs.PathError](err)
	return ok && failed.Op == "fork/exec" && !slices.Contains([]error{syscall.EAGAIN, syscall.ENOMEM, syscall.EMFILE}, failed.Err)
}
