package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"
)

// The exit statuses.
const (
	succeeded   = 0
	checkFailed = 1   // the subcommand ran and found a problem, such as drift
	cannotRun   = 2   // bad flags, unreadable input, or another error
	interrupted = 130 // 128 + SIGINT, as in a shell
)

// cli holds the streams and the environment of the command, so that tests can replace them.
type cli struct {
	stdout, stderr io.Writer
	getenv         func(string) string
}

// A subcommand is what the first argument selects, such as list or diff.
type subcommand struct {
	help string
	// setup declares the flags. It returns the action to call after they are parsed.
	setup func(c cli, flags *pflag.FlagSet) action
	// rewriteArgs, if not nil, changes the arguments before they are parsed.
	rewriteArgs func(args []string) []string
}

// An action runs a subcommand with the arguments that are not flags. If it returns
// an error, status is ignored and the process exits with cannotRun.
type action func(args []string) (status int, err error)

// subcommands returns the subcommands by name. It is not a variable, because
// setupCompletion refers to it, and that would be an initialization cycle.
func subcommands() map[string]subcommand {
	return map[string]subcommand{
		"completion": {help: completionHelp, setup: setupCompletion},
		"coverage":   {help: coverageHelp, setup: setupCoverage},
		"diff":       {help: diffHelp, setup: setupDiff},
		"exec":       {help: execHelp, setup: setupExec},
		"explore":    {help: exploreHelp, setup: setupExplore},
		"extract":    {help: extractHelp, setup: setupExtract},
		"list":       {help: listHelp, setup: setupList},
		"merge":      {help: mergeHelp, setup: setupMerge},
		"parity":     {help: parityHelp, setup: setupParity},
		"run":        {help: runHelp, setup: setupRun},
		"show":       {help: showHelp, setup: setupShow, rewriteArgs: escapeFeatureArgs},
		"site":       {help: siteHelp, setup: setupSite},
	}
}

// main runs the command line args, and returns the exit status.
func (c cli) main(args []string) int {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	name, command := "xa-conform", subcommands()["run"]
	if len(args) > 0 {
		if named, ok := subcommands()[args[0]]; ok {
			name += " " + args[0]
			command = named
			args = args[1:]
		}
	}
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags = false
	// pflag must print nothing, because this function prints the help and the errors.
	flags.Usage = func() {}
	flags.SetOutput(io.Discard)
	act := command.setup(c, flags)
	if command.rewriteArgs != nil {
		args = command.rewriteArgs(args)
	}

	status := succeeded
	err := flags.Parse(args)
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

// statusOf returns the exit status of a subcommand that ran to its end.
func statusOf(foundProblem bool) int {
	if foundProblem {
		return checkFailed
	}
	return succeeded
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// language returns the language of the user's locale, such as "ja".
func (c cli) language() string {
	locale := cmp.Or(c.getenv("LC_ALL"), c.getenv("LC_MESSAGES"), c.getenv("LANG"))
	// A locale looks like "ja_JP.UTF-8".
	if end := strings.IndexAny(locale, "._-@"); end >= 0 {
		return locale[:end]
	}
	return locale
}
