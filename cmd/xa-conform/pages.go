package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// readerFlags declares the flags that say how pages are read.
func readerFlags(flags *pflag.FlagSet) *spec.Reader {
	var r spec.Reader
	flags.StringSliceVar(&r.Fences, "fence", nil, "also run fences labelled `LABEL`")
	flags.StringVar(&r.Encoding, "encoding", "", "read pages that are not Unicode as `NAME`, such as shift_jis")
	flags.StringVar(&r.Dialect, "dialect", "", "read pages in the format `NAME`: "+strings.Join(spec.Dialects(), ", "))
	flags.BoolVar(&r.OneShell, "one-shell", false, "run the commands of each fence in one shell and one directory")
	flags.BoolVar(&r.KeepGoing, "keep-going", false, "count a malformed fence as a failure, and go on with the rest")
	return &r
}

// readPages reads the embedded specification if there are no paths.
func readPages(reader *spec.Reader, paths []string) ([]*spec.Page, error) {
	if len(paths) > 0 {
		return reader.Read(paths...)
	}
	if _, err := reader.Read(); err != nil { // checks the flags
		return nil, err
	}
	if reader.Dialect != "" && reader.Dialect != "markdown" {
		return nil, errors.New("--dialect needs a PATH: the embedded specification is in the dialect markdown")
	}
	return spec.Embedded()
}

func isXarpite(reader *spec.Reader) bool { return slices.Contains(reader.Programs(), "xa") }

// A selector holds the flags that choose examples.
type selector struct {
	*spec.Reader
	run, skip, failed, shard string
	languages                []string
	failedIDs                map[string]bool
}

func selectorFlags(flags *pflag.FlagSet) *selector {
	var s selector
	flags.StringVar(&s.run, "run", "", "only examples whose id, file:line, file/section or command matches `REGEXP`")
	flags.StringVar(&s.skip, "skip", "", "leave out the examples that `REGEXP` matches in that way")
	flags.StringVar(&s.failed, "failed", "", "only examples that failed in the JSON report `FILE`")
	flags.StringSliceVar(&s.languages, "lang", nil, "only pages in the language `TAG`, such as en")
	flags.StringVar(&s.shard, "shard", "", "only part `I/N` of the examples, such as 2/4")
	s.Reader = readerFlags(flags)
	return &s
}

// A selection is the examples chosen from some pages.
type selection struct {
	pages    []*spec.Page // all that were read
	examples []spec.Example
	ignored  []spec.Ignored
	shard    *runner.Shard
}

var errNoExample = errors.New("no example found")

func (s *selector) load(paths []string, r runner.Runner) (chosen selection, err error) {
	index, count, err := parseShard(s.shard)
	if err != nil {
		return chosen, err
	}
	if chosen.pages, err = readPages(s.Reader, paths); err != nil {
		return chosen, err
	}
	pages, err := inLanguages(chosen.pages, s.languages)
	if err != nil {
		return chosen, err
	}
	for _, page := range pages {
		chosen.examples = append(chosen.examples, page.Examples...)
		chosen.ignored = append(chosen.ignored, page.Ignored...)
	}
	if chosen.examples, err = s.filter(chosen.examples); err != nil {
		return chosen, err
	}
	if len(chosen.examples) == 0 {
		return chosen, chosen.whyEmpty(paths)
	}
	if count > 0 {
		chosen.shard, chosen.examples = r.Split(chosen.examples, index, count)
	}
	return chosen, nil
}

// filter applies --run, --skip and --failed.
func (s *selector) filter(examples []spec.Example) ([]spec.Example, error) {
	wanted, err := regexp.Compile(s.run)
	if err != nil {
		return nil, fmt.Errorf("--run: %w", err)
	}
	unwanted, err := regexp.Compile(s.skip)
	if err != nil {
		return nil, fmt.Errorf("--skip: %w", err)
	}
	if s.run != "" {
		examples = runner.Select(examples, wanted)
	}
	if s.skip != "" {
		skipped := idsOf(runner.Select(examples, unwanted))
		examples = slices.DeleteFunc(examples, func(e spec.Example) bool { return skipped[e.ID] })
	}
	if s.failed == "" {
		return examples, nil
	}
	failed, err := s.failures()
	return slices.DeleteFunc(examples, func(e spec.Example) bool { return !failed[e.ID] }), err
}

// failures reads the report of --failed once: a run may write it anew.
func (s *selector) failures() (map[string]bool, error) {
	if s.failedIDs != nil {
		return s.failedIDs, nil
	}
	report, err := runner.ReadReport(s.failed)
	if err != nil {
		return nil, fmt.Errorf("--failed: %w", err)
	}
	failed := map[string]bool{}
	for _, run := range report.Runs {
		for _, result := range run.Results {
			if result.Status == runner.Fail {
				failed[result.ID] = true
			}
		}
	}
	if len(failed) == 0 {
		return nil, fmt.Errorf("%w: nothing failed in %s", errNoExample, s.failed)
	}
	s.failedIDs = failed
	return failed, nil
}

func idsOf(examples []spec.Example) map[string]bool {
	ids := map[string]bool{}
	for _, e := range examples {
		ids[e.ID] = true
	}
	return ids
}

func inLanguages(pages []*spec.Page, languages []string) ([]*spec.Page, error) {
	for _, tag := range languages {
		if !slices.ContainsFunc(pages, func(page *spec.Page) bool { return strings.EqualFold(tag, page.Language) }) {
			return nil, fmt.Errorf("no example found: no page is in the language %q", tag)
		}
	}
	return slices.DeleteFunc(slices.Clone(pages), func(page *spec.Page) bool {
		return len(languages) > 0 && !slices.ContainsFunc(languages, func(tag string) bool { return strings.EqualFold(tag, page.Language) })
	}), nil
}

func (s selection) whyEmpty(paths []string) error {
	if all := len(spec.Examples(s.pages)); all > 0 {
		return fmt.Errorf("%w: none of the %d is selected by --run, --skip, --failed and --lang", errNoExample, all)
	}
	err := fmt.Errorf("%w in %s", errNoExample, strings.Join(paths, ", "))
	if len(s.ignored) > 0 {
		first := s.ignored[0]
		err = fmt.Errorf("%w; the fence at %s:%d does not run (%s), and --fence adds a label", err, first.File, first.Line, first.Reason)
	}
	return fmt.Errorf("%w; for console fences with plain output, use --dialect console", err)
}

func parseShard(shard string) (index, count int, err error) {
	if shard == "" {
		return 0, 0, nil
	}
	i, n, _ := strings.Cut(shard, "/")
	index, indexErr := strconv.Atoi(i)
	count, countErr := strconv.Atoi(n)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return 0, 0, fmt.Errorf("--shard %s: write I/N with I from 1 to N, such as 2/4", shard)
	}
	return index, count, nil
}

// sameIn finds examples again in pages that have been read anew.
func sameIn(pages []*spec.Page, examples []spec.Example) []spec.Example {
	ids := idsOf(examples)
	return slices.DeleteFunc(spec.Examples(pages), func(e spec.Example) bool { return !ids[e.ID] })
}
