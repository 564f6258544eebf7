package runner

import (
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"github.com/xa-conform/xa-conform/spec"
)

// DefaultTimeout is how long an example may take if neither its page nor the Runner sets a time-out.
const DefaultTimeout = 10 * time.Second

// A Runner runs examples. The zero Runner is ready for use.
type Runner struct {
	Jobs    int           // examples at a time; 0 means one more than there are processors, and twice that with a Worker
	Timeout time.Duration // 0 means DefaultTimeout
	Env     []string      // NAME=value, added to the examples' minimal environment
	Files   string        // if not empty, a folder whose contents are copied into each example's directory
	Strict  bool          // compare bytes, and want exit status 0
	NoDedup bool          // run every example, even if an identical one has run
	Keep    bool          // leave the directory of an example that fails, and say where in its Detail

	// Progress, if not nil, is told how many executions have finished. Calls do not overlap.
	Progress func(done, total int)
	// Stop, if not nil, is shown each result as it comes. Once it returns true,
	// no more examples are started. Calls do not overlap.
	Stop func(Result) bool

	// ForceUpdate lets Update record the output of a command that failed.
	ForceUpdate bool
	// UpdateDiff, if not nil, makes Update a dry run: it writes a diff of its changes here, and no page.
	UpdateDiff io.Writer

	reportMissing bool // see workspace.Shell
}

func (r Runner) timeoutOf(x execution) time.Duration {
	return cmp.Or(x.timeout, r.Timeout, DefaultTimeout)
}

// Run runs examples, starting them in order. If ctx is cancelled or Stop says
// so, it returns the results so far and counts the rest as unfinished. An error
// means that no run could be made.
func (r Runner) Run(ctx context.Context, impl Implementation, examples []spec.Example) (Run, error) {
	session, err := r.Open(impl)
	if err != nil {
		return Run{}, err
	}
	run, err := session.run(ctx, examples)
	if err := cmp.Or(err, session.Close()); err != nil {
		return Run{}, err
	}
	return run, nil
}

func (s *Session) run(ctx context.Context, examples []spec.Example) (Run, error) {
	tasks, taskOf := s.runner.plan(examples)
	if err := s.executeAll(ctx, tasks); err != nil {
		return Run{}, err
	}
	run := Run{Implementation: s.impl.Name, Programs: s.impl.commands(), Results: []Result{}}
	for i, t := range taskOf {
		if t.outcome == nil {
			run.Unfinished++
		} else {
			run.Results = append(run.Results, s.runner.result(&examples[i], t.outcome))
		}
	}
	for _, t := range tasks {
		if t.outcome != nil {
			run.Executed++
		}
	}
	run.Totals = Tally(run.Results)
	run.Trouble = s.diagnoseStartup(ctx, run)
	return run, nil
}

// executeAll runs tasks, Jobs batches at a time, and sets their outcomes.
func (s *Session) executeAll(ctx context.Context, tasks []*task) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		mu            sync.Mutex
		started, done int
		stopped       bool
		failure       error
	)
	batches := batchesOf(tasks)
	take := func() batch {
		mu.Lock()
		defer mu.Unlock()
		if started == len(batches) || stopped || ctx.Err() != nil {
			return nil
		}
		started++
		return batches[started-1]
	}
	finish := func(b batch, err error) {
		mu.Lock()
		defer mu.Unlock()
		if err != nil {
			failure = cmp.Or(failure, err)
			cancel()
		}
		for _, t := range b {
			if t.outcome == nil {
				return
			}
			done++
			if s.runner.Progress != nil {
				s.runner.Progress(done, len(tasks))
			}
			for _, e := range t.examples {
				stopped = stopped || s.runner.Stop != nil && s.runner.Stop(s.runner.result(e, t.outcome))
			}
		}
	}
	var running sync.WaitGroup
	for range min(s.Jobs(), len(batches)) {
		running.Go(func() {
			for b := take(); b != nil; b = take() {
				finish(b, s.runBatch(ctx, b))
			}
		})
	}
	running.Wait()
	return failure
}

func (r Runner) result(e *spec.Example, o *outcome) Result {
	result := Result{
		ID: e.ID, File: e.File, Line: e.Line, Language: e.Language, Section: e.Section,
		Status: o.status, Digest: e.Digest(), example: e, outcome: o,
	}
	if o.status != Pass {
		result.Detail = &Detail{Reason: o.reason, Command: e.Command, Rule: e.Rule, Match: e.Match, Kept: o.kept}
		result.Expected, result.Actual = excerpts(r.comparable(e.Expected), o.output)
	}
	return result
}
