package main

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
)

const mergeHelp = `Usage: xa-conform merge [flags] REPORT.json...

Joins the JSON reports of all the shards of a run, sets the reports of
different implementations side by side, or renders one report in another
format. It refuses overlaps and gaps. The exit status is that of the whole run.
`

func setupMerge(c cli, flags *pflag.FlagSet) action {
	output := outputFlags(flags)
	return func(files []string) (int, error) {
		if len(files) == 0 {
			return 0, errors.New("merge needs at least one JSON report")
		}
		parts, err := readReports(files)
		if err := errors.Join(err, output.check()); err != nil {
			return 0, err
		}
		report, err := runner.Merge(parts...)
		if err != nil {
			return 0, err
		}
		pages := pagesOfReport(report)
		for i := range report.Runs {
			// Stored causes name their sections, which cannot be found again without the pages.
			if pages != nil || report.Runs[i].Causes == nil {
				report.Runs[i].FindCauses(pages)
			}
		}
		if pages != nil {
			advise(report, pages)
		}
		return statusOf(report.Drift()), c.emit(output, report)
	}
}
