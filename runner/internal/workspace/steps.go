package workspace

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// RunSteps runs commands one after another in one shell, and returns a record for each.
func (s Shell) RunSteps(ctx context.Context, d *CaseDir, commands []string) ([]Record, error) {
	marker := rand.Text()
	whole, err := s.run(ctx, d, joinSteps(commands, marker), marker)
	if err != nil {
		return nil, err
	}
	return splitSteps(whole, len(commands), marker), nil
}

// joinSteps returns a script that runs commands. After each command, xa_conform_step
//
//   - adds an empty line to the call log,
//   - writes marker and the exit status to descriptor 61, and
//   - prints "stop" if relay.StopFile exists. The line from endOfStep captures that word and exits.
//
// Descriptor 61 (any unused number works) is a copy of the script's stdout, so a
// command's `exec >file` does not affect it.
func joinSteps(commands []string, marker string) string {
	var script strings.Builder
	fmt.Fprintf(&script, `exec 61>&1; xa_conform_step() { local status=$?; `+
		`builtin echo >>%s; builtin echo %s$status >&61; [[ ! -e %s ]] || builtin echo stop; }; `,
		inCaseDir(relay.LogFile), marker, inCaseDir(relay.StopFile))
	for _, command := range commands {
		script.WriteString(command + "\n" + endOfStep(command) + "\n")
	}
	// Discard the output of an EXIT trap, and the trace that set -x prints for this line.
	// Both would count as output of the last command.
	script.WriteString("{ builtin set +x; } 2>/dev/null; exec >/dev/null 2>&1")
	return script.String()
}

// endOfStep returns the line that calls xa_conform_step after command.
//
// The next command must see the $?, $_ and PIPESTATUS of this command, but an ordinary
// call would overwrite all three. So the call is a command substitution in the word of
// a case statement, which changes only $?, to 0. If $? was not 0, a branch restores it:
//
//	*:2) P && ! P;;
//
// Here 2 is the length of PIPESTATUS. P is a pipeline of that many subshells, each of
// which exits with one element of PIPESTATUS. Usually P fails as the command did, which
// restores $?. After a negated command such as `! true`, P succeeds, and `! P` restores $?.
func endOfStep(command string) string {
	const maxPipeline = 16
	var branches string
	var exits []string
	for i := range min(strings.Count(command, "|")+1, maxPipeline) { // a branch for each length that a pipeline in command can have
		exits = append(exits, fmt.Sprintf(`(builtin exit "${PIPESTATUS[%d]}")`, i))
		pattern := fmt.Sprintf("*:%d", len(exits))
		if i == 0 {
			pattern = "*" // the default branch, which comes last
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
		steps[i].Output, last = output, i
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
	// A command that needs an absent program is skipped. Skip the later commands too, because they may depend on it.
	if i := slices.IndexFunc(whole.Calls, func(call relay.Call) bool { return call.Kind == process.Absent }); i >= 0 {
		absent := whole.Calls[i]
		for later := absent.Step + 1; later < count; later++ {
			steps[later] = notRun(absent.Name, absent.Ending, "")
		}
	}
	return steps
}
