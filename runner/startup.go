package runner

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

// diagnoseStartup returns the value for Run.Trouble: the reason why the run tested
// nothing, such as a program that never starts. It returns "" for a normal run.
func (s *Session) diagnoseStartup(ctx context.Context, run Run) string {
	if ranNothing(run.Results) {
		return "nothing was tested: every example was skipped, for want of a program"
	}
	if run.Totals.Fail == 0 {
		return ""
	}
	worked := callsThatWorked(run.Results)
	if !slices.Contains(slices.Collect(maps.Values(worked)), true) {
		for _, name := range slices.Sorted(maps.Keys(s.impl.Probes)) {
			if _, called := worked[name]; called {
				return s.probe(ctx, name)
			}
		}
	}
	if run.Totals.Pass > 0 {
		return ""
	}
	if output, isCommon := commonOutput(run.Results); isCommon {
		return fmt.Sprintf("the program may not be starting: whatever it is given, it prints %.200q", strings.TrimSpace(output))
	}
	return ""
}

// commonOutput returns the output of the failed plain calls, if there are many and all printed the same.
func commonOutput(results []Result) (output string, isCommon bool) {
	const minCommands = 10 // fewer could print the same output by chance
	commands := map[string]bool{}
	for _, r := range results {
		if _, isPlain := r.example.PlainCall(); !isPlain || r.Status != Fail || len(r.outcome.calls) == 0 {
			continue
		}
		if len(commands) > 0 && r.Actual != output {
			return "", false
		}
		output = r.Actual
		commands[r.Command] = true
	}
	return output, len(commands) >= minCommands
}

// ranNothing reports whether a run skipped every example, and at least one because a program is absent.
func ranNothing(results []Result) bool {
	lacking := false
	for _, r := range results {
		if r.Status != Skip {
			return false
		}
		if r.Detail != nil && strings.HasSuffix(r.Reason, lacksProgram) {
			lacking = true
		}
	}
	return lacking
}

// callsThatWorked tells, for each program that was called, whether any call exited with status 0.
func callsThatWorked(results []Result) map[string]bool {
	worked := map[string]bool{}
	for _, r := range results {
		if r.outcome == nil {
			continue
		}
		for _, call := range r.outcome.calls {
			if call.Kind != process.Absent {
				succeeded := call.Kind == process.Exited && call.Status == 0
				worked[call.Name] = worked[call.Name] || succeeded
			}
		}
	}
	return worked
}

// probe calls a program with its arguments from Implementation.Probes.
// It returns a description of the failure, or "" if the call succeeds.
func (s *Session) probe(ctx context.Context, name string) string {
	argv := append([]string{name}, s.impl.Probes[name]...)
	end, err := s.Call(ctx, argv, 0)
	if err != nil || end.Status == 0 && end.Abnormal == "" {
		return ""
	}
	how := cmp.Or(end.Abnormal, fmt.Sprintf("exit status %d", end.Status))
	if output := strings.TrimSpace(end.Output); output != "" {
		firstLine, _, _ := strings.Cut(output, "\n")
		how += fmt.Sprintf(", after printing %.200q", firstLine)
	}
	return fmt.Sprintf("the program does not start: even `%s` fails (%s)", shellLine(argv), how)
}
