package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
)

// output holds the flags that say where a report goes.
type output struct {
	format, dir string
	verbose     bool
}

func outputFlags(flags *pflag.FlagSet) *output {
	var o output
	flags.StringVar(&o.format, "format", "text", "print the report as `FORMAT`: "+strings.Join(reports.Formats(), ", "))
	flags.StringVar(&o.dir, "out", "", "also write the report files into `DIR`")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "show every failure and section, and explain known failures")
	return &o
}

// check validates the flags before a run, so that a mistake in them does not lose its report.
func (o *output) check() error {
	if !slices.Contains(reports.Formats(), o.format) {
		return fmt.Errorf("--format %s: there are %s", o.format, strings.Join(reports.Formats(), ", "))
	}
	if o.dir != "" {
		if err := os.MkdirAll(o.dir, 0o777); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	return nil
}

// emit writes the report's files and then prints it. Printing comes last, since a closed pipe ends the process.
func (c cli) emit(o *output, report *runner.Report) (err error) {
	if o.dir != "" {
		err = reports.WriteFiles(o.dir, report)
	}
	if summary := c.getenv("GITHUB_STEP_SUMMARY"); o.format == "github" && summary != "" {
		err = errors.Join(err, reports.AppendJobSummary(summary, report))
	}
	options := reports.Options{Verbose: o.verbose, Language: c.language()}
	if c.isTerminal(c.stdout) {
		options.Color = c.getenv("NO_COLOR") == ""
		options.Width, options.Height, _ = term.GetSize(int(c.stdout.(*os.File).Fd())) // on an error both are 0, which means the default
	}
	return errors.Join(err, reports.Write(c.stdout, o.format, report, options))
}

// language returns the language of the user's locale, such as "ja".
func (c cli) language() string {
	locale := cmp.Or(c.getenv("LC_ALL"), c.getenv("LC_MESSAGES"), c.getenv("LANG"))
	return locale[:strings.IndexAny(locale+".", "._-@")]
}

func (c cli) isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && c.getenv("TERM") != "dumb"
}
