package runner

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"unicode/utf8"

	"mvdan.cc/sh/v3/syntax"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/runner/internal/workspace"
	"github.com/xa-conform/xa-conform/spec"
)

// An outcome is the verdict on one execution.
type outcome struct {
	status Status
	reason string
	output string // after Runner.normalize; empty for a pass
	// mismatch is true if only the output is wrong, so updating the page would make the example pass.
	mismatch bool

	// These are copied from workspace.Record, for Update and diagnoseStartup.
	exitStatus int
	calls      []relay.Call

	kept string // the example's directory, if Runner.Keep kept it
}

// normalize returns output in the form that is compared. In strict mode it is unchanged.
func (r Runner) normalize(output string) string {
	if r.Strict {
		return output
	}
	return spec.Normalize(output)
}

// lacksProgram is the end of the Reason of an example that is skipped because its
// program is absent. Do not change it: in a stored report, only this text
// identifies such a skip.
const lacksProgram = "which this implementation lacks (see --alias)"

// judgeEnding judges a command by how it ended: its exit status, and any crash or
// timeout. If the outcome is Pass, the caller must still compare the output.
func (r Runner) judgeEnding(record workspace.Record, x execution) outcome {
	exitStatus := record.Status
	o := outcome{status: Fail, output: r.normalize(record.Output), exitStatus: exitStatus, calls: record.Calls}
	abnormal := r.abnormalReason(record, x)
	absentCall := slices.IndexFunc(record.Calls, func(call relay.Call) bool { return call.Kind == process.Absent })
	outlivingCall := slices.IndexFunc(record.Calls, func(call relay.Call) bool { return call.Kind == process.Outlived })
	switch {
	case abnormal != "":
		o.reason = abnormal
		// Copy only what a report shows, so that the rest (up to process.MaxOutput) can be freed.
		// One extra byte lets excerpt see that the output was cut.
		o.output = strings.Clone(o.output[:min(len(o.output), maxExcerpt+1)])
	case absentCall >= 0:
		o.status = Skip
		o.reason = fmt.Sprintf("needs %s, %s", record.Calls[absentCall].Name, lacksProgram)
		o.output = ""
	case outlivingCall >= 0 && (r.Strict || endsInBackground(x.command)):
		o.reason = record.Calls[outlivingCall].Name + " was still running after the example had ended; wait for it, or kill it"
	case x.wantsStatus && exitStatus == x.wantedStatus:
		o.status = Pass
	case exitStatus == process.StatusCannotRun:
		o.reason = "exit status 126: a command could not be run"
	case exitStatus == process.StatusNotFound:
		o.reason = "exit status 127: a command was not found" + aliasHint(record)
	case x.wantsStatus:
		o.reason = fmt.Sprintf("exit status %d, not %d", exitStatus, x.wantedStatus)
	case exitStatus != 0 && r.Strict:
		o.reason = fmt.Sprintf("exit status %d", exitStatus)
	case exitStatus != 0 && o.output == "":
		o.reason = fmt.Sprintf("exit status %d with no output", exitStatus)
	default:
		o.status = Pass
	}
	return o
}

// endsInBackground reports whether the last thing that command does is to start a background
// job. If other commands follow the job, it may be a server that they use, and need not end.
func endsInBackground(command string) bool {
	file, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	if err != nil {
		return false
	}
	lastIsBackground := false
	var endOfJob syntax.Pos // of the latest background job; the statements inside it are ignored
	for node := range syntax.Preorder(file) {
		statement, ok := node.(*syntax.Stmt)
		if !ok || endOfJob.After(statement.Pos()) {
			continue
		}
		lastIsBackground = statement.Background
		if statement.Background {
			endOfJob = statement.End()
		}
	}
	return lastIsBackground
}

// abnormalReason describes a crash, a timeout or another abnormal end, which fails
// the example regardless of its output. It returns "" after a normal exit.
func (r Runner) abnormalReason(record workspace.Record, x execution) string {
	switch record.Kind {
	case process.TimedOut:
		return fmt.Sprintf("timed out after %v", r.timeoutOf(x))
	case process.TooMuchOutput:
		const mebibyte = 1 << 20
		return fmt.Sprintf("printed more than the limit of %d MiB", process.MaxOutput/mebibyte)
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

// crashed reports whether a process was killed by a signal, or exited with status
// 128 + signal. Such a status is not a crash if the example expects it with status=N.
func crashed(end process.Ending, x execution) bool {
	isWanted := x.wantsStatus && end.Status == x.wantedStatus && end.Signal == 0
	return end.Kind == process.Exited && end.FatalSignal() != 0 && !isWanted
}

// signalSentByExample reports whether the shell ended with a signal (or with status
// 128 + signal) that the example itself sent, as in `xa & kill $!; wait $!`.
// The caller has already checked that no call crashed.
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
	// The call log has no entry for the signal if the example killed another program,
	// or sent SIGKILL to the script that logs a call (see package relay). So look for
	// a command that can send signals.
	kills := spec.Example{Command: x.command}.Invocations("kill", "pkill", "killall", "timeout")
	return signal == syscall.SIGPIPE || len(kills) > 0
}

// describeCrash names the signal that ended a process. If the signal is only inferred
// from an exit status of 128 + signal, it gives that status too.
func describeCrash(end process.Ending) string {
	text := fmt.Sprintf("killed by signal %d (%v)", end.FatalSignal(), end.FatalSignal())
	if end.Signal == 0 {
		text += fmt.Sprintf(", judging by its exit status %d", end.Status)
	}
	return text
}

// commandNotFound matches bash's message for an unknown command, and captures the name.
// Inside an exported function, bash starts its messages with "environment:".
var commandNotFound = regexp.MustCompile(`(?m)^(?:bash|environment): (?:line \d+: )?(\S+): command not found$`)

// aliasHint suggests --alias if the example's shell did not find a command.
func aliasHint(record workspace.Record) string {
	// If a call exited with 127, the implementation's own script lacks the command, and --alias cannot help.
	launcherFailed := slices.ContainsFunc(record.Calls, func(call relay.Call) bool { return call.Status == process.StatusNotFound })
	match := commandNotFound.FindStringSubmatch(record.Output[:min(len(record.Output), maxExcerpt)])
	if match == nil || launcherFailed {
		return ""
	}
	return fmt.Sprintf("; --alias %s=PROGRAM supplies %[1]s", match[1])
}

// describeMismatch returns the reason for a failure in which only the output is wrong.
func (r Runner) describeMismatch(record workspace.Record, x execution) string {
	output := r.normalize(record.Output)
	equalLines := strings.Count(commonLeadingLines(output, r.normalize(x.expected)), "\n")
	reason := "output differs"
	switch {
	case !utf8.ValidString(output):
		reason += ", and is not UTF-8"
	case x.pattern != "":
		reason = "output does not match the pattern"
	case equalLines > 0:
		reason += fmt.Sprintf(" from its line %d", equalLines+1)
	}
	if record.Status != 0 {
		reason += fmt.Sprintf(" (exit status %d)", record.Status)
	}
	return reason + aliasHint(record)
}
