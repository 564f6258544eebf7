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
	reader       *spec.Reader
	run          string   // a regular expression
	skip         []string // regular expressions
	failedReport string   // the file given to --failed
	shard        string
	languages    []string

	failedIDs map[string]bool // the failures in failedReport; nil until it is read
}

func declareSelectorFlags(flags *pflag.FlagSet) *selector {
	var s selector
	flags.StringVar(&s.run, "run", "", "use only examples whose id, file:line, file/section or command matches `REGEXP`")
	flags.StringArrayVar(&s.skip, "skip", nil, "leave out examples that match `REGEXP`, which is matched as for --run; may be repeated")
	flags.StringVar(&s.failedReport, "failed", "", "use only examples that failed in the JSON report `FILE`")
	flags.StringSliceVar(&s.languages, "lang", nil, langUsage)
	flags.StringVar(&s.shard, "shard", "", "split the examples into N shards and use only shard `I/N`, such as 2/4")
	s.reader = declareReaderFlags(flags)
	return &s
}

// A selection is the examples chosen from some pages.
type selection struct {
	pages    []*spec.Page // all pages that were read, before --lang is applied
	examples []spec.Example
	ignored  []spec.Ignored // fences that look like examples but are not run
	leftOut  int            // how many examples --run, --skip and --failed removed
	shard    *runner.Shard  // nil without --shard
}

// load reads the pages in paths, and applies all flags that choose examples. r is
// used only to split the examples into shards.
func (s *selector) load(paths []string, r runner.Runner) (chosen selection, err error) {
	shardIndex, shardCount, err := parseShard(s.shard)
	if err != nil {
		return chosen, err
	}
	if chosen.pages, err = readWithMalformed(s.reader, paths); err != nil {
		return chosen, err
	}
	pages, err := filterByLanguage(chosen.pages, s.languages)
	if err != nil {
		return chosen, err
	}
	all := spec.Examples(pages)
	if chosen.examples, err = s.filter(all); err != nil {
		return chosen, err
	}
	chosen.leftOut = len(all) - len(chosen.examples)
	chosen.ignored = ignoredFences(pages, chosen.examples)
	if err := checkMalformed(s.reader, chosen.examples); err != nil {
		return chosen, err
	}
	switch total := len(spec.Examples(chosen.pages)); {
	case total == 0:
		return chosen, noExampleError(s.reader, pages, paths)
	case len(chosen.examples) == 0:
		return chosen, fmt.Errorf("%w: none of the %d is selected by --run, --skip, --failed and --lang", errNoExample, total)
	}
	if shardCount > 0 {
		chosen.shard, chosen.examples = r.Split(chosen.examples, shardIndex, shardCount)
	}
	return chosen, nil
}

// reload reads the pages again after --update has rewritten them, and returns the
// same selection with the new text and line numbers.
func (s *selector) reload(paths []string, chosen selection) (_ selection, err error) {
	if chosen.pages, err = readWithMalformed(s.reader, paths); err != nil {
		return chosen, err
	}
	pages, err := filterByLanguage(chosen.pages, s.languages)
	if err != nil {
		return chosen, err
	}
	// Find the examples by id. Applying the flags again could select other examples,
	// because --run can match line numbers, and the lines have moved.
	chosen.examples = findAgain(pages, chosen.examples)
	chosen.ignored = ignoredFences(pages, chosen.examples)
	return chosen, nil
}

// ignoredFences returns the fences of pages that the report lists as not run. They
// include the malformed fences that were not chosen, because such a fence may
// contain an example that the user wanted.
func ignoredFences(pages []*spec.Page, chosen []spec.Example) (ignored []spec.Ignored) {
	for _, page := range pages {
		ignored = append(ignored, page.Ignored...)
	}
	isChosen := idsOf(chosen)
	for _, e := range spec.Examples(pages) {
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
	var unwanted []spec.Example
	for _, skip := range s.skip {
		pattern, err := regexp.Compile(skip)
		if err != nil {
			return nil, fmt.Errorf("--skip: %w", err)
		}
		if skip != "" {
			unwanted = append(unwanted, runner.Select(examples, pattern)...)
		}
	}
	examples = applySkipFlag(examples, idsOf(unwanted))
	if s.run != "" {
		examples = runner.Select(examples, wanted)
	}
	if s.failedReport == "" {
		return examples, nil
	}
	failed, err := s.failures()
	return slices.DeleteFunc(slices.Clone(examples), func(e spec.Example) bool { return !failed[e.ID] }), err
}

// selectsEveryFailure reports whether --failed is given without --run and --skip.
// Those two may leave out examples that failed in the earlier run.
func (s *selector) selectsEveryFailure() bool {
	return s.failedReport != "" && s.run == "" && len(s.skip) == 0
}

// applySkipFlag removes the examples that --skip matches. Their ids are in unwanted.
//
// In a one-shell fence, running an example also runs the earlier commands of that
// fence. So the examples after a removed one must not run either. They stay in the
// result with Skip set, so that the report lists them.
func applySkipFlag(examples []spec.Example, unwanted map[string]bool) (kept []spec.Example) {
	var lastRemoved spec.Example
	for _, e := range examples {
		if unwanted[e.ID] {
			lastRemoved = e
			continue
		}
		isSameFence := e.File == lastRemoved.File && e.Fence == lastRemoved.Fence
		if e.OneShell && isSameFence && e.Skip == "" {
			e.Skip = fmt.Sprintf("--skip left out the command on line %d, which comes before it in the same shell", lastRemoved.Line)
		}
		kept = append(kept, e)
	}
	return kept
}

// failures returns the ids of the examples that failed in the --failed report. It reads
// the file only once, because with --watch each run may overwrite that file.
func (s *selector) failures() (map[string]bool, error) {
	if s.failedIDs != nil {
		return s.failedIDs, nil
	}
	report, err := runner.ReadReport(s.failedReport)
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
		return nil, fmt.Errorf("%w: nothing failed in %s", errNoExample, s.failedReport)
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

// parseShard parses I/N. It returns zeros if shard is empty.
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

// findAgain returns the examples of pages that have the ids of chosen. It copies Skip
// from chosen, because --skip may have set that field.
func findAgain(pages []*spec.Page, chosen []spec.Example) (examples []spec.Example) {
	skipReasons := map[string]string{} // by id; "" for an example that is not skipped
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
