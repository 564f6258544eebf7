package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

const runHelp = `xa-conform runs the examples of a manual against an implementation of Xarpite.

Usage:
  xa-conform [flags] [PATH...]  run the examples in these files or directories;
                                with no PATH, in the built-in specification
  xa-conform show               print a page or a section of the specification
  xa-conform explore            find bugs by running generated programs
  xa-conform site               write the pages and results as a web site
  xa-conform list               list the examples
  xa-conform extract            write the examples as testscript cases
  xa-conform parity             compare the translations of a manual
  xa-conform coverage           list sections and features that have no example
  xa-conform diff               compare two JSON reports
  xa-conform merge              join JSON reports, or convert one
  xa-conform exec               run a reference interpreter
  xa-conform completion         print a shell completion script

Typical commands:
  xa-conform --bin ./my-xa                  test my-xa on the specification
  xa-conform --bin ./my-xa --run en/array   test it on one page
  xa-conform --bin 'java -jar xa.jar' --watch --fail-fast
  xa-conform --bin ./my-xa --baseline known.txt --write-baseline
  xa-conform --bin reference --bin mine=./my-xa --out report
  xa-conform docs --update                  rewrite the expected output in docs

A page is one file of a manual. An example is a shell command and its expected
output, in a fence (a fenced code block). Examples run with your permissions,
so run only pages that you trust.

Exit status:
  0    every result is as expected
  1    an example fails and is not in the baseline, or passes and is in it;
       or every example was skipped because a program is missing
  2    an error, such as a wrong flag or an unreadable page
  130  interrupted
`

// runCommand is the default subcommand, which runs examples.
type runCommand struct {
	cli
	flags    *pflag.FlagSet
	launch   *launchFlags
	selector *selector
	output   *outputFlags
	runner   runner.Runner

	// The values of the remaining flags.
	bins, aliases  []string
	baselineFile   string
	writeBaseline  bool
	update, dryRun bool
	failFast       bool
	watch          bool
	version        bool

	// failedBefore is used by --watch. For each example id, it records whether
	// the example failed the last time that it ran.
	failedBefore map[string]bool
}

func setupRun(c cli, flags *pflag.FlagSet) action {
	r := &runCommand{cli: c, flags: flags}
	flags.StringArrayVar(&r.bins, "bin", nil, "test `[NAME=]PROGRAM`, a file or a command with arguments; repeat the flag to compare several; \"reference\" is the built-in interpreter")
	flags.StringArrayVar(&r.aliases, "alias", nil, aliasUsage)
	r.launch = declareLaunchFlags(flags)
	r.selector = declareSelectorFlags(flags)
	r.output = declareOutputFlags(flags)
	flags.StringVar(&r.baselineFile, "baseline", "", "read the list of known failures from `FILE`")
	flags.BoolVar(&r.writeBaseline, "write-baseline", false, "add new failures to the baseline, and remove the examples that pass")
	flags.BoolVar(&r.update, "update", false, "replace the expected output in the pages with the actual output")
	flags.BoolVar(&r.runner.ForceUpdate, "force", false, "with --update, also record the output of commands whose exit status is not 0")
	flags.BoolVar(&r.dryRun, "dry-run", false, "with --update, print a diff and write nothing")
	flags.BoolVar(&r.failFast, "fail-fast", false, "stop at the first failure that is not in the baseline")
	flags.BoolVar(&r.runner.Keep, "keep", false, "keep the working directory of each failing example, and print its path")
	flags.BoolVar(&r.watch, "watch", false, "run again whenever a page or the program changes")
	flags.BoolVar(&r.runner.Strict, "strict", false, strictUsage)
	flags.BoolVar(&r.runner.NoDedup, "no-dedup", false, "run every example, even if an identical one has run")
	flags.BoolVar(&r.version, "version", false, "print the version")
	return r.run
}

// checkFlags rejects flags that cannot be used together.
func (r *runCommand) checkFlags() error {
	writesFiles := r.update || r.writeBaseline
	switch {
	case r.writeBaseline && r.baselineFile == "":
		return errors.New("--write-baseline needs --baseline FILE")
	case r.watch && writesFiles:
		return errors.New("--watch cannot be used with --update or --write-baseline, because it may run a program whose build is not finished")
	case r.failFast && writesFiles:
		return errors.New("--fail-fast cannot be used with --update or --write-baseline, because they need every failure")
	}
	return nil
}

// prepare validates all flags, and copies the launch flags into r.runner.
func (r *runCommand) prepare(paths []string) error {
	if err := r.checkFlags(); err != nil {
		return err
	}
	launchErr := r.launch.applyTo(&r.runner, r.cli)
	if err := errors.Join(r.checkUpdate(paths), launchErr); err != nil {
		return err
	}
	return r.output.check()
}

func (r *runCommand) run(paths []string) (int, error) {
	if r.version {
		_, err := fmt.Fprintln(r.stdout, "xa-conform", version())
		return succeeded, err
	}
	if err := r.prepare(paths); err != nil {
		return 0, err
	}
	ctx, stop := interruptible()
	defer stop()
	if r.watch {
		return r.keepWatching(ctx, paths)
	}
	report, err := r.makeReport(ctx, paths)
	if report == nil {
		return 0, err
	}
	var writeErr error
	if !r.dryRun {
		writeErr = r.writeReport(r.output, report)
	}
	if ctx.Err() != nil && writeErr == nil {
		r.tell("interrupted")
		return interrupted, nil
	}
	return statusOf(report.Drift()), errors.Join(err, writeErr)
}

// makeReport runs the examples once. Then it updates the pages or the baseline, if
// a flag asks for that. If only the update fails, it returns a report and an error.
func (r *runCommand) makeReport(ctx context.Context, paths []string) (*runner.Report, error) {
	targets, targetErr := parseTargets(r.bins, r.aliases, r.selector.reader.Programs())
	baseline, baselineErr := r.readBaseline()
	chosen, err := r.selector.load(paths, r.runner)
	if err := errors.Join(targetErr, baselineErr, err, r.output.checkNoPageOverwritten(chosen.pages)); err != nil {
		return nil, err
	}
	r.warnOfMissingFailures(chosen)

	report, err := r.execute(ctx, targets, chosen, baseline)
	if err == nil && r.update && ctx.Err() == nil {
		report, err = r.updatePages(ctx, targets, paths, chosen, report)
	}
	if err == nil && r.writeBaseline && ctx.Err() == nil {
		for _, id := range baseline.Record(report.Runs, chosen.pages) {
			r.tell("dropped %s from the baseline: its example is gone", id)
		}
		err = baseline.Write()
	}
	if report == nil {
		return nil, err
	}
	for i := range report.Runs {
		if baseline != nil {
			baseline.Apply(&report.Runs[i], chosen.pages)
		}
		report.Runs[i].SetRerun(r.rerunPrefix(targets[i]), len(paths) > 0)
	}
	advise(report, chosen.pages)
	return report, err
}

// warnOfMissingFailures prints how many of the failures in the --failed report
// cannot be run again, because the pages no longer have their examples.
func (r *runCommand) warnOfMissingFailures(chosen selection) {
	if r.selector.failedReport == "" {
		return
	}
	present := idsOf(spec.Examples(chosen.pages))
	missing := 0
	for id := range r.selector.failedIDs {
		if !present[id] {
			missing++
		}
	}
	if missing > 0 {
		r.tell("%d of the failures in %s are not among these pages' examples", missing, r.selector.failedReport)
	}
}

// readBaseline returns nil if there is no --baseline. With --write-baseline, a
// missing file is an empty baseline.
func (r *runCommand) readBaseline() (*runner.Baseline, error) {
	if r.baselineFile == "" {
		return nil, nil
	}
	baseline, err := runner.ReadBaseline(r.baselineFile)
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return baseline, err
	case r.writeBaseline:
		return runner.NewBaseline(r.baselineFile), nil
	}
	return nil, fmt.Errorf("the baseline %s does not exist; --write-baseline creates it", r.baselineFile)
}
