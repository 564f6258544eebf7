// Package runner runs examples against an implementation, each as a testscript
// case in a directory of its own, and keeps baselines of known failures.
//
// Examples are shell commands and run with the caller's rights.
package runner

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/xa-conform/xa-conform/spec"
)

// DefaultTimeout is how long an example may take unless something says otherwise.
const DefaultTimeout = 10 * time.Second

// A Runner runs examples. The zero Runner is ready for use.
type Runner struct {
	Jobs    int           // examples at a time; 0 means one more than there are processors, as examples also wait
	Timeout time.Duration // 0 means DefaultTimeout
	Env     []string      // NAME=value, added to the examples' scrubbed environment
	Strict  bool          // compare bytes, and want exit status 0
	NoDedup bool          // run identical examples once each, not once in all

	// Progress, if not nil, is told how many executions have finished. Calls do not overlap.
	Progress func(done, total int)
}

// An execution is all that decides an example's result, apart from the run's settings.
type execution struct {
	command, expected, pattern string
	timeout                    time.Duration
}

func executionOf(e *spec.Example) execution {
	return execution{e.Command, e.Expected, e.Pattern, e.Timeout}
}

// Run runs examples. If ctx is cancelled, it returns the results so far and
// counts the rest as unfinished. An error means that no run could be made.
func (r Runner) Run(ctx context.Context, impl Implementation, examples []spec.Example) (Run, error) {
	var executions []execution
	indices, shared := make([]int, len(examples)), map[execution]int{}
	for i := range examples {
		if examples[i].Skip != "" {
			continue
		}
		x := executionOf(&examples[i])
		index, seen := shared[x]
		if !seen || r.NoDedup {
			index, executions = len(executions), append(executions, x)
		}
		indices[i], shared[x] = index, index
	}
	outcomes, err := r.executeAll(ctx, impl, executions)
	if err != nil {
		return Run{}, err
	}
	run := Run{Implementation: impl.Name, Results: []Result{}}
	for i := range examples {
		e := &examples[i]
		o := &outcome{status: Skip, reason: e.Skip}
		if e.Skip == "" {
			o = outcomes[indices[i]]
		}
		if o == nil {
			run.Unfinished++
		} else {
			run.Results = append(run.Results, r.result(e, o))
		}
	}
	for _, o := range outcomes {
		if o != nil {
			run.Executed++
		}
	}
	run.Totals = Tally(run.Results)
	return run, nil
}

// executeAll leaves nil the outcomes that a cancellation cut short.
func (r Runner) executeAll(ctx context.Context, impl Implementation, executions []execution) ([]*outcome, error) {
	ws, err := newWorkspace(impl, r.Env)
	if err != nil {
		return nil, err
	}
	defer ws.close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		outcomes = make([]*outcome, len(executions))
		next     atomic.Int64
		workers  sync.WaitGroup
		mu       sync.Mutex
		done     int
		failure  error
	)
	for range min(cmp.Or(r.Jobs, runtime.GOMAXPROCS(0)+1), len(executions)) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(executions) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				o, err := r.runCase(ctx, ws, executions[i])
				mu.Lock()
				if outcomes[i], done = o, done+1; err != nil {
					failure = cmp.Or(failure, err)
					cancel()
				} else if r.Progress != nil {
					r.Progress(done, len(executions))
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	return outcomes, cmp.Or(failure, ws.checkLinks())
}

func (r Runner) result(e *spec.Example, o *outcome) Result {
	result := Result{ID: e.ID, File: e.File, Line: e.Line, Language: e.Language, Section: e.Section, Status: o.status, example: e, outcome: o}
	if o.status != Pass {
		result.Detail = &Detail{Reason: o.reason, Command: e.Command, Rule: e.Rule, Match: e.Match}
		result.Expected, result.Actual = excerpts(r.comparable(e.Expected), o.output)
	}
	return result
}
