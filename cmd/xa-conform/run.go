package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

const runHelp = `xa-conform runs the examples of a manual against an implementation of Xarpite.

Usage:
  xa-conform [flags] [PATH...]  run pages or folders; none means the built-in
                                specification
  xa-conform show               print a page, a rule or a feature's section
  xa-conform explore            find differences with generated programs
  xa-conform site               write the pages and results as a web site
  xa-conform list               list the examples
  xa-conform extract            write the examples as testscript cases
  xa-conform parity             compare a manual's translations
  xa-conform coverage           say what a manual leaves untested
  xa-conform diff               compare two JSON reports
  xa-conform merge              join JSON reports, and render any format
  xa-conform exec               run a reference interpreter
  xa-conform completion         print a shell's completion script

Examples:
  xa-conform --bin ./my-xa                  test my-xa on the specification
  xa-conform --bin ./my-xa --run en/array   just one page
  xa-conform --bin 'java -jar xa.jar' --watch --fail-fast
  xa-conform --bin ./my-xa --baseline known.txt --write-baseline
  xa-conform --bin reference --bin mine=./my-xa --out report
  xa-conform docs --update                  rewrite the output in docs

Examples are shell commands and run with your rights.
Exit status: 0 all is as expected, 1 drift, 2 the run could not be made.
`

// runCommand is the default subcommand, which runs examples.
type runCommand struct {
	cli
	flags    *pflag.FlagSet
	launch   *launchFlags
	selector *selector
	output   *output
	runner   runner.Runner

	bins, aliases                  []string
	baseline                       string
	writeBaseline, update, version bool
	failFast, watch, dryRun        bool

	failedBefore map[string]bool // by id, whether an example failed in an earlier run of --watch
}

func setupRun(c cli, flags *pflag.FlagSet) action {
	r := &runCommand{cli: c, flags: flags}
	flags.StringArrayVar(&r.bins, "bin", nil, "test `[NAME=]PROGRAM`, a file or a command with arguments; again for a matrix; \"reference\" is the built-in one")
	flags.StringArrayVar(&r.aliases, "alias", nil, "give examples `COMMAND=PROGRAM`, such as xarpite=./my-xarpite")
	r.launch = declareLaunchFlags(flags)
	r.selector = selectorFlags(flags)
	r.output = outputFlags(flags)
	flags.StringVar(&r.baseline, "baseline", "", "expect the failures listed in `FILE`")
	flags.BoolVar(&r.writeBaseline, "write-baseline", false, "make the baseline agree with this run")
	flags.BoolVar(&r.update, "update", false, "rewrite expected output in the pages")
	flags.BoolVar(&r.runner.ForceUpdate, "force", false, "with --update, record the output of commands that fail too")
	flags.BoolVar(&r.dryRun, "dry-run", false, "with --update, print a diff and write nothing")
	flags.BoolVar(&r.failFast, "fail-fast", false, "stop at the first failure that is not in the baseline")
	flags.BoolVar(&r.runner.Keep, "keep", false, "leave a failing example's directory, and say where")
	flags.BoolVar(&r.watch, "watch", false, "run again whenever a page or the program changes")
	flags.BoolVar(&r.runner.Strict, "strict", false, "compare bytes, and want exit status 0")
	flags.BoolVar(&r.runner.NoDedup, "no-dedup", false, "run every example, even if an identical one has run")
	flags.BoolVar(&r.version, "version", false, "print the version")
	return r.run
}

func (r *runCommand) check(paths []string) error {
	switch {
	case r.writeBaseline && r.baseline == "":
		return errors.New("--write-baseline needs --baseline FILE")
	case r.watch && (r.update || r.writeBaseline):
		return errors.New("--watch writes no page and no baseline, since it may see a program that is half built")
	case r.failFast && (r.update || r.writeBaseline):
		return errors.New("--update and --write-baseline need every failure, and so no --fail-fast")
	}
	launched, err := r.launch.runner(r.cli)
	if err := errors.Join(r.checkUpdate(paths), err); err != nil {
		return err
	}
	r.runner.Env, r.runner.Timeout, r.runner.Jobs = launched.Env, launched.Timeout, launched.Jobs
	r.runner.Files = launched.Files
	return r.output.check()
}

func (r *runCommand) run(paths []string) (int, error) {
	if r.version {
		_, err := fmt.Fprintln(r.stdout, "xa-conform", version())
		return asExpected, err
	}
	if err := r.check(paths); err != nil {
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
	var emitErr error
	if !r.dryRun {
		emitErr = r.emit(r.output, report)
	}
	if ctx.Err() != nil && emitErr == nil {
		r.tell("interrupted")
		return interrupted, nil
	}
	return statusOf(report.Drift()), errors.Join(err, emitErr)
}

// makeReport runs the examples once, and updates the pages or the baseline if
// asked to. If only that last step fails, it returns both a report and an error.
func (r *runCommand) makeReport(ctx context.Context, paths []string) (*runner.Report, error) {
	targets, targetErr := r.targets(r.bins, r.aliases, r.selector.Programs())
	baseline, baselineErr := r.readBaseline()
	chosen, err := r.selector.load(paths, r.runner)
	if err := errors.Join(targetErr, baselineErr, err); err != nil {
		return nil, err
	}
	r.warnOfLostFailures(chosen)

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
		report.Runs[i].SetRerun(r.rerunWords(targets[i]), len(paths) > 0)
	}
	advise(report, chosen.pages)
	return report, err
}

// warnOfLostFailures tells how many of the failures that --failed names no longer exist.
func (r *runCommand) warnOfLostFailures(chosen selection) {
	if r.selector.failed == "" {
		return
	}
	present, lost := idsOf(spec.Examples(chosen.pages)), 0
	for id := range r.selector.failedIDs {
		if !present[id] {
			lost++
		}
	}
	if lost > 0 {
		r.tell("%d of the failures in %s are not among these pages' examples", lost, r.selector.failed)
	}
}

func (r *runCommand) readBaseline() (*runner.Baseline, error) {
	if r.baseline == "" {
		return nil, nil
	}
	baseline, err := runner.ReadBaseline(r.baseline)
	if errors.Is(err, fs.ErrNotExist) && r.writeBaseline {
		return runner.NewBaseline(r.baseline), nil
	} else if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("the baseline %s does not exist; --write-baseline makes it", r.baseline)
	}
	return baseline, err
}

// repeatedFlags are the flags on which a result depends, besides --bin and --alias.
var repeatedFlags = []string{"env", "files", "fence", "encoding", "dialect", "one-shell", "keep-going", "baseline", "strict", "timeout"}

// rerunWords returns the start of a command that runs an example on t as this run did.
func (r *runCommand) rerunWords(t target) []string {
	words := append([]string{"xa-conform"}, t.flags...)
	r.flags.Visit(func(flag *pflag.Flag) {
		if !slices.Contains(repeatedFlags, flag.Name) {
			return
		}
		values := []string{flag.Value.String()}
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			values = list.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	return words
}
