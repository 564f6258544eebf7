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

const buildWasm = "GOOS=wasip1 GOARCH=wasm go build -ldflags=-s -o xa.wasm ./cmd/xa"

const siteHelp = `Usage: xa-conform site [flags] [PATH...] --out DIR

Writes the specification, or the pages in PATH, as a static web site with each
example's result. With neither --bin nor --report, the examples are run on the
reference. They are shell commands and run with your rights.

For --wasm, build the reference in a clone of xa-conform:

  ` + buildWasm + `

Exit status: 0 the site is written, whatever the results; 2 it is not.
`

type siteCommand struct {
	cli
	launch *launchFlags
	reader *spec.Reader

	out, wasm                         string
	bins, aliases, reports, languages []string
}

func setupSite(c cli, flags *pflag.FlagSet) action {
	s := &siteCommand{cli: c}
	flags.StringVar(&s.out, "out", "", "write the site into `DIR`")
	flags.StringArrayVar(&s.bins, "bin", nil, "run the examples on `[NAME=]PROGRAM`, as often as wanted")
	flags.StringArrayVar(&s.reports, "report", nil, "show the results in the JSON report `FILE`, as often as wanted")
	flags.StringVar(&s.wasm, "wasm", "", "let readers run examples on the WebAssembly build `FILE`")
	flags.StringArrayVar(&s.aliases, "alias", nil, "give examples `COMMAND=PROGRAM`")
	s.launch = declareLaunchFlags(flags)
	flags.StringSliceVar(&s.languages, "lang", nil, "only pages in the language `TAG`, such as en")
	s.reader = readerFlags(flags)
	return s.run
}

func (s *siteCommand) run(paths []string) (int, error) {
	site, err := s.read(paths)
	if err != nil {
		return 0, err
	}
	if len(s.bins) > 0 || len(s.reports) == 0 {
		ctx, stop := interruptible()
		defer stop()
		runs, err := s.execute(ctx, site.Pages)
		if err != nil || ctx.Err() != nil {
			return interrupted, err
		}
		site.Runs = append(runs, site.Runs...)
	}
	for i, run := range site.Runs {
		if slices.ContainsFunc(site.Runs[:i], func(other runner.Run) bool { return other.Implementation == run.Implementation }) {
			return 0, fmt.Errorf("two runs are named %s; join shards with xa-conform merge, and name others with --bin NAME=PROGRAM", run.Implementation)
		}
	}
	site.Highlight = xarpite.Highlight
	if err := site.Write(s.out); err != nil {
		return 0, err
	}
	for _, page := range site.Pages {
		for _, block := range page.Ignored {
			s.tell("%s:%d: shown without a result: %s", block.File, block.Line, block.Reason)
		}
		for _, e := range page.Examples {
			if e.Malformed != "" {
				s.tell("%s:%d: shown as malformed: %s", e.File, e.Line, e.Malformed)
			}
		}
	}
	s.tell("open %s", filepath.Join(s.out, "index.html"))
	return asExpected, nil
}

// read reads the inputs and makes the output folder, so that a mistake is reported before any example runs.
func (s *siteCommand) read(paths []string) (site reports.Site, err error) {
	switch {
	case s.out == "":
		return site, errors.New("site needs --out DIR")
	case len(s.reader.Programs()) > 0 && !isXarpite(s.reader):
		return site, errors.New("a site is made of Markdown, which that dialect is not")
	}
	if site.Wasm, err = readWasm(s.wasm); err != nil {
		return site, fmt.Errorf("--wasm: %w", err)
	}
	stored, err := readReports(s.reports)
	if err != nil {
		return site, err
	}
	for _, report := range stored {
		site.Runs = append(site.Runs, report.Runs...)
	}
	if site.Pages, err = readPagesIn(s.reader, paths, s.languages); err != nil {
		return site, err
	}
	site.Pages = s.withoutFragments(site.Pages)
	if len(spec.Examples(site.Pages)) == 0 {
		return site, noExampleError(s.reader, site.Pages, paths)
	}
	return site, os.MkdirAll(s.out, 0o777)
}

// fragmentFolders are where site generators such as Jekyll keep Markdown that is not a page of its own.
var fragmentFolders = []string{"_includes", "_layouts", "_partials", "_snippets", "_templates", "_drafts", "_site"}

// withoutFragments leaves out the pages in those folders, unless the user named the folder or the page.
func (s *siteCommand) withoutFragments(pages []*spec.Page) []*spec.Page {
	return slices.DeleteFunc(pages, func(page *spec.Page) bool {
		for folder := range strings.SplitSeq(strings.TrimPrefix(page.File, page.Root+"/"), "/") {
			if page.File != page.Root && slices.Contains(fragmentFolders, folder) {
				s.tell("%s: left out, since %s holds no pages; to include it, name it before its parent folder", page.File, folder)
				return true
			}
		}
		return false
	})
}

func readWasm(file string) ([]byte, error) {
	if file == "" {
		return nil, nil
	}
	wasm, err := os.ReadFile(file)
	if err == nil && (!bytes.HasPrefix(wasm, []byte("\x00asm")) || !bytes.Contains(wasm, []byte("\x16wasi_snapshot_preview1"))) {
		err = fmt.Errorf("%s is not a WASI build; make one with: %s", file, buildWasm)
	}
	return wasm, err
}

func (s *siteCommand) execute(ctx context.Context, pages []*spec.Page) (runs []runner.Run, err error) {
	r, err := s.launch.runner(s.cli)
	if err != nil {
		return nil, err
	}
	targets, err := s.targets(s.bins, s.aliases, s.reader.Programs())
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
