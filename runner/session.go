package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/workspace"
)

// A Session calls an implementation's programs in the same environment as an
// example, but does not compare their output. It is safe for concurrent use.
type Session struct {
	runner    Runner
	impl      Implementation
	workspace *workspace.Workspace
}

// An Ending is the result of [Session.Call].
type Ending struct {
	Output   string // stdout and stderr together
	Status   int    // the exit status
	Abnormal string // describes a crash, a timeout or another abnormal end; "" after a normal exit
	TimedOut bool   // the call timed out; Abnormal is then set too
}

// Open starts a session, which must be closed.
func (r Runner) Open(impl Implementation) (*Session, error) {
	// Xarpite's commands get a bare name, such as "xa", as argv[0], as they do in a shell.
	// Any other program gets a path, which Python and gcc, for example, need to find their files.
	byName, err := r.open(impl, "xa", "flc", "xarpite")
	if err != nil {
		return nil, err
	}
	isStartedByName := byName.workspace.HasBareName("xa") && !impl.workerNames()["xa"]
	if !isStartedByName || !byName.probeFails("xa") {
		return byName, nil
	}
	// xa fails with a bare name, so it may need its path too. Use the path only if that helps.
	byPath, err := r.open(impl)
	if err != nil {
		return nil, errors.Join(err, byName.Close())
	}
	chosen, other := byPath, byName
	if byPath.probeFails("xa") {
		chosen, other = byName, byPath
	}
	_ = other.Close() // it ran no example, so no result depends on it
	return chosen, nil
}

// open starts a session. A compiled program whose name is in bareNames gets that name,
// and not its path, as argv[0].
func (r Runner) open(impl Implementation, bareNames ...string) (*Session, error) {
	w, err := workspace.Open(workspace.Config{
		Programs: impl.Programs, Arguments: impl.Arguments, WorkerNames: impl.workerNames(), BareNames: bareNames,
		Env: r.Env, Files: r.Files,
	})
	if err != nil {
		return nil, err
	}
	return &Session{r, impl, w}, nil
}

// probeFails reports whether a program exits with an error when it is called with its
// arguments from Implementation.Probes. It is false if there are none, or if the call times out.
func (s *Session) probeFails(name string) bool {
	const timeout = 3 * time.Second // short, because Open cannot be cancelled
	arguments, hasProbe := s.impl.Probes[name]
	if !hasProbe {
		return false
	}
	end, err := s.Call(context.Background(), append([]string{name}, arguments...), timeout)
	return err == nil && !end.TimedOut && end.Status != 0
}

// Call runs the program named argv[0] in a new directory. If timeout is 0, Runner.Timeout applies.
func (s *Session) Call(ctx context.Context, argv []string, timeout time.Duration) (Ending, error) {
	if len(argv) == 0 || s.impl.Programs[argv[0]] == "" {
		return Ending{}, fmt.Errorf("%s has no program for %q", s.impl.Name, argv[:min(1, len(argv))])
	}
	dir, err := s.workspace.NewCaseDir()
	if err != nil {
		return Ending{}, err
	}
	defer dir.Remove()
	x := execution{timeout: timeout}
	record, err := dir.Call(ctx, argv, s.runner.timeoutOf(x))
	end := Ending{
		Output:   record.Output,
		Status:   record.Status,
		Abnormal: s.runner.abnormalReason(record, x),
		TimedOut: record.Kind == process.TimedOut,
	}
	return end, cmp.Or(err, ctx.Err())
}

// Jobs returns how many calls should run in parallel. That is Runner.Jobs, if it
// is set. The default is GOMAXPROCS + 1, doubled if the implementation has a Worker.
func (s *Session) Jobs() int {
	jobs := runtime.GOMAXPROCS(0) + 1
	if s.impl.Worker != "" {
		jobs *= 2 // calls on a worker are short, so much of their time is spent waiting on the socket
	}
	return cmp.Or(s.runner.Jobs, jobs)
}

// Close ends the processes that the calls have left running, and removes their files.
func (s *Session) Close() error { return s.workspace.Close() }
