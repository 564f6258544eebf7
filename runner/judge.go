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
	output string // as compared; kept only if it is not a pass
	// mismatch says that the output is the only thing wrong, so that expecting
	// it would make the example pass.
	mismatch bool

	calls   []relay.Call
	missing string // a command that the shell did not find
	kept    string // the example's directory, if it is left
}

// comparable returns output as it is compared.
func (r Runner) comparable(output string) string {
	if r.Strict {
		return output
	}
	return spec.Normalize(output)
}

const lacksProgram = "which this implementation lacks (see --alias)"

// judgeEnding gives the verdict on a command that has ended, but for its output:
// a pass is one only if that matches.
func (r Runner) judgeEnding(end workspace.Ending, x execution) outcome {
	o := outcome{status: Fail, output: r.comparable(end.Output), calls: end.Calls, missing: end.Missing}
	abnormal := abnormality(end, x)
	absent := slices.IndexFunc(end.Calls, func(call relay.Call) bool { return call.Fate == relay.Absent })
	switch {
	case abnormal != "":
		o.reason, o.output = abnormal, strings.Clone(o.output[:min(len(o.output), maxExcerpt+1)])
	case absent >= 0:
		o.status, o.reason, o.output = Skip, fmt.Sprintf("needs %s, %s", end.Calls[absent].Name, lacksProgram), ""
	case x.wantsStatus && end.Status == x.status:
		o.status = Pass
	case end.Status == 126:
		o.reason = "exit status 126: a command could not be run"
	case end.Status == 127:
		o.reason = "exit status 127: a command was not found" + aliasHint(end)
	case x.wantsStatus:
		o.reason = fmt.Sprintf("exit status %d, not %d", end.Status, x.status)
	case end.Status != 0 && r.Strict:
		o.reason = fmt.Sprintf("exit status %d", end.Status)
	case end.Status != 0 && o.output == "":
		o.reason = fmt.Sprintf("exit status %d with no output", end.Status)
	default:
		o.status = Pass
	}
	return o
}

// abnormality says why an example fails whatever it printed, or returns "".
func abnormality(end workspace.Ending, x execution) string {
	if end.Stopped != "" {
		return end.Stopped
	}
	isWanted := func(e process.Exit) bool { return x.wantsStatus && e == process.Exit{Status: x.status} }
	for _, call := range end.Calls {
		switch {
		case call.Fate == relay.Unstarted:
			return call.Name + " could not be started"
		case call.Fate == relay.Ended && call.Death() != 0 && !isWanted(call.Exit):
			return call.Name + " was " + describeDeath(call.Exit)
		}
	}
	if end.Death() != 0 && !isWanted(end.Exit) && !isOwnDoing(end, x) {
		return describeDeath(end.Exit)
	}
	return ""
}

// isOwnDoing reports whether the example itself caused the signal with which
// its shell ended. No call of the implementation has crashed.
func isOwnDoing(end workspace.Ending, x execution) bool {
	signal := end.Death()
	for _, call := range end.Calls {
		if call.Fate == relay.Signalled && call.Death() == signal || call.Fate == relay.Running && signal == syscall.SIGKILL {
			return true
		}
	}
	if end.Signal != 0 || process.IsFault(signal) {
		return false
	}
	// A job may be killed before it has come to anything that could be seen.
	kills := spec.Example{Command: x.command}.Invocations("kill", "pkill", "killall", "timeout")
	return signal == syscall.SIGPIPE || len(kills) > 0
}

func describeDeath(exit process.Exit) string {
	death := fmt.Sprintf("killed by signal %d (%v)", exit.Death(), exit.Death())
	if exit.Signal == 0 {
		death += fmt.Sprintf(", by its status %d", exit.Status)
	}
	return death
}

var notFound = regexp.MustCompile(`(?m)^(?:bash|environment): (?:line \d+: )?(\S+): command not found$`)

// aliasHint is for a command that the example's own shell did not find.
func aliasHint(end workspace.Ending) string {
	launcherFailed := slices.ContainsFunc(end.Calls, func(call relay.Call) bool { return call.Status == 127 })
	name := notFound.FindStringSubmatch(end.Output[:min(len(end.Output), maxExcerpt)])
	if name == nil || launcherFailed {
		return ""
	}
	return fmt.Sprintf("; --alias %s=PROGRAM supplies %[1]s", name[1])
}

func (r Runner) describeMismatch(end workspace.Ending, x execution) string {
	output, reason := r.comparable(end.Output), "output differs"
	switch line := strings.Count(sharedLines(output, r.comparable(x.expected)), "\n") + 1; {
	case !utf8.ValidString(output):
		reason += ", and is not UTF-8"
	case x.pattern != "":
		reason = "output does not match the pattern"
	case line > 1:
		reason += fmt.Sprintf(" from its line %d", line)
	}
	if end.Status != 0 {
		reason += fmt.Sprintf(" (exit status %d)", end.Status)
	}
	return reason + aliasHint(end)
}
