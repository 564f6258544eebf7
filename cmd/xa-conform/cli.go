package main

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/reports"
)

// The exit statuses.
const (
	asExpected  = 0
	drift       = 1
	cannotRun   = 2
	interrupted = 130
)

// cli holds the streams and the environment of the command, so that tests can replace them.
type cli struct {
	stdout, stderr io.Writer
	getenv         func(string) string
}

// A subcommand declares its flags, and returns what to do once they are parsed.
type subcommand struct {
	help  string
	setup func(c cli, flags *pflag.FlagSet) action
}

// An action runs a subcommand. If it returns an error, the exit status is cannotRun.
type action func(args []string) (status int, err error)

func subcommands() map[string]subcommand {
	return map[string]subcommand{
		"run": {runHelp, setupRun}, "list": {listHelp, setupList}, "extract": {extractHelp, setupExtract},
		"parity": {parityHelp, setupParity}, "coverage": {coverageHelp, setupCoverage},
		"diff": {diffHelp, setupDiff}, "merge": {mergeHelp, setupMerge}, "exec": {execHelp, setupExec},
		"show": {showHelp, setupShow}, "explore": {exploreHelp, setupExplore}, "site": {siteHelp, setupSite},
		"completion": {completionHelp, setupCompletion},
	}
}

func (c cli) main(args []string) int {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	name, command := "xa-conform", subcommands()["run"]
	if len(args) > 0 && subcommands()[args[0]].setup != nil {
		name, command, args = name+" "+args[0], subcommands()[args[0]], args[1:]
	}
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	act := command.setup(c, flags)
	if name == "xa-conform show" {
		args = protectTopic(args)
	}

	status, err := asExpected, flags.Parse(args)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		help := command.help
		if flags.HasFlags() {
			help += "\nFlags:\n" + flagHelp(flags)
		}
		_, err = io.WriteString(c.stdout, help)
	case err != nil:
		err = fmt.Errorf("%w; see %s --help", err, name)
	default:
		status, err = act(flags.Args())
	}
	if err != nil {
		c.tellError(err)
		return cannotRun
	}
	return status
}

func (c cli) tellError(err error) {
	if err == nil {
		return
	}
	for line := range strings.Lines(err.Error()) {
		c.tell("%s", strings.TrimSuffix(line, "\n"))
	}
}

// tell prints a message that is not part of the report.
func (c cli) tell(format string, args ...any) {
	fmt.Fprintln(c.stderr, "xa-conform:", reports.Printable(fmt.Sprintf(format, args...)))
}

// A listing collects lines of output, with control characters escaped.
type listing struct{ strings.Builder }

func (l *listing) add(format string, args ...any) {
	l.WriteString(reports.Printable(fmt.Sprintf(format, args...)) + "\n")
}

// print writes a listing, and returns the exit status.
func (c cli) print(l *listing, drifted bool) (int, error) {
	_, err := io.WriteString(c.stdout, l.String())
	return statusOf(drifted), err
}

func statusOf(drifted bool) int {
	if drifted {
		return drift
	}
	return asExpected
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
