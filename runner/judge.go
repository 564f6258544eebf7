package runner

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/runner/internal/workspace"
	"github.com/xa-conform/xa-conform/spec"
)

// An outcome is the verdict on one execution.
type outcome struct {
	status Status
	reason string
	output string // as compared; empty for a pass
	// mismatch says that only the output is wrong, so updating the page would make the example pass.
	mismatch bool

	// These are for Update and diagnoseStartup; see workspace.Record.
	exitStatus int
	calls      []relay.Call
	missing    string

	kept string // the example's directory, if Runner.Keep left it
}

// comparable returns output as it is compared.
func (r Runner) comparable(output string) string {
	if r.Strict {
		return output
	}
	return spec.Normalize(output)
}

// lacksProgram ends the reason for skipping an example whose program is absent.
// Stored reports have nothing else to tell such skips by, so it must not change.
const lacksProgram = "which this implementation lacks (see --alias)"

// judgeEnding judges how a command ended. It does not compare the output, so a
// Pass from it means only that the output decides.
func (r Runner) judgeEnding(record workspace.Record, x execution) outcome {
	status := record.Status
	o := outcome{status: Fail, output: r.comparable(record.Output), exitStatus: status, calls: record.Calls, missing: record.Missing}
	abnormal := r.abnormality(record, x)
	absent := slices.IndexFunc(record.Calls, func(call relay.Call) bool { return call.Kind == process.Absent })
	switch {
	case abnormal != "":
		o.reason = abnormal
		o.output = strings.Clone(o.output[:min(len(o.output), maxExcerpt+1)]) // so that up to 16 MiB can be freed
	case absent >= 0:
		o.status, o.reason, o.output = Skip, fmt.Sprintf("needs %s, %s", record.Calls[absent].Name, lacksProgram), ""
	case x.wantsStatus && status == x.status:
		o.status = Pass
	case status == process.StatusCannotRun:
		o.reason = "exit status 126: a command could not be run"
	case status == process.StatusNotFound:
		o.reason = "exit status 127: a command was not found" + aliasHint(record)
	case x.wantsStatus:
		o.reason = fmt.Sprintf("exit status %d, not %d", status, x.status)
	case status != 0 && r.Strict:
		o.reason = fmt.Sprintf("exit status %d", status)
	case status != 0 && o.output == "":
		o.reason = fmt.Sprintf("exit status %d with no output", status)
	default:
		o.status = Pass
	}
	return o
}

// abnormality says why a command fails whatever it printed, or returns "".
func (r Runner) abnormality(record workspace.Record, x execution) string {
	switch record.Kind {
	case process.TimedOut:
		return fmt.Sprintf("timed out after %v", r.timeoutOf(x))
	case process.TooMuchOutput:
		return fmt.Sprintf("printed more than the limit of %d MiB", process.MaxOutput>>20)
	case process.Canceled:
		return "interrupted"
	case process.NotReached:
		return "did not run: an earlier example of its fence ended the shell"
	case process.LogCorrupted:
		return "the example corrupted the call log"
	}
	for _, call := range record.Calls {
		if call.Kind == process.NotStarted {
			return call.Name + " could not be started"
		}
		if crashed(call.Ending, x) {
			return call.Name + " was " + describeCrash(call.Ending)
		}
	}
	if crashed(record.Ending, x) && !signalSentByExample(record, x) {
		return describeCrash(record.Ending)
	}
	return ""
}

// crashed reports whether a process died of a signal, other than by exiting with a status that the page asks for.
func crashed(end process.Ending, x execution) bool {
	isWanted := x.wantsStatus && end.Status == x.status && end.Signal == 0
	return end.Kind == process.Exited && end.FatalSignal() != 0 && !isWanted
}

// signalSentByExample reports whether the example itself caused the signal in
// its shell's ending, as `xa & kill $!; wait $!` does. No call has crashed.
func signalSentByExample(record workspace.Record, x execution) bool {
	signal := record.FatalSignal()
	for _, call := range record.Calls {
		if call.Kind == process.Signalled && call.FatalSignal() == signal {
			return true
		}
	}
	if record.Signal != 0 || process.IsFault(signal) {
		return false
	}
	// The log cannot tell if what was killed is not a call, or if the relay itself was killed.
	kills := spec.Example{Command: x.command}.Invocations("kill", "pkill", "killall", "timeout")
	return signal == syscall.SIGPIPE || len(kills) > 0
}

func describeCrash(end process.Ending) string {
	text := fmt.Sprintf("killed by signal %d (%v)", end.FatalSignal(), end.FatalSignal())
	if end.Signal == 0 {
		text += fmt.Sprintf(", by its status %d", end.Status)
	}
	return text
}

var notFound = regexp.MustCompile(`(?m)^(?:bash|environment): (?:line \d+: )?(\S+): command not found$`)

// aliasHint suggests --alias if the example's shell did not find a command.
func aliasHint(record workspace.Record) string {
	launcherFailed := slices.ContainsFunc(record.Calls, func(call relay.Call) bool { return call.Status == process.StatusNotFound })
	name := notFound.FindStringSubmatch(record.Output[:min(len(record.Output), maxExcerpt)])
	if name == nil || launcherFailed {
		return ""
	}
	return fmt.Sprintf("; --alias %s=PROGRAM supplies %[1]s", name[1])
}

// describeMismatch returns the reason for a failure in which only the output is wrong.
func (r Runner) describeMismatch(record workspace.Record, x execution) string {
	output, reason := r.comparable(record.Output), "output differs"
	switch line := strings.Count(sharedLines(output, r.comparable(x.expected)), "\n") + 1; {
	case !utf8.ValidString(output):
		reason += ", and is not UTF-8"
	case x.pattern != "":
		reason = "output does not match the pattern"
	case line > 1:
		reason += fmt.Sprintf(" from its line %d", line)
	}
	if record.Status != 0 {
		reason += fmt.Sprintf(" (exit status %d)", record.Status)
	}
	return reason + aliasHint(record)
}
