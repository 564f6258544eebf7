package runner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/workspace"
)

// A Session calls an implementation's programs as examples do, but leaves the
// judging to its caller. It is safe for concurrent use.
type Session struct {
	runner    Runner
	impl      Implementation
	workspace *workspace.Workspace
}

// An Ending is how a call ended.
type Ending struct {
	Output   string // stdout and stderr together
	Status   int
	Abnormal string // why it fails whatever it printed, if it does: a crash, a time-out
}

// Open starts a session, which must be closed.
func (r Runner) Open(impl Implementation) (*Session, error) {
	w, err := workspace.Open(workspace.Config{Programs: impl.Programs, Arguments: impl.Arguments, Worker: impl.Worker, Env: r.Env, Files: r.Files})
	if err != nil {
		return nil, err
	}
	return &Session{r, impl, w}, nil
}

// Call runs the program that argv[0] names. A timeout of 0 is the Runner's.
func (s *Session) Call(ctx context.Context, argv []string, timeout time.Duration) (Ending, error) {
	if len(argv) == 0 || s.impl.Programs[argv[0]] == "" {
		return Ending{}, fmt.Errorf("%s has no program for %q", s.impl.Name, argv[:min(1, len(argv))])
	}
	room, err := s.workspace.Enter()
	if err != nil {
		return Ending{}, err
	}
	defer room.Leave()
	end, err := room.Call(ctx, argv, s.timeout(timeout))
	return Ending{end.Output, end.Status, abnormality(end, execution{})}, cmp.Or(err, ctx.Err())
}

// Jobs returns how many calls its Runner would make at a time.
func (s *Session) Jobs() int {
	jobs := runtime.GOMAXPROCS(0) + 1
	if s.impl.Worker != "" { // whose calls are so short that much of each is a wait for the other side
		jobs *= 2
	}
	return cmp.Or(s.runner.Jobs, jobs)
}

// Close ends what the calls have left running, and removes their files.
func (s *Session) Close() error { return s.workspace.Close() }

func (s *Session) timeout(own time.Duration) time.Duration {
	return cmp.Or(own, s.runner.Timeout, DefaultTimeout)
}
