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
	wantsStatus                bool
	status                     int
	oneShell                   bool
	before                     string // the earlier commands of its shared shell, each followed by a NUL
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

// steps returns the earlier commands of the shared shell, and then x's own.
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

// plan returns the tasks to run, and the task of each example. An example that
// must not run gets a task that has its outcome already, and is not in toRun.
func (r Runner) plan(examples []spec.Example) (toRun, taskOf []*task) {
	shared := map[execution]*task{}
	firstUnrun := map[fence]int{} // the line of the fence's first example that does not run
	for i := range examples {
		e := &examples[i]
		line, followsUnrun := firstUnrun[fenceOf(e)]
		var decided *outcome
		switch {
		case e.Malformed != "":
			decided = &outcome{status: Fail, reason: e.Malformed}
		case e.Skip != "":
			decided = &outcome{status: Skip, reason: e.Skip}
		case e.OneShell && followsUnrun && line < e.Line:
			decided = &outcome{status: Skip, reason: fmt.Sprintf("it shares a shell with line %d, which did not run", line)}
		}
		if decided != nil {
			if !followsUnrun {
				firstUnrun[fenceOf(e)] = e.Line
			}
			taskOf = append(taskOf, &task{outcome: decided})
			continue
		}
		x := executionOf(e)
		if shared[x] == nil || r.NoDedup {
			shared[x] = &task{execution: x}
			toRun = append(toRun, shared[x])
		}
		shared[x].examples = append(shared[x].examples, e)
		taskOf = append(taskOf, shared[x])
	}
	return toRun, taskOf
}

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
