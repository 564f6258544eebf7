package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
)

// checkUpdate checks the flags that go with --update.
func (r *runCommand) checkUpdate(paths []string) error {
	switch {
	case !r.update && (r.runner.ForceUpdate || r.dryRun):
		return errors.New("--force and --dry-run need --update")
	case r.update && len(paths) == 0:
		return errors.New("--update needs a PATH: the built-in specification cannot be rewritten")
	case r.update && (len(r.bins) > 1 || r.baselineFile != ""):
		return errors.New("--update cannot be used with --baseline, or with more than one --bin")
	case r.dryRun && (r.output.dir != "" || r.output.format != "text"):
		return errors.New("--dry-run prints a diff and no report, so it cannot be used with --out or --format")
	}
	return nil
}

// updatePages rewrites the expected output of the failures in report. If a page
// changes, it runs the examples again and returns the new report.
func (r *runCommand) updatePages(ctx context.Context, targets []target, paths []string, chosen selection, report *runner.Report) (*runner.Report, error) {
	updater := r.runner
	verb := "updated"
	var diff strings.Builder
	if r.dryRun {
		updater.UpdateDiff = &diff
		verb = "would update"
	}
	updated, refusals, updateErr := updater.Update(ctx, targets[0].Implementation, chosen.pages, report.Runs[0])
	if r.dryRun {
		updateErr = errors.Join(updateErr, r.printDiff(diff.String()))
	} else if updated > 0 {
		var err error
		if chosen, err = r.selector.reload(paths, chosen); err != nil {
			return nil, err
		}
		if report, err = r.execute(ctx, targets, chosen, nil); err != nil {
			return nil, err
		}
	}
	for _, e := range chosen.examples {
		if why, refused := refusals[e.ID]; refused {
			r.tell("%s:%d: not updated: %s", e.File, e.Line, why)
		}
	}
	r.tell("%s %d, refused %d", verb, updated, len(refusals))
	return report, updateErr
}

// printDiff prints diff. On a terminal it escapes control characters. Otherwise it
// prints the exact bytes, so that the patch command can apply them.
func (c cli) printDiff(diff string) error {
	if c.isTerminal(c.stdout) {
		lines := strings.Split(diff, "\n")
		for i, line := range lines {
			lines[i] = reports.Printable(line)
		}
		diff = strings.Join(lines, "\n")
	}
	_, err := io.WriteString(c.stdout, diff)
	return err
}
