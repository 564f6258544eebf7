package runner

import (
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"github.com/xa-conform/xa-conform/spec"
)

// DefaultTimeout is how long an example may take if neither its page nor the Runner sets a timeout.
const DefaultTimeout = 10 * time.Second

// A Runner runs examples. The zero Runner is ready for use.
type Runner struct {
	Jobs    int           // how many examples run in parallel; 0 means the default of [Session.Jobs]
	Timeout time.Duration // 0 means DefaultTimeout
	Env     []string      // NAME=value, added to the examples' minimal environment
	Files   string        // if not empty, a directory whose contents are copied into each example's directory
	Strict  bool          // compare output byte for byte, and require exit status 0 unless the example sets status=N
	NoDedup bool          // run every example, even if an identical one has run
	Keep    bool          // keep the directory of each failed example; Detail.Kept gives its path

	// Progress, if not nil, is called after each command finishes. Identical
	// examples count once. It is never called concurrently.
	Progress func(done, total int)
	// Stop, if not nil, is called with the result of each example that has run.
	// After it returns true, no more examples start. It is never called concurrently.
	Stop func(Result) bool

	// ForceUpdate lets Update write the output of a command that failed.
	ForceUpdate bool
	// UpdateDiff, if not nil, makes Update a dry run. Update then writes a diff
	// to UpdateDiff, and does not change the pages.
	UpdateDiff io.Writer
}

func (r Runner) timeoutOf(x execution) time.Duration {
	return cmp.Or(x.timeout, r.Timeout, DefaultTimeout)
}

// Run runs examples, starting them in order. If ctx is cancelled or Stop returns
// true, Run returns the results so far and counts the rest as unfinished. An error
// means that the harness itself failed. A failed example is not an error.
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

// executeAll runs tasks and sets their outcomes. Up to s.Jobs() batches run in parallel.
func (s *Session) executeAll(ctx context.Context, tasks []*task) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		mu            sync.Mutex
		started, done int
		stopped       bool
		firstErr      error
	)
	batches := batchesOf(tasks)
	nextBatch := func() batch {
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
			firstErr = cmp.Or(firstErr, err)
			cancel()
		}
		for _, t := range b {
			if t.outcome == nil { // the batch was cancelled, or could not run
				return
			}
			done++
			if s.runner.Progress != nil {
				s.runner.Progress(done, len(tasks))
			}
			for _, e := range t.examples {
				if !stopped && s.runner.Stop != nil {
					stopped = s.runner.Stop(s.runner.result(e, t.outcome))
				}
			}
		}
	}
	var running sync.WaitGroup
	for range min(s.Jobs(), len(batches)) {
		running.Go(func() {
			for b := nextBatch(); b != nil; b = nextBatch() {
				finish(b, s.runBatch(ctx, b))
			}
		})
	}
	running.Wait()
	return firstErr
}

func (r Runner) result(e *spec.Example, o *outcome) Result {
	result := Result{
		ID: e.ID, File: e.File, Line: e.Line, Language: e.Language, Section: e.Section,
		Status: o.status, Digest: e.Digest(), example: e, outcome: o,
	}
	if o.status != Pass {
		result.Detail = &Detail{Reason: o.reason, Command: e.Command, Rule: e.Rule, Match: e.Match, Kept: o.kept}
		result.Expected, result.Actual = excerpts(r.normalize(e.Expected), o.output)
	}
	return result
}
