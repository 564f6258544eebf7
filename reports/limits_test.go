package reports_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
)

func reportOf(results ...runner.Result) *runner.Report {
	return &runner.Report{Runs: []runner.Run{runOf("x", results...)}}
}

// failingPages has 30 failures on each page, in both languages.
func failingPages(names ...string) *runner.Report {
	var results []runner.Result
	for _, language := range []string{"en", "ja"} {
		for _, name := range names {
			for i := range 30 {
				command := fmt.Sprint("xa ", name, i)
				results = append(results, result(language+"/"+name+".md", i+1, fmt.Sprint("S", i), runner.Fail, "output differs", command, "1\n", "2\n"))
			}
		}
	}
	return reportOf(results...)
}

func TestManyFailuresFitAScreen(t *testing.T) {
	report := failingPages("api-version", "array", "number")
	text := render(t, "text", report, reports.Options{Height: 20, Language: "ja"})
	if !strings.HasPrefix(text, "FAIL ja/number.md:1 S0 (also en/number.md:1)\n") || !strings.Contains(text, "and 79 more. --verbose") ||
		strings.Count(text, "\n") > 30 || strings.Contains(text, "\nen/") {
		t.Error(text)
	}
	all := render(t, "text", report, reports.Options{Verbose: true, Language: "fr"})
	if got := strings.Count(all, "FAIL en/"); got != 90 || strings.Contains(all, "FAIL ja/") {
		t.Errorf("--verbose shows %d failures in English", got)
	}
	if html := render(t, "html", report, reports.Options{}); regexp.MustCompile(`class="node page".* open>`).MatchString(html) {
		t.Error("a page of the HTML report is unfolded")
	}
	if json := render(t, "json", report, reports.Options{}); strings.Index(json, "api-version") > strings.Index(json, "number") {
		t.Error("the JSON report is not in document order")
	}
}

func TestOnlyTheSameFailureIsFolded(t *testing.T) {
	text := render(t, "text", reportOf(
		result("en/a.md", 1, "A", runner.Fail, "r", "xa 1", "1\n", "2\n"),
		result("en/a.md", 2, "A", runner.Fail, "r", "xa 1", "1\n", "2\n"),
		result("ja/a.md", 1, "A", runner.Fail, "r", "xa 1", "drifted\n", "2\n")), reports.Options{})
	if strings.Count(text, "FAIL") != 3 {
		t.Error(text)
	}
}

func TestPassingPagesDoNotPushAFailureAway(t *testing.T) {
	results := []runner.Result{result("en/bad.md", 1, "A", runner.Fail, "r", "xa -1", "-1\n", "1\n")}
	for i := range 60 {
		results = append(results, result(fmt.Sprint("en/", i), 1, "A", runner.Pass))
	}
	if text := render(t, "text", reportOf(results...), reports.Options{}); strings.Count(text, "\n") > 16 || !strings.Contains(text, " - -1\n") {
		t.Error(text)
	}
}

func TestPatternDiffMarksWhatDiffers(t *testing.T) {
	for match, pattern := range map[string]string{"glob": "*\nv?\nend *\n", "regex": ".*\nv\\d\nend \\w+\n"} {
		r := result("en/a.md", 1, "A", runner.Fail, "r", "c", pattern, "top\nv12\nend here\n")
		r.Match = match
		want := "      top\n    - " + strings.Split(pattern, "\n")[1] + "\n    + v12\n      end here\n"
		if text := render(t, "text", reportOf(r), reports.Options{}); !strings.Contains(text, want) {
			t.Error(text)
		}
	}
}

func TestRuleIsWrapped(t *testing.T) {
	r := result("ja/a.md", 1, "A", runner.Fail, "r", "c", "", "")
	r.Rule = strings.Repeat("配列は `a/b-c` と書く。", 4)
	lines := regexp.MustCompile(`(?m)^ +\| .*`).FindAllString(render(t, "text", reportOf(r), reports.Options{Width: 40}), -1)
	for _, line := range lines {
		if uniseg.StringWidth(line) > 40 || strings.Count(line, "`")%2 != 0 {
			t.Errorf("%q is too wide, or breaks its code", line)
		}
	}
	if len(lines) < 3 {
		t.Errorf("the rule is %q", lines)
	}
}

func TestVerdictAndRerunSurviveGitHubsLimits(t *testing.T) {
	long := strings.Repeat(strings.Repeat("x", 900)+"\n", 30)
	report := reportOf(result("en/a.md", 7, "A", runner.Fail, long, long, long, ""))
	for i := range 20 {
		report.Runs[0].Gone = append(report.Runs[0].Gone, fmt.Sprint(i))
	}
	lines := strings.Split(render(t, "github", report, reports.Options{}), "\n")
	_, message, _ := strings.Cut(strings.ReplaceAll(lines[0][2:], "%0A", "\n"), "::")
	if len(message) > 4096 || !strings.Contains(message, "\nrerun: xa-conform --run 7\n") || !strings.HasSuffix(lines[1], "x: 0 of 1 pass (1 fail)") {
		t.Errorf("%.700q", lines)
	}
}

func TestJobSummaryFitsGitHubsLimit(t *testing.T) {
	var results []runner.Result
	for i := range 2000 {
		results = append(results, result("en/a.md", i, "A", runner.Fail, "output differs", strings.Repeat("x", 900), "1\n", "2\n"))
	}
	file := filepath.Join(t.TempDir(), "summary")
	for runs := 1; runs <= 6; runs++ {
		err := reports.AppendJobSummary(file, reportOf(results...))
		summary, _ := os.ReadFile(file)
		verdicts := strings.Count(string(summary), "x: 0 of 2000 pass")
		if err != nil || len(summary) > 1<<20 || verdicts < min(runs, 4) || strings.Count(string(summary), "```")%2 != 0 {
			t.Fatalf("run %d: error %v, %d bytes, %d verdicts", runs, err, len(summary), verdicts)
		}
	}
}
