package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

const wasmBuildCommand = "GOOS=wasip1 GOARCH=wasm go build -ldflags=-s -o xa.wasm ./cmd/xa"

const siteHelp = `Usage: xa-conform site [flags] [PATH...] --out DIR

Writes the specification, or the pages in PATH, as a static web site that shows
the result of each example. If neither --bin nor --report is given, the
examples are run on the reference interpreter. Examples are shell commands and
run with your permissions.

For --wasm, build the reference in a clone of xa-conform:

  ` + wasmBuildCommand + `

The exit status is 0 if the site was written, even if examples fail. It is 2
after an error.
`

// siteCommand is the site subcommand, with the values of its flags.
type siteCommand struct {
	cli
	launch *launchFlags
	reader *spec.Reader

	out, wasm                             string
	bins, aliases, reportFiles, languages []string
}

func setupSite(c cli, flags *pflag.FlagSet) action {
	s := &siteCommand{cli: c}
	flags.StringVar(&s.out, "out", "", "write the site into `DIR`")
	flags.StringArrayVar(&s.bins, "bin", nil, "run the examples on `[NAME=]PROGRAM`; may be repeated")
	flags.StringArrayVar(&s.reportFiles, "report", nil, "show the results in the JSON report `FILE`; may be repeated")
	flags.StringVar(&s.wasm, "wasm", "", "let visitors run examples in the browser, with the WebAssembly build `FILE`")
	flags.StringArrayVar(&s.aliases, "alias", nil, aliasUsage)
	s.launch = declareLaunchFlags(flags)
	flags.StringSliceVar(&s.languages, "lang", nil, langUsage)
	s.reader = declareReaderFlags(flags)
	return s.run
}

func (s *siteCommand) run(paths []string) (int, error) {
	site, err := s.prepare(paths)
	if err != nil {
		return 0, err
	}
	if len(s.bins) > 0 || len(s.reportFiles) == 0 {
		ctx, stop := interruptible()
		defer stop()
		runs, err := s.execute(ctx, site.Pages)
		if err != nil {
			return 0, err
		}
		if ctx.Err() != nil {
			return interrupted, nil
		}
		site.Runs = append(runs, site.Runs...)
	}
	for i, run := range site.Runs {
		hasSameName := func(other runner.Run) bool { return other.Implementation == run.Implementation }
		if slices.ContainsFunc(site.Runs[:i], hasSameName) {
			return 0, fmt.Errorf("two runs are named %s; if they are shards, join them with xa-conform merge; otherwise rename one with --bin NAME=PROGRAM", run.Implementation)
		}
	}
	site.Highlight = xarpite.Highlight
	if err := site.Write(s.out); err != nil {
		return 0, err
	}
	s.warnOfFencesNotRun(site.Pages)
	s.tell("open %s", filepath.Join(s.out, "index.html"))
	return succeeded, nil
}

// warnOfFencesNotRun prints the location of each ignored or malformed fence.
func (s *siteCommand) warnOfFencesNotRun(pages []*spec.Page) {
	for _, page := range pages {
		for _, fence := range page.Ignored {
			s.tell("%s:%d: shown without a result: %s", fence.File, fence.Line, fence.Reason)
		}
		for _, e := range page.Examples {
			if e.Malformed != "" {
				s.tell("%s:%d: shown as malformed: %s", e.File, e.Line, e.Malformed)
			}
		}
	}
}

// prepare reads the input files and creates the output directory. It is called first,
// so that a mistake is reported before any example runs.
func (s *siteCommand) prepare(paths []string) (site reports.Site, err error) {
	// An unknown dialect is reported later, by readPages.
	isKnownDialect := len(s.reader.Programs()) > 0
	switch {
	case s.out == "":
		return site, errors.New("site needs --out DIR")
	case len(s.aliases) > 0 && len(s.bins) == 0 && len(s.reportFiles) > 0:
		return site, errors.New("--alias needs --bin here, because no example is run for a --report")
	case isKnownDialect && !isXarpite(s.reader):
		return site, errors.New("site needs Markdown pages, and this --dialect is not Markdown")
	}
	if site.Wasm, err = readWasm(s.wasm); err != nil {
		return site, fmt.Errorf("--wasm: %w", err)
	}
	stored, err := readReports(s.reportFiles)
	if err != nil {
		return site, err
	}
	for _, report := range stored {
		site.Runs = append(site.Runs, report.Runs...)
	}
	if site.Pages, err = readPages(s.reader, paths, s.languages); err != nil {
		return site, err
	}
	site.Pages = s.withoutUnpublished(site.Pages)
	if len(spec.Examples(site.Pages)) == 0 {
		return site, noExampleError(s.reader, site.Pages, paths)
	}
	return site, os.MkdirAll(s.out, 0o777)
}

// unpublishedDirs are directories in which site generators such as Jekyll keep Markdown
// that is not a published page: templates, included text and drafts.
var unpublishedDirs = []string{"_includes", "_layouts", "_partials", "_snippets", "_templates", "_drafts", "_site"}

// withoutUnpublished removes the pages that are in one of unpublishedDirs. It looks only at the
// part of the path below the PATH argument, so the user can still name such a page.
func (s *siteCommand) withoutUnpublished(pages []*spec.Page) []*spec.Page {
	return slices.DeleteFunc(pages, func(page *spec.Page) bool {
		if page.File == page.Root {
			return false
		}
		belowRoot := strings.TrimPrefix(page.File, page.Root+"/")
		for dir := range strings.SplitSeq(belowRoot, "/") {
			if slices.Contains(unpublishedDirs, dir) {
				s.tell("%s: left out, because files in %s are usually not pages; to include it, give it as the first PATH", page.File, dir)
				return true
			}
		}
		return false
	})
}

// readWasm reads file and checks that it is a WASI module. It returns nil if file is "".
func readWasm(file string) ([]byte, error) {
	const (
		wasmMagic = "\x00asm"
		// wasiImport is the name of the WASI import module, after a byte that gives its length.
		wasiImport = "\x16wasi_snapshot_preview1"
	)
	if file == "" {
		return nil, nil
	}
	wasm, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(wasm, []byte(wasmMagic)) || !bytes.Contains(wasm, []byte(wasiImport)) {
		return nil, fmt.Errorf("%s is not a WASI build; make one with: %s", file, wasmBuildCommand)
	}
	return wasm, nil
}

// execute runs all examples of pages on each --bin.
func (s *siteCommand) execute(ctx context.Context, pages []*spec.Page) (runs []runner.Run, err error) {
	r, err := s.launch.runner(s.cli)
	if err != nil {
		return nil, err
	}
	targets, err := parseTargets(s.bins, s.aliases, s.reader.Programs())
	if err != nil {
		return nil, err
	}
	for _, t := range targets {
		draw, erase := s.progressBar()
		r.Progress = draw
		run, err := r.Run(ctx, t.Implementation, spec.Examples(pages))
		erase()
		if err != nil {
			return nil, err
		}
		s.tell("%s: %d of %d pass", run.Implementation, run.Totals.Passed(), run.Totals.All())
		runs = append(runs, run)
	}
	return runs, nil
}
