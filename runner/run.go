// Package runner runs examples against an implementation, each as a testscript
// case in a directory of its own, and keeps baselines of known failures.
//
// Examples are shell commands and run with the caller's rights. To watch them,
// the package starts copies of the program that imports it, which it takes
// over before main.
package runner

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"time"

	"github.com/xa-conform/xa-conform/spec"
)

// DefaultTimeout is how long an example may take unless something says otherwise.
const DefaultTimeout = 10 * time.Second

// A Runner runs examples. The zero Runner is ready for use.
type Runner struct {
	Jobs    int           // examples at a time; 0 means one more than there are processors, and twice that with a Worker
	Timeout time.Duration // 0 means DefaultTimeout
	Env     []string      // NAME=value, added to the examples' scrubbed environment
	Files   string        // if not empty, a folder whose contents are copied into each example's directory
	Strict  bool          // compare bytes, and want exit status 0
	NoDedup bool          // run identical examples once each, not once in all
	Keep    bool          // leave the directory of an example that fails, and say where in its Detail

	// Progress, if not nil, is told how many executions have finished. Calls do not overlap.
	Progress func(done, total int)
	// Stop, if not nil, is shown each result as it comes. Once it returns true,
	// no more examples are started. Calls do not overlap.
	Stop func(Result) bool

	noteMissing bool // see workspace.Shell
}

// An execution is all that decides an example's result, apart from the run's settings.
type execution struct {
	command, expected, pattern string
	timeout                    time.Duration
	wantsStatus                bool
	status                     int
	oneShell                   bool
	before                     string // the commands before it in its shell, each followed by a NUL
}

func executionOf(e *spec.Example) execution {
	x := execution{command: e.Command, expected: e.Expected, pattern: e.Pattern, timeout: e.Timeout, oneShell: e.OneShell}
	if e.Status != nil {
		x.wantsStatus, x.status = true, *e.Status
	}
	if len(e.Before) > 0 {
		x.before = strings.Join(e.Before, "\x00") + "\x00"
	}
	return x
}

// steps returns the commands of its shell, up to its own.
func (x execution) steps() []string { return strings.Split(x.before+x.command, "\x00") }

// A task is an execution and the examples that share it.
type task struct {
	execution
	examples []*spec.Example
	outcome  *outcome // nil if the run ended first
}

// A job is one task, or those of one fence that share a shell, in order.
type job []*task

type fence struct {
	file string
	line int
}

func fenceOf(e *spec.Example) fence { return fence{e.File, e.Fence} }

func jobsOf(tasks []*task) (jobs []job) {
	shells := map[fence]int{}
	for _, t := range tasks {
		shell := fenceOf(t.examples[0])
		if i, isOpen := shells[shell]; isOpen && t.oneShell {
			jobs[i] = append(jobs[i], t)
			continue
		}
		if t.oneShell {
			shells[shell] = len(jobs)
		}
		jobs = append(jobs, job{t})
	}
	return jobs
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
	run.Trouble = s.trouble(ctx, run)
	return run, nil
}

// plan returns what must be executed, and the task of each example.
func (r Runner) plan(examples []spec.Example) (tasks, taskOf []*task) {
	shared := map[execution]*task{}
	for i := range examples {
		e := &examples[i]
		if e.Malformed != "" {
			taskOf = append(taskOf, &task{outcome: &outcome{status: Fail, reason: e.Malformed}})
			continue
		}
		if e.Skip != "" {
			taskOf = append(taskOf, &task{outcome: &outcome{status: Skip, reason: e.Skip}})
			continue
		}
		x := executionOf(e)
		if shared[x] == nil || r.NoDedup {
			shared[x] = &task{execution: x}
			tasks = append(tasks, shared[x])
		}
		shared[x].examples = append(shared[x].examples, e)
		taskOf = append(taskOf, shared[x])
	}
	return tasks, taskOf
}

func (s *Session) executeAll(ctx context.Context, tasks []*task) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		mu            sync.Mutex
		started, done int
		stopped       bool
		failure       error
	)
	jobs := jobsOf(tasks)
	take := func() job {
		mu.Lock()
		defer mu.Unlock()
		if started == len(jobs) || stopped || ctx.Err() != nil {
			return nil
		}
		started++
		return jobs[started-1]
	}
	finish := func(j job, err error) {
		mu.Lock()
		defer mu.Unlock()
		if err != nil {
			failure = cmp.Or(failure, err)
			cancel()
		}
		for _, t := range j {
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
	var workers sync.WaitGroup
	for range min(s.Jobs(), len(jobs)) {
		workers.Go(func() {
			for j := take(); j != nil; j = take() {
				finish(j, s.runJob(ctx, j))
			}
		})
	}
	workers.Wait()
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
