package reports

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

// verdict sums up a run in one line.
func verdict(run runner.Run) string {
	line := fmt.Sprintf("%s: %d of %d pass", run.Implementation, run.Totals.Passed(), run.Totals.All())
	if others := exceptions(run.Totals); others != "" {
		line += " (" + others + ")"
	}
	if run.Unfinished > 0 {
		line += fmt.Sprintf("; interrupted with %d not run", run.Unfinished)
	}
	return line
}

func trouble(run runner.Run) string { return run.Implementation + ": " + run.Trouble }

// programs says which program ran for each command name.
func programs(run runner.Run) string {
	namesOf := map[string][]string{}
	var order []string
	for _, name := range slices.Sorted(maps.Keys(run.Programs)) {
		program := cmp.Or(run.Programs[name], "nothing")
		if namesOf[program] == nil {
			order = append(order, program)
		}
		namesOf[program] = append(namesOf[program], name)
	}
	var clauses []string
	for _, program := range order {
		clauses = append(clauses, strings.Join(namesOf[program], " and ")+" led to "+program)
	}
	return strings.Join(clauses, "; ")
}

// notes returns the sentences that go with the verdicts: what did not run, and on which programs the rest did.
func notes(report *runner.Report) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	if shard := report.Shard; shard != nil {
		add("This is shard %d/%d of %s.", shard.Index, shard.Count, plural(shard.Total, "example"))
	}
	if run := report.Runs[0]; run.LeftOut > 0 {
		flags := "--run or --skip"
		if run.OnlyFailed {
			flags = "--failed"
		}
		add("Not run: %s left out by %s.", plural(run.LeftOut, "example"), flags)
	}
	for _, run := range report.Runs {
		switch {
		case len(run.Programs) > 0 && len(report.Runs) > 1:
			add("In %s, %s.", run.Implementation, programs(run))
		case len(run.Programs) > 0:
			add("The examples' %s.", programs(run))
		}
	}
	ran := 0
	for _, r := range report.Runs[0].Results {
		if r.Status != runner.Skip {
			ran++
		}
	}
	if executed := report.Runs[0].Executed; 0 < executed && executed < ran {
		add("Identical examples ran once: %s for %d results. --no-dedup runs each.", plural(executed, "execution"), ran)
	}
	if len(report.Runs) > 1 {
		disagreements := 0
		for _, e := range examplesOf(report) {
			if e.Disagree() {
				disagreements++
			}
		}
		add("The implementations disagree on %s.", plural(disagreements, "example"))
	}
	if n := len(report.Ignored); n > 0 {
		add("Not run: %s that may hold examples. `xa-conform list` shows where, and --fence adds a label.", plural(n, "other fence"))
	}
	seen := map[string]bool{}
	for _, run := range report.Runs {
		for _, id := range run.Gone {
			if !seen[id] {
				add("The baseline lists %s, which is gone; --write-baseline drops it.", id)
			}
			seen[id] = true
		}
	}
	return lines
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
