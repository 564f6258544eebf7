package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A selector holds the flags that choose examples.
type selector struct {
	*spec.Reader
	run, skip, failed, shard string
	languages                []string
	failedIDs                map[string]bool // from the report of --failed, once it is read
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
	pages    []*spec.Page // all that were read, in any language
	examples []spec.Example
	ignored  []spec.Ignored
	leftOut  int // how many examples --run, --skip and --failed removed
	shard    *runner.Shard
}

// Read reads all pages in paths. Unlike the Reader's own method, it does not fail
// for a malformed fence, which may be on a page that is not selected.
func (s *selector) Read(paths ...string) ([]*spec.Page, error) {
	return readWithMalformed(s.Reader, paths)
}

// load reads the pages in paths, and chooses their examples.
func (s *selector) load(paths []string, r runner.Runner) (chosen selection, err error) {
	index, count, err := parseShard(s.shard)
	if err != nil {
		return chosen, err
	}
	if chosen.pages, err = s.Read(paths...); err != nil {
		return chosen, err
	}
	pages, err := inLanguages(chosen.pages, s.languages)
	if err != nil {
		return chosen, err
	}
	for _, page := range pages {
		chosen.ignored = append(chosen.ignored, page.Ignored...)
	}
	all := spec.Examples(pages)
	if chosen.examples, err = s.filter(all); err != nil {
		return chosen, err
	}
	chosen.leftOut = len(all) - len(chosen.examples)
	chosen.ignored = append(chosen.ignored, malformedLeftOut(all, chosen.examples)...)
	if err := refuseMalformed(s.Reader, chosen.examples); err != nil {
		return chosen, err
	}
	switch total := len(spec.Examples(chosen.pages)); {
	case total == 0:
		return chosen, noExampleError(s.Reader, pages, paths)
	case len(chosen.examples) == 0:
		return chosen, fmt.Errorf("%w: none of the %d is selected by --run, --skip, --failed and --lang", errNoExample, total)
	}
	if count > 0 {
		chosen.shard, chosen.examples = r.Split(chosen.examples, index, count)
	}
	return chosen, nil
}

// malformedLeftOut lists the malformed examples that were not chosen. They are
// counted as not run, since one may hide an example that the user meant to choose.
func malformedLeftOut(all, chosen []spec.Example) (ignored []spec.Ignored) {
	isChosen := idsOf(chosen)
	for _, e := range all {
		if e.Malformed != "" && !isChosen[e.ID] {
			ignored = append(ignored, spec.Ignored{File: e.File, Line: e.Line, Reason: "malformed: " + e.Malformed})
		}
	}
	return ignored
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
	if s.skip != "" {
		examples = withoutSkipped(examples, idsOf(runner.Select(examples, unwanted)))
	}
	if s.run != "" {
		examples = runner.Select(examples, wanted)
	}
	if s.failed == "" {
		return examples, nil
	}
	failed, err := s.failures()
	return slices.DeleteFunc(slices.Clone(examples), func(e spec.Example) bool { return !failed[e.ID] }), err
}

// withoutSkipped removes the examples whose ids are in skipped. It sets Skip in
// those that follow one in the same shell, since running them would run it first.
func withoutSkipped(examples []spec.Example, skipped map[string]bool) (kept []spec.Example) {
	var latest spec.Example // that was removed
	for _, e := range examples {
		if skipped[e.ID] {
			latest = e
			continue
		}
		if e.OneShell && e.File == latest.File && e.Fence == latest.Fence && e.Skip == "" {
			e.Skip = fmt.Sprintf("--skip left out the command on line %d, which comes before it in the same shell", latest.Line)
		}
		kept = append(kept, e)
	}
	return kept
}

// failures returns the ids that failed in the report of --failed. It reads the
// file only once, since under --watch each run may overwrite it.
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

// sameIn returns the chosen examples as they are in pages, which have been read
// again. Those that were to be skipped still are.
func sameIn(pages []*spec.Page, chosen []spec.Example) (examples []spec.Example) {
	skipReasons := map[string]string{} // has every chosen id
	for _, e := range chosen {
		skipReasons[e.ID] = e.Skip
	}
	for _, e := range spec.Examples(pages) {
		if reason, isChosen := skipReasons[e.ID]; isChosen {
			e.Skip = reason
			examples = append(examples, e)
		}
	}
	return examples
}
