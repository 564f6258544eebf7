package runner_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A bug simulates a bug in an implementation. It changes an example's actual output, and may set its Reason.
type bug func(*runner.Detail)

func replacing(pattern, replacement string) bug {
	re := regexp.MustCompile(pattern)
	return func(d *runner.Detail) { d.Actual = re.ReplaceAllString(d.Actual, replacement) }
}

// whenUsing applies a bug only to the examples whose command contains text.
func whenUsing(text string, f bug) bug {
	return func(d *runner.Detail) {
		if strings.Contains(d.Command, text) {
			f(d)
		}
	}
}

func ending(reason, output string) bug {
	return func(d *runner.Detail) { d.Reason, d.Actual = reason, output }
}

// runWithBugs returns the simulated run of an implementation that has only the given bugs.
func runWithBugs(examples []spec.Example, bugs ...bug) runner.Run {
	const mismatch = "output differs"
	var run runner.Run
	for _, e := range examples {
		expected := spec.Normalize(e.Expected)
		d := &runner.Detail{Reason: mismatch, Command: e.Command, Rule: e.Rule, Expected: expected, Actual: expected}
		for _, f := range bugs {
			f(d)
		}
		r := runner.Result{ID: e.ID, File: e.File, Line: e.Line, Section: e.Section, Status: runner.Pass}
		if d.Actual != expected || d.Reason != mismatch {
			r.Status, r.Detail = runner.Fail, d
		}
		run.Results = append(run.Results, r)
	}
	run.Totals = runner.Tally(run.Results)
	return run
}

// syntheticPages returns a page with a section for each example.
func syntheticPages(t *testing.T) []*spec.Page {
	var text strings.Builder
	for i := 1; i <= 30; i++ {
		for _, example := range []string{
			"xa %[1]d\n# %[1]d",
			"xa '[%[1]d; 7]'\n# [%[1]d;7]",
			"xa '%[1]d / 1'\n# %[1]d.0",
			"xa '%[1]d > 0'\n# TRUE",
			"xa '\"茶\", FALSE, %[1]d'\n# 茶\n# FALSE\n# %[1]d",
			"xa 'SUM(%[1]d)' | tr 0 0\n# %[1]d",
			"xa '%[1]d +' 2>/dev/null; echo $?\n# 1",
		} {
			fmt.Fprintf(&text, "# Section %d\n```shell\n$ %s\n```\n", text.Len(), fmt.Sprintf(example, i))
		}
	}
	return parsePages(t, text.String())
}

// parsePages returns text as the only page of a manual.
func parsePages(t *testing.T, text string) []*spec.Page {
	t.Helper()
	page, err := spec.Reader{}.Parse("p.md", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return []*spec.Page{page}
}

func TestCauses(t *testing.T) {
	pages := syntheticPages(t)
	banner, noPointZero := replacing(`\A`, "xa 0.1, debug build\n"), replacing(`\.0`, "")
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		bugs []bug
		want []string // for each cause, a prefix of "NUMBER-OF-EXAMPLES SUMMARY"
	}{
		"banner": {[]bug{banner}, []string{"210 prints the extra line `xa 0.1, debug build`"}},
		"changing last line": {
			[]bug{func(d *runner.Detail) { d.Actual += fmt.Sprintf("took %d ms\n", random.IntN(99)) }},
			[]string{"210 prints the extra line `took "}},
		"time stamps": {
			[]bug{func(d *runner.Detail) { d.Actual = fmt.Sprintf("<%d> %s", 100+random.IntN(999), d.Actual) }},
			[]string{"210 adds `<"}},
		"CR LF":            {[]bug{replacing(`\n`, "\r\n")}, []string{"210 ends lines with CR LF"}},
		"banner and CR LF": {[]bug{banner, replacing(`\n`, "\r\n")}, []string{"210 prints the extra line `xa 0.1, debug build`; ends lines with CR LF"}},
		"colour":           {[]bug{replacing(`.+`, "\x1b[1m$0\x1b[0m")}, []string{"210 prints colour codes"}},
		"doubled lines":    {[]bug{replacing(`.*\n`, "$0$0")}, []string{"210 prints extra lines"}},
		"number":           {[]bug{noPointZero}, []string{"30 spells numbers differently, as in `1` instead of `1.0`"}},
		"separator":        {[]bug{replacing(`;`, ", ")}, []string{"30 prints `, ` instead of `;`"}},
		"letter case":      {[]bug{replacing(`TRUE`, "true")}, []string{"30 uses another letter case"}},
		"encoding":         {[]bug{func(d *runner.Detail) { replacing(`茶`, fmt.Sprintf(`\x%X`, random.Int()))(d) }}, []string{"30 garbles text"}},
		"status":           {[]bug{whenUsing("$?", replacing(`1`, "2"))}, []string{"30 exit status 2, not 1"}},
		"errors on stdout": {
			[]bug{whenUsing("2>", func(d *runner.Detail) { d.Actual = "cannot parse " + d.Command + "\n" + d.Actual })},
			[]string{"30 prints on standard output while standard error is redirected"}},
		"an abort for status 1, and another abort": {
			[]bug{
				whenUsing("$?", ending("xa was killed by signal 6 (aborted)", "Oops: 134\n")),
				whenUsing("[5;", ending("xa was killed by signal 6 (aborted)", "Oops: IndexError\n  at f\n"))},
			[]string{"30 killed by signal 6 (aborted); prints `Oops: 134` instead of `1`", "1 killed by signal 6 (aborted); prints `Oops: IndexError`"}},
		"hang": {[]bug{whenUsing("/ 1", ending("timed out after 1s", ""))}, []string{"30 timed out"}},
		"one message in several stack traces": {
			[]bug{whenUsing("/ 1", func(d *runner.Detail) { d.Actual = "Traceback:\n  " + d.Command + "\nKeyError: '/'\n" })},
			[]string{"30 prints `KeyError: '/'`"}},
		"noise hides nothing": {
			[]bug{noPointZero, whenUsing("xa 12", replacing(`12`, "13")), banner},
			[]string{"179 prints the extra line", "30 spells numbers differently", "1 prints `13` instead of `12`"}},
		"noise that goes through a pipe": {
			[]bug{banner, whenUsing("| tr", replacing(`debug`, "x"))}, []string{"210 prints the extra line"}},
		"unrelated bugs in text beyond ASCII": {
			[]bug{
				whenUsing("FALSE, 11", replacing(`茶`, "?")), whenUsing("FALSE, 12", replacing(`茶`, "#")),
				whenUsing("FALSE, 13", replacing(`茶`, "緑")), whenUsing("FALSE, 14", replacing(`茶`, "-")),
				whenUsing("FALSE, 15", replacing(`茶`, "!"))},
			[]string{"1 prints `?\\nFALSE\\n11` instead of `茶\\nFALSE\\n11`", "1 prints `#", "1 prints `緑", "1 prints `-", "1 prints `!"}},
		"unrelated wrong answers": {
			[]bug{whenUsing("5 > 0", replacing(`TRUE`, "FALSE")), whenUsing("'6 > 0", replacing(`TRUE`, "FALSE")), whenUsing("'7 > 0", replacing(`TRUE`, "FALSE"))},
			slices.Repeat([]string{"1 prints `FALSE` instead of `TRUE`"}, 5)},
	} {
		t.Run(name, func(t *testing.T) {
			run := runWithBugs(spec.Examples(pages), c.bugs...)
			run.FindCauses(pages)
			var got []string
			for _, cause := range run.Causes {
				got = append(got, fmt.Sprint(len(cause.Examples), " ", cause.Summary))
			}
			if !slices.EqualFunc(got, c.want, strings.HasPrefix) {
				t.Errorf("got %q\nwant %q", got, c.want)
			}
		})
	}
}

func TestCauseNamesTheRuleAndTheSmallestExample(t *testing.T) {
	const text = "# Sums\n```shell\n$ a; echo $?\n# 1\n$ b\n# 2\n```\n# Errors\nThe status is 1.\n```shell\n$ long; echo $?\n# 1\n```\n"
	examples := spec.Examples(parsePages(t, text))
	run := runWithBugs(examples, replacing(`1`, "3"))
	// The page has changed since the run: its lines have moved, and a command is reworded.
	run.FindCauses(parsePages(t, "Preface.\n\n"+strings.Replace(text, "long", "other", 1)))
	if c := run.Causes[0]; c.Section != "p.md#errors" || c.Rule != "The status is 1." || c.Smallest != examples[0].ID {
		t.Errorf("got %+v", c)
	}
}

func TestCausePrefersTheSectionWithMoreEvidence(t *testing.T) {
	section := func(name string, failures, passes int) string {
		text := "# " + name + "\n```shell\n"
		for i := range failures {
			text += fmt.Sprintf("$ %s %d\n# 1\n", name, i)
		}
		for i := range passes {
			text += fmt.Sprintf("$ other %d\n# 2\n", i)
		}
		return text + "```\n"
	}
	pages := parsePages(t, section("small", 3, 0)+section("large", 9, 1))
	run := runWithBugs(spec.Examples(pages), replacing(`1`, "3"))
	run.FindCauses(pages)
	if got := run.Causes[0].Section; got != "p.md#large" {
		t.Errorf("the cause names %s, want p.md#large", got)
	}
}

func TestAdviceIsAboutWhatIsMissing(t *testing.T) {
	examples := spec.Examples(syntheticPages(t))
	uses := func(e spec.Example) (uses []runner.Use) {
		for _, feature := range []string{"[", "/ ", "SUM"} {
			if strings.Contains(e.Command, feature) {
				uses = append(uses, runner.Use{Name: feature, Spelling: feature})
			}
		}
		return uses
	}
	advise := func(run runner.Run, examples []spec.Example) string {
		run.Advise(examples, uses)
		advice := ""
		for _, a := range run.Next {
			advice += fmt.Sprintf("%s blocks %d.", a.Feature, a.Blocks)
		}
		return advice
	}
	const want = "SUM blocks 30."
	run := runWithBugs(examples, whenUsing("SUM", ending("output differs", "unknown name\n")),
		replacing(`;`, ","), whenUsing("'1 / 1", replacing(`1`, "2")), whenUsing("'2 / 1", replacing(`2`, "5")))
	if got := advise(run, examples); got != want {
		t.Errorf("a whole run: %q", got)
	}
	withoutSum := slices.DeleteFunc(slices.Clone(examples), func(e spec.Example) bool { return strings.Contains(e.Command, "SUM") })
	if got := advise(run, withoutSum); got != want {
		t.Errorf("after the failing examples have left the pages: %q", got)
	}
	run.Results = slices.DeleteFunc(run.Results, func(r runner.Result) bool { return r.Status == runner.Pass })
	run.Totals, run.LeftOut = runner.Tally(run.Results), len(examples)-len(run.Results)
	if got := advise(run, examples); got != want {
		t.Errorf("a filter that selects the failures: %q", got)
	}
	if run.OnlyFailed = true; advise(run, examples) != want {
		t.Errorf("a run of the earlier failures: %q", advise(run, examples))
	}
}

func TestBaselineCommentsNewEntriesWithTheirCause(t *testing.T) {
	pages, file := syntheticPages(t), filepath.Join(t.TempDir(), "known.txt")
	record := func(pages []*spec.Page, bugs ...bug) string {
		baseline, err := runner.ReadBaseline(file)
		if err != nil {
			baseline = runner.NewBaseline(file)
		}
		run := runWithBugs(spec.Examples(pages), bugs...)
		run.FindCauses(pages)
		baseline.Record([]runner.Run{run}, pages)
		if err := baseline.Write(); err != nil {
			t.Fatal(err)
		}
		return readFile(t, file)
	}
	const comment = "  # cause: \"prints `,` instead of `;`\"\n"
	text := record(pages, replacing(`;`, ","))
	if strings.Count(text, comment) != 30 {
		t.Fatal(text)
	}
	writeFile(t, file, strings.Replace(text, comment, strings.TrimSuffix(comment, "\n")+" mine\n", 1))
	pages[0].Examples = pages[0].Examples[:1]
	if text := record(pages); strings.Count(text, "# cause") != 1 || !strings.Contains(text, "mine") {
		t.Errorf("of the entries that are gone, only the edited comment should stay:\n%s", text)
	}
}

func FuzzEachFailureHasOneCause(f *testing.F) {
	f.Add("1\n", "note\n1\n", "[1;2]\n", "[1,2]\r\n", "output differs", "")
	f.Add("*\n", "134\n", "", "\n\n", "xa was killed by signal 6 (aborted)", "glob")
	f.Fuzz(func(t *testing.T, expected1, actual1, expected2, actual2, reason, match string) {
		var run runner.Run
		for i := range 12 {
			d := &runner.Detail{Reason: reason, Command: fmt.Sprint("xa ", i), Expected: expected1, Actual: actual1}
			if i%2 == 0 {
				d.Command, d.Expected, d.Actual, d.Match = d.Command+" 2>log; echo $?", expected2, actual2, match
			}
			run.Results = append(run.Results, runner.Result{ID: fmt.Sprint(i), Status: runner.Fail, Detail: d})
		}
		run.Totals = runner.Tally(run.Results)
		run.FindCauses(nil)
		var ids []string
		for _, cause := range run.Causes {
			ids = append(ids, cause.Examples...)
		}
		if slices.Sort(ids); len(ids) != len(run.Results) || len(slices.Compact(ids)) != len(run.Results) {
			t.Errorf("the causes are %+v", run.Causes)
		}
	})
}
