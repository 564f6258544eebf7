package workspace

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/errand"
	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// A Shell is a way to run commands in bash.
type Shell struct {
	Timeout time.Duration // for each command
	// NoteMissing has bash tell us of a command that it does not find, even
	// where the command's errors go nowhere. It changes bash's own message.
	NoteMissing bool
}

// noteMissing is exported, so that a script which the example starts has it too.
const noteMissing = `BASH_FUNC_command_not_found_handle%%=() { echo "$1" >>"$` + relay.CaseVariable + `/../.missing"; echo "bash: $1: command not found" >&2; return 127; }`

// Run runs a script, in which the implementation's names lead to errands or to relays.
func (s Shell) Run(ctx context.Context, r *Room, script string) (Ending, error) {
	w := r.workspace
	prepared, fits := errand.Prepare(script, w.isPresent, w.env)
	if !fits || !w.takesErrands {
		return s.run(ctx, r, script, "", nil)
	}
	servant, err := newServant(r)
	if err != nil {
		return Ending{}, err
	}
	ending, err := s.run(ctx, r, prepared, "", servant)
	// Such a script leaves no more behind than its calls would as plain ones.
	r.isSpoilt = err != nil || ending.Stopped != "" || len(ending.Calls) > 0 || ending.Missing != ""
	ending.Calls = append(servant.finish(), ending.Calls...)
	return ending, err
}

// run takes a lap for a script of several steps, and a servant for one with errands.
func (s Shell) run(ctx context.Context, r *Room, script, lap string, servant *servant) (Ending, error) {
	w := r.workspace
	r.isSpoilt = true
	err := r.linkRelays()
	if len(script) > maxArgument {
		err = errors.Join(err, os.WriteFile(filepath.Join(r.folder, ".script"), []byte(script), 0o600))
		script = `. "$` + relay.CaseVariable + `/../.script"`
	}
	if err != nil {
		return Ending{}, err
	}
	env := r.environment(r.bin() + string(os.PathListSeparator) + w.path)
	if s.NoteMissing {
		env = append(env, noteMissing)
	}
	limits := process.Limits{Timeout: s.Timeout, Lap: lap, Lingering: func() bool { return relay.AnyRunning(r.folder) }}
	cmd := &exec.Cmd{Path: w.bash, Args: []string{"bash", "-c", script}, Dir: r.dir, Env: env, Stdin: w.null}
	if servant != nil {
		cmd.ExtraFiles, limits.Dismiss = servant.shellEnds, servant.dismiss
	}
	end, err := process.Supervise(ctx, limits, func(output *os.File) (process.Job, error) {
		cmd.Stdout, cmd.Stderr = output, output
		return w.guard.Start(cmd, r.mark())
	})
	if err != nil {
		return Ending{}, err
	}
	ending := Ending{Ending: end}
	ending.Calls, err = relay.ReadLog(r.folder)
	if err != nil && ending.Stopped == "" {
		ending.Stopped = "it spoilt the record of its calls"
	}
	if s.NoteMissing {
		missing, _ := os.ReadFile(filepath.Join(r.folder, ".missing")) // absent if nothing is
		ending.Missing, _, _ = strings.Cut(string(missing), "\n")
	}
	return ending, nil
}

// endOfStep writes a mark and the status to the output, and an empty line to the
// log of calls. It leaves $? as it was, and shows in no trace.
const (
	defineEndOfStep = `exec 61>&1; xa_conform_step() { local status=$?; builtin printf '%s%%d\n' $status >&61; builtin echo >>"$` + relay.CaseVariable + `/../.calls"; return $status; }; `
	endOfStep       = "\n{ xa_conform_step && :; } 2>/dev/null\n"
)

// RunSteps runs commands one after another in one shell, and returns an ending for each.
func (s Shell) RunSteps(ctx context.Context, r *Room, commands []string) ([]Ending, error) {
	lap := rand.Text()
	whole, err := s.run(ctx, r, fmt.Sprintf(defineEndOfStep, lap)+strings.Join(commands, endOfStep)+endOfStep, lap, nil)
	if err != nil {
		return nil, err
	}
	endings := make([]Ending, len(commands))
	rest, last := whole.Output, len(commands)-1
	for i := range endings {
		output, after, ended := strings.Cut(rest, lap)
		endings[i].Output, endings[i].Missing = output, whole.Missing
		if !ended {
			endings[i].Exit, endings[i].Stopped, last = whole.Exit, whole.Stopped, i
			break
		}
		status, next, _ := strings.Cut(after, "\n")
		endings[i].Status, _ = strconv.Atoi(status)
		rest = next
	}
	for i := last + 1; i < len(endings); i++ {
		endings[i].Stopped = "did not run: an earlier example of its fence ended the shell"
	}
	for _, call := range whole.Calls {
		step := &endings[min(call.Step, last)]
		step.Calls = append(step.Calls, call)
	}
	return endings, nil
}
