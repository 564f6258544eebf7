package runner

import (
	"fmt"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/spec"
)

// An execution is everything about an example that decides its result.
// Examples with equal executions need to run only once.
type execution struct {
	command, expected, pattern string
	timeout                    time.Duration
	wantsStatus                bool // the example has the option status=N
	wantedStatus               int  // that N
	oneShell                   bool

	// before has the earlier commands of the shared shell, each followed by a NUL.
	// It is not a slice, because an execution is used as a map key.
	before string
}

func executionOf(e *spec.Example) execution {
	x := execution{command: e.Command, expected: e.Expected, pattern: e.Pattern, timeout: e.Timeout, oneShell: e.OneShell}
	if e.Status != nil {
		x.wantsStatus, x.wantedStatus = true, *e.Status
	}
	if len(e.Before) > 0 {
		x.before = strings.Join(e.Before, "\x00") + "\x00"
	}
	return x
}

// steps returns the earlier commands of the shared shell, followed by x.command.
func (x execution) steps() []string { return strings.Split(x.before+x.command, "\x00") }

// A task is an execution, the examples that share it, and its outcome.
type task struct {
	execution
	examples []*spec.Example
	outcome  *outcome // nil until it has run
}

// A batch is the tasks that run in one directory: one task, or those of a one-shell fence.
type batch []*task

// A fence identifies a fenced code block.
type fence struct {
	file string
	line int
}

func fenceOf(e *spec.Example) fence { return fence{e.File, e.Fence} }

// plan returns the tasks to run, and the task of each example. A skipped or
// malformed example gets a task whose outcome is already set. That task is not in toRun.
func (r Runner) plan(examples []spec.Example) (toRun, taskOf []*task) {
	byExecution := map[execution]*task{}
	firstNotRun := map[fence]int{} // for each fence, the line of its first example that does not run
	for i := range examples {
		e := &examples[i]
		line, fenceOmitsExample := firstNotRun[fenceOf(e)]
		var preset *outcome
		switch {
		case e.Malformed != "":
			preset = &outcome{status: Fail, reason: e.Malformed}
		case e.Skip != "":
			preset = &outcome{status: Skip, reason: e.Skip}
		case e.OneShell && fenceOmitsExample && line < e.Line:
			preset = &outcome{status: Skip, reason: fmt.Sprintf("it shares a shell with line %d, which did not run", line)}
		}
		if preset != nil {
			if !fenceOmitsExample {
				firstNotRun[fenceOf(e)] = e.Line
			}
			taskOf = append(taskOf, &task{outcome: preset})
			continue
		}
		x := executionOf(e)
		if byExecution[x] == nil || r.NoDedup {
			byExecution[x] = &task{execution: x}
			toRun = append(toRun, byExecution[x])
		}
		byExecution[x].examples = append(byExecution[x].examples, e)
		taskOf = append(taskOf, byExecution[x])
	}
	return toRun, taskOf
}

// batchesOf puts the tasks of each one-shell fence in one batch, and every other task in its own.
func batchesOf(tasks []*task) (batches []batch) {
	indexOf := map[fence]int{}
	for _, t := range tasks {
		shell := fenceOf(t.examples[0])
		if i, exists := indexOf[shell]; exists && t.oneShell {
			batches[i] = append(batches[i], t)
			continue
		}
		if t.oneShell {
			indexOf[shell] = len(batches)
		}
		batches = append(batches, batch{t})
	}
	return batches
}
