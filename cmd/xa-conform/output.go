package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// outputFlags holds the flags that say where a report goes.
type outputFlags struct {
	format, dir string
	verbose     bool
}

func declareOutputFlags(flags *pflag.FlagSet) *outputFlags {
	var o outputFlags
	flags.StringVar(&o.format, "format", "text", "print the report as `FORMAT`: "+strings.Join(reports.Formats(), ", "))
	flags.StringVar(&o.dir, "out", "", "also write the report files into `DIR`")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "show every failure and section, and explain known failures")
	return &o
}

// check validates the flags and creates the --out directory. Call it before the
// examples run, so that a wrong flag does not waste a long run.
func (o *outputFlags) check() error {
	if !slices.Contains(reports.Formats(), o.format) {
		return fmt.Errorf("--format %s: the formats are %s", o.format, strings.Join(reports.Formats(), ", "))
	}
	if o.dir != "" {
		if err := os.MkdirAll(o.dir, 0o777); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	return nil
}

// checkNoPageOverwritten returns an error if the Markdown report would replace one of pages.
// A page that is an earlier report may be replaced.
func (o *outputFlags) checkNoPageOverwritten(pages []*spec.Page) error {
	existing, err := os.Stat(filepath.Join(o.dir, "report.md"))
	if o.dir == "" || err != nil {
		return nil
	}
	for _, page := range pages {
		info, err := os.Stat(page.File)
		isReplaced := err == nil && !page.Embedded && os.SameFile(info, existing)
		if isReplaced && slices.Index(page.Lines(), "# Conformance report") != 0 {
			return fmt.Errorf("--out %s: the report would replace the page %s; choose another directory", o.dir, page.File)
		}
	}
	return nil
}

// writeReport writes the report files, and then prints the report. It prints last,
// because SIGPIPE ends the process if stdout is a closed pipe.
func (c cli) writeReport(o *outputFlags, report *runner.Report) (err error) {
	if o.dir != "" {
		err = reports.WriteFiles(o.dir, report)
	}
	if summary := c.getenv("GITHUB_STEP_SUMMARY"); o.format == "github" && summary != "" {
		err = errors.Join(err, reports.AppendJobSummary(summary, report))
	}
	options := reports.Options{Verbose: o.verbose, Language: c.language()}
	if c.isTerminal(c.stdout) {
		options.Color = c.getenv("NO_COLOR") == ""
		fd := int(c.stdout.(*os.File).Fd())
		// After an error both values are 0, which selects the default size.
		options.Width, options.Height, _ = term.GetSize(fd)
	}
	return errors.Join(err, reports.Write(c.stdout, o.format, report, options))
}
