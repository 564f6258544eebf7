package main

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
)

const diffHelp = `Usage: xa-conform diff OLD.json NEW.json

Compares two JSON reports, and lists the examples that regressed, were fixed,
were added or were removed.

The exit status is 1 if an example passes in OLD but not in NEW, or if an added
example fails.
`

func setupDiff(c cli, _ *pflag.FlagSet) action {
	return func(files []string) (int, error) {
		if len(files) != 2 {
			return 0, errors.New("diff takes two JSON reports: the old, then the new")
		}
		both, err := readReports(files)
		if err != nil {
			return 0, err
		}
		older, newer := both[0], both[1]
		changes, err := runner.Compare(older, newer)
		if err != nil {
			return 0, err
		}
		regressed := slices.ContainsFunc(changes, func(c runner.Changes) bool { return len(c.Regressed) > 0 })
		return statusOf(regressed), reports.WriteChanges(c.stdout, changes)
	}
}

// readReports reads JSON reports. Its error covers every file that cannot be read.
func readReports(files []string) (all []*runner.Report, err error) {
	for _, file := range files {
		report, readErr := runner.ReadReport(file)
		all = append(all, report)
		err = errors.Join(err, readErr)
	}
	return all, err
}
