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
	w, name := r.workspace, argv[0]
	if len(w.commands[name]) == 0 {
		return unstarted(relay.Call{Name: name, Fate: relay.Absent, Exit: process.Exit{Status: 127}}, ""), nil
	}
	line, env := w.commands[name].With(r.dir, argv[1:]), r.environment(w.path)
	isHuge := slices.ContainsFunc(argv, func(word string) bool { return len(word) > maxArgument })
	var release func(healthy bool)
	end, err := process.Supervise(ctx, process.Limits{Timeout: timeout}, func(output *os.File) (job process.Job, err error) {
		if w.served[name] && !isHuge { // the system's limits are not a worker's
			job, release, err = w.workers.Start(worker.Request{Argv: argv, Env: env, Dir: r.dir}, r.mark(), output)
			return job, err
		}
		return w.guard.Start(&exec.Cmd{Path: line[0], Args: line, Dir: r.dir, Env: env, Stdout: output, Stderr: output}, r.mark())
	})
	if release != nil {
		release(end.Stopped == "")
	}
	if isProgramsFault(err) {
		return unstarted(relay.Call{Name: name, Fate: relay.Unstarted, Exit: process.Exit{Status: 126}}, err.Error()+"\n"), nil
	}
	return Ending{Ending: end, Calls: []relay.Call{{Name: name, Fate: relay.Ended, Exit: end.Exit}}}, err
}

func unstarted(call relay.Call, output string) Ending {
	return Ending{Ending: process.Ending{Exit: call.Exit, Output: output}, Calls: []relay.Call{call}}
}

// isProgramsFault tells a program that cannot be started from a machine that can start none.
func isProgramsFault(err error) bool {
	failed, ok := errors.AsType[*fs.PathError](err)
	return ok && failed.Op == "fork/exec" && !slices.Contains([]error{syscall.EAGAIN, syscall.ENOMEM, syscall.EMFILE}, failed.Err)
}
