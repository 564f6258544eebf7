package runner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/workspace"
)

// A Session calls an implementation's programs as examples do, but leaves the
// judging to its caller. It is safe for concurrent use.
type Session struct {
	runner    Runner
	impl      Implementation
	workspace *workspace.Workspace
}

// An Ending is what [Session.Call] reports of a call.
type Ending struct {
	Output   string // stdout and stderr together
	Status   int
	Abnormal string // if not empty, why the call fails whatever it printed, such as a crash or a time-out
	TimedOut bool   // Abnormal is the time-out
}

// Open starts a session, which must be closed.
func (r Runner) Open(impl Implementation) (*Session, error) {
	w, err := workspace.Open(workspace.Config{
		Programs: impl.Programs, Arguments: impl.Arguments, WorkerNames: impl.workerNames(), Env: r.Env, Files: r.Files,
	})
	if err != nil {
		return nil, err
	}
	return &Session{r, impl, w}, nil
}

// Call runs the program that argv[0] names, in a new directory. A timeout of 0 means the Runner's.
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
	end := Ending{Output: record.Output, Status: record.Status, Abnormal: s.runner.abnormality(record, x), TimedOut: record.Kind == process.TimedOut}
	return end, cmp.Or(err, ctx.Err())
}

// Jobs returns how many calls the session's Runner would make at a time.
func (s *Session) Jobs() int {
	jobs := runtime.GOMAXPROCS(0) + 1
	if s.impl.Worker != "" {
		jobs *= 2 // a worker's calls are so short that harness and worker often wait for each other
	}
	return cmp.Or(s.runner.Jobs, jobs)
}

// Close ends the processes that the calls have left running, and removes their files.
func (s *Session) Close() error { return s.workspace.Close() }
