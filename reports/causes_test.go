package reports_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
)

// oneLargeCause has 60 failures with one cause, and after them 9 with a cause each.
func oneLargeCause() *runner.Report {
	var results []runner.Result
	for i := range 60 {
		results = append(results, result("en/a.md", i, "A", runner.Fail, "xa was killed by signal 6 (aborted)", fmt.Sprint("xa ", 100-i), "1\n", "1\n"))
	}
	for i := range 9 {
		results = append(results, result("en/b.md", i, "B", runner.Fail, "output differs", fmt.Sprint("xa rare", i), "1\n", fmt.Sprintln(i+2)))
	}
	report := reportOf(results...)
	report.Runs[0].FindCauses(nil)
	return report
}

func TestEveryFormatLeadsWithDifferentCauses(t *testing.T) {
	for format, end := range map[string]string{"text": "page / section", "markdown": "## Pages", "html": "<search", "github": "xa 100"} {
		head, _, _ := strings.Cut(render(t, format, oneLargeCause(), reports.Options{}), end)
		large := strings.Index(head, "60 failures")
		if large < 0 || large > strings.Index(head, "rare") || strings.Count(head, "$ xa rare") != 9 || strings.Count(head, "$ xa ") > 11 {
			t.Errorf("%s starts with:\n%s", format, head)
		}
		if format == "text" && strings.Count(head, "\n") > 60 {
			t.Errorf("the causes take more than a screen:\n%s", head)
		}
	}
	if text := render(t, "text", oneLargeCause(), reports.Options{Height: 24}); strings.Count(text, "FAIL en/b.md") != 9 {
		t.Errorf("a small screen hides a cause:\n%s", text)
	}
	if text := render(t, "text", oneLargeCause(), reports.Options{Verbose: true}); strings.Count(text, "FAIL ") != 69 {
		t.Errorf("--verbose does not show every failure:\n%s", text)
	}
}

func TestStackTraceIsCut(t *testing.T) {
	for _, frame := range []string{"\tat a.b(C.kt:1)\n", "  File \"x.py\", line 1\n    f()\n", "main.f()\n\t/src/x.go:1 +0x1\n"} {
		r := result("en/a.md", 1, "A", runner.Fail, "r", "c", "1\n", "first\n"+strings.Repeat(frame, 50)+"last\n")
		text := render(t, "text", reportOf(r), reports.Options{})
		if !strings.Contains(text, "+ first\n") || !strings.Contains(text, "+ last\n") || strings.Count(text, "\n    + ") > 6 {
			t.Error(text)
		}
	}
}

func TestAdviceIsGivenInSteps(t *testing.T) {
	report := oneLargeCause()
	report.Runs[0].LeftOut = 3
	report.Runs[0].Next = []runner.Advice{{Feature: "SUM", Step: 1, Blocks: 5}, {Feature: "MAX", Step: 1, Blocks: 2}, {Feature: "MIN", Step: 2, Blocks: 1}}
	for _, format := range []string{"text", "markdown", "html"} {
		text := render(t, format, report, reports.Options{})
		for _, want := range []string{"Build these 2, and up to 7 more examples can pass", "MAX", "blocks 1 example", "saw only a part", "3 examples left out"} {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q", format, want)
			}
		}
	}
}

func TestFixedSectionDoesNotReadAsFailing(t *testing.T) {
	var results []runner.Result
	for i := range 40 {
		results = append(results, result("en/a.md", i, fmt.Sprint("S", i), runner.Fixed, "passes now", fmt.Sprint("xa ", i), "", ""))
	}
	if text := render(t, "text", reportOf(results...), reports.Options{}); !strings.Contains(text, "40/40  40/40  40 fixed") || strings.Contains(text, "fail") {
		t.Error(text)
	}
}
