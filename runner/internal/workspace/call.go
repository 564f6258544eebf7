package workspace

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// A Record is what the harness observed while one command ran.
type Record struct {
	Output string // stdout and stderr together
	process.Ending
	Calls []relay.Call // the calls of the implementation's programs
}

// maxArgument is safely below the 128 KiB that Linux allows for one argument.
const maxArgument = 100 << 10

// Call starts one of the implementation's programs without a shell.
func (d *CaseDir) Call(ctx context.Context, argv []string, timeout time.Duration) (Record, error) {
	name := argv[0]
	if d.workspace.commands[name].Path == "" {
		return notRun(name, process.Ending{Kind: process.Absent, Status: process.StatusNotFound}, ""), nil
	}
	start := func(output *os.File) (process.Job, error) { return d.start(argv, output) }
	output, end, err := process.Supervise(ctx, process.Options{Timeout: timeout, Tag: d.tag()}, start)
	if isNotExecutable(err) {
		return notRun(name, process.Ending{Kind: process.NotStarted, Status: process.StatusCannotRun}, err.Error()+"\n"), nil
	}
	record := Record{Output: output, Ending: end}
	if _, err := os.Lstat(d.file(relay.LogFile)); err == nil { // the program called a relay, as when xa runs xa
		record = d.record(output, end)
	}
	record.Calls = append([]relay.Call{{Name: name, Ending: end}}, record.Calls...)
	return record, err
}

func notRun(name string, end process.Ending, output string) Record {
	return Record{Output: output, Ending: end, Calls: []relay.Call{{Name: name, Ending: end}}}
}

// start begins a plain call, on a worker if there is one.
func (d *CaseDir) start(argv []string, output *os.File) (process.Job, error) {
	w, name := d.workspace, argv[0]
	command := w.commands[name]
	relays := w.bin()
	if command.IsLauncher {
		relays = ""
	}
	env := d.environment(relays)
	// The OS rejects some arguments that a worker would accept. Use a real process for those, to get the same result.
	osMayReject := func(word string) bool { return len(word) > maxArgument || strings.Contains(word, "\x00") }
	if w.config.WorkerNames[name] && !slices.ContainsFunc(argv, osMayReject) {
		return w.workers.Start(argv, env, d.work, output)
	}
	return d.startProcess(command.Path, command.ArgvIn(d.work, argv[1:]), env, output)
}

func (d *CaseDir) startProcess(path string, argv, env []string, output io.Writer) (process.Job, error) {
	started, err := d.workspace.watchdog.Start(&exec.Cmd{Path: path, Args: argv, Dir: d.work, Env: env, Stdout: output, Stderr: output})
	return process.Job{Process: started}, err
}

// record makes a Record from a command's output and ending, and the calls in the log.
func (d *CaseDir) record(output string, end process.Ending) Record {
	calls, err := relay.ReadLog(d.Root)
	if err != nil && end.Kind == process.Exited {
		end.Kind = process.LogCorrupted
	}
	for i, call := range calls {
		// A relay logs these statuses both if exec fails and if the program exits with them.
		mayNotHaveStarted := call.Status == process.StatusCannotRun || call.Status == process.StatusNotFound
		if call.Kind == process.Exited && mayNotHaveStarted && !d.canStart(call.Name) {
			calls[i].Kind = process.NotStarted
		}
	}
	return Record{Output: output, Ending: end, Calls: calls}
}

// canStart reports whether the OS can execute a program. It starts the program, and kills it immediately.
func (d *CaseDir) canStart(name string) bool {
	command := d.workspace.commands[name]
	job, err := d.startProcess(command.Path, []string{name}, d.environment(""), nil)
	if err == nil {
		job.Reap()
	}
	return !isNotExecutable(err)
}

// isNotExecutable reports whether err means that this program cannot be started.
// It is false if the machine only ran out of processes, memory or file descriptors.
func isNotExecutable(err error) bool {
	failed, ok := errors.AsType[*fs.PathError](err)
	return ok && failed.Op == "fork/exec" && !slices.Contains([]error{syscall.EAGAIN, syscall.ENOMEM, syscall.EMFILE}, failed.Err)
}
