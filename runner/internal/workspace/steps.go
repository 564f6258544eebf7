package workspace

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// RunSteps runs commands one after another in one shell, and returns a record for each.
func (s Shell) RunSteps(ctx context.Context, d *CaseDir, commands []string) ([]Record, error) {
	marker := rand.Text()
	// A shell that traps SIGTERM would otherwise go on with the next command.
	forbidMore := func() { _ = os.WriteFile(d.file(relay.StopFile), nil, 0o666) }
	whole, err := s.run(ctx, d, joinSteps(commands, marker), process.Options{StepMarker: marker, BeforeStop: forbidMore})
	if err != nil {
		return nil, err
	}
	return splitSteps(whole, len(commands), marker), nil
}

// joinSteps returns a script that runs commands. After each, it prints marker and
// the exit status, and starts a new step in the call log. The marker goes to
// descriptor 61, a copy of stdout that a command's `exec >file` leaves alone.
func joinSteps(commands []string, marker string) string {
	var script strings.Builder
	fmt.Fprintf(&script, `exec 61>&1; xa_conform_step() { local status=$?; builtin echo >>%s; builtin echo %s$status >&61; [[ ! -e %s ]] || builtin echo stop; }; `,
		inCaseDir(relay.LogFile), marker, inCaseDir(relay.StopFile))
	for _, command := range commands {
		script.WriteString(command + "\n" + endOfStep(command) + "\n")
	}
	// Only background jobs may add to the last command's output, and not an EXIT trap.
	script.WriteString("exec >/dev/null 2>&1")
	return script.String()
}

// endOfStep returns the line that follows command, and calls xa_conform_step.
//
// The next command must see the $?, $_ and PIPESTATUS that this one left, and
// any ordinary command would overwrite them. So the call is a substitution in
// the word of a case statement, which only sets $? to 0. If $? was not 0, a
// pipeline of subshells that exit with the values in PIPESTATUS restores it. If
// that pipeline succeeds, the original one was negated, and so is its repetition.
func endOfStep(command string) string {
	const maxPipeline = 16
	var branches string
	var exits []string
	for i := range min(strings.Count(command, "|")+1, maxPipeline) {
		exits = append(exits, fmt.Sprintf(`(builtin exit "${PIPESTATUS[%d]}")`, i))
		pattern := fmt.Sprintf("*:%d", len(exits))
		if i == 0 {
			pattern = "*" // the last branch
		}
		branches = fmt.Sprintf("%s) %s && ! %[2]s;; ", pattern, strings.Join(exits, "|")) + branches
	}
	return `{ case $?:${#PIPESTATUS[@]}$(xa_conform_step) in *stop) builtin exit;; 0:*) ;; ` + branches + `esac; } 2>/dev/null`
}

// splitSteps divides the record of a script from joinSteps among its commands.
func splitSteps(whole Record, count int, marker string) []Record {
	steps := make([]Record, count)
	rest, last := whole.Output, 0 // last is the index of the last command that began
	for i := range steps {
		output, after, hasEnded := strings.Cut(rest, marker)
		steps[i].Output, steps[i].Missing, last = output, whole.Missing, i
		if !hasEnded {
			steps[i].Ending, rest = whole.Ending, ""
			break
		}
		status, next, _ := strings.Cut(after, "\n")
		steps[i].Status, _ = strconv.Atoi(status)
		rest = next
	}
	steps[last].Output += rest // from background jobs
	if whole.Kind != process.Exited {
		steps[last].Kind = whole.Kind
	}
	for _, call := range whole.Calls {
		step := &steps[min(call.Step, last)]
		step.Calls = append(step.Calls, call)
	}
	for i := range steps {
		if whole.Kind == process.LogCorrupted {
			steps[i].Kind = whole.Kind // a crash in any step may have been lost
		} else if i > last {
			steps[i].Kind = process.NotReached
		}
	}
	// A command that needs an absent program is skipped. So are those after it, which may depend on it.
	if i := slices.IndexFunc(whole.Calls, func(call relay.Call) bool { return call.Kind == process.Absent }); i >= 0 {
		absent := whole.Calls[i]
		for later := absent.Step + 1; later < count; later++ {
			steps[later] = notRun(absent.Name, absent.Ending, "")
		}
	}
	return steps
}
