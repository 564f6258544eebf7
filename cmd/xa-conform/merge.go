package main

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

const mergeHelp = `Usage: xa-conform merge [flags] REPORT.json...

Makes one report from JSON reports. Use it to:

  - join the reports of all shards of a run (see --shard);
  - show the reports of different implementations side by side;
  - convert one report to another format.

It is an error if a shard is missing, or if two reports overlap. Otherwise the
exit status is 0 or 1, as for a single run with the same results.
`

func setupMerge(c cli, flags *pflag.FlagSet) action {
	output := declareOutputFlags(flags)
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
			// Without the pages, FindCauses cannot give the section of a cause.
			// In that case, keep the causes that the report already has.
			if pages != nil || report.Runs[i].Causes == nil {
				report.Runs[i].FindCauses(pages)
			}
		}
		if pages != nil {
			advise(report, pages)
		}
		return statusOf(report.Drift()), c.writeReport(output, report)
	}
}

// pagesOfReport finds the pages from which a JSON report was made. It tries the
// specification first, and then the files that the report names. Pages may have
// changed since the run, so it returns nil if neither still matches the report.
func pagesOfReport(report *runner.Report) []*spec.Page {
	results := report.Runs[0].Results
	if pages, err := spec.Embedded(); err == nil && haveMostExamples(pages, results) {
		return pages
	}
	var files []string
	for _, r := range results {
		files = append(files, r.File)
	}
	files = slices.Compact(files) // The results of one file are adjacent.
	if pages, err := (spec.Reader{}).Read(files...); err == nil && haveMostExamples(pages, results) {
		return pages
	}
	return nil
}

// haveMostExamples reports whether pages have the examples of more than half of results.
func haveMostExamples(pages []*spec.Page, results []runner.Result) bool {
	ids := idsOf(spec.Examples(pages))
	found := 0
	for _, r := range results {
		if ids[r.ID] {
			found++
		}
	}
	return found > len(results)/2
}
