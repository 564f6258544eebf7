package reports_test

import (
	"encoding/json"
	"encoding/xml"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rivo/uniseg"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

var update = flag.Bool("update", false, "rewrite the files in testdata")

func result(file string, line int, section string, status runner.Status, detail ...string) runner.Result {
	r := runner.Result{ID: fmt.Sprint(file, "#", line), File: file, Line: line, Language: file[:2], Section: strings.Split(section, "/"), Status: status}
	if status != runner.Pass {
		r.Detail = &runner.Detail{Reason: detail[0], Command: detail[1], Expected: detail[2], Actual: detail[3], Rerun: "xa-conform --run " + fmt.Sprint(line)}
	}
	return r
}

func runOf(name string, results ...runner.Result) runner.Run {
	return runner.Run{Implementation: name, Totals: runner.Tally(results), Executed: len(results), Results: results}
}

// matrix has every status, and an implementation that passes everything.
func matrix() *runner.Report {
	mine := runOf("mine",
		result("en/a.md", 5, "Arrays/Literals", runner.Pass),
		result("en/a.md", 9, "Arrays/Literals", runner.Fail, "output differs", "xa '\n  [1; 2]\n'", "same\n[1;2]\n", "same\n[1,\u00A02]\t \r\n"),
		result("en/a.md", 20, "Arrays/Sorting", runner.Known, "timed out after 1s", "xa LOOP", "", "NULL\n"),
		result("ja/a.md", 5, "配列/リテラル", runner.Fixed, "passes now", "xa 1", "1\n", "1\n"),
		result("ja/a.md", 20, "配列/並べ替え", runner.Skip, "needs xarpite", "xarpite -v", "4\n", ""),
		result("ja/b.md", 3, "文字列", runner.Pass))
	mine.Results[1].Rule, mine.Results[1].Kept = "An **array** is written `[a; b]`,\nas the [grammar](grammar.md) says.", "/tmp/kept"
	mine.Programs = map[string]string{"xa": "/bin/mine", "flc": "/bin/mine", "xarpite": ""}
	mine.Next = []runner.Advice{{Feature: "-", Kind: "operator", Form: "a - b", Blocks: 2, Example: "en/a.md#9", Command: "xa '2 - 1'", Section: "number.md#minus"}}
	mine.FindCauses(nil)
	mine.Gone = []string{"en/a.md#old"}
	var passes []runner.Result
	for _, r := range mine.Results {
		passes = append(passes, result(r.File, r.Line, strings.Join(r.Section, "/"), runner.Pass))
	}
	return &runner.Report{Format: runner.Format, Ignored: []spec.Ignored{{File: "en/a.md", Line: 1, Reason: "labelled sh"}}, Runs: []runner.Run{runOf("reference", passes...), mine}}
}

const hostile = "\x1b[2J\x00\uFFFE\u202E]]>|\n```\n::error::x %0A {\"id\":<script>document.title='hacked'</script><img src=x onerror=\"document.title='hacked'\">"

func hostileReport() *runner.Report {
	r := result("en"+hostile, 1, "x", runner.Fail, hostile, hostile, hostile+"1\n", hostile+"2\n")
	r.Section, r.Rerun, r.Language, r.Kept, r.Hint = []string{hostile}, hostile, hostile, hostile, hostile
	r.Rule = "`<script>` [a](javascript:b) ![c](d) &#27; " + hostile
	report := &runner.Report{Format: runner.Format, Runs: []runner.Run{runOf(hostile, r), runOf("b", r)}}
	report.Runs[0].Gone, report.Runs[0].Trouble, report.Runs[0].Programs = []string{hostile}, hostile, map[string]string{hostile: hostile}
	report.Runs[0].Next = []runner.Advice{{Feature: hostile, Kind: hostile, Form: hostile, Command: hostile, Section: hostile}}
	report.Runs[0].Causes = []runner.Cause{{Summary: hostile, Examples: []string{r.ID}, Section: hostile, Rule: r.Rule}}
	return report
}

func render(t *testing.T, format string, report *runner.Report, options reports.Options) string {
	t.Helper()
	var b strings.Builder
	if err := reports.Write(&b, format, report, options); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestFormats(t *testing.T) {
	for _, format := range []string{"text", "markdown", "json", "junit", "junit-strict", "github", "badge"} {
		got, file := render(t, format, matrix(), reports.Options{}), filepath.Join("testdata", format+".golden")
		if *update {
			if err := os.WriteFile(file, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		want, _ := os.ReadFile(file)
		if diff := cmp.Diff(string(want), got); diff != "" {
			t.Errorf("%s (-want +got; -update accepts it):\n%s", format, diff)
		}
	}
}

func TestJapaneseLinesUp(t *testing.T) {
	widths := map[int]bool{}
	for _, row := range regexp.MustCompile(`(?m)^  .*? \d/\d`).FindAllString(render(t, "text", matrix(), reports.Options{}), -1) {
		widths[uniseg.StringWidth(row)] = true
	}
	if len(widths) != 1 {
		t.Errorf("the first counts end in the columns %v", widths)
	}
}

func TestLongCleanRunIsAShortTable(t *testing.T) {
	var results []runner.Result
	for i := range 500 {
		results = append(results, result("en/a.md", i, fmt.Sprint("Section ", i), runner.Pass))
	}
	report := &runner.Report{Runs: []runner.Run{runOf("x", results...)}}
	if short := render(t, "text", report, reports.Options{}); strings.Count(short, "\n") > 5 || !strings.Contains(short, "500/500  500/500") {
		t.Error(short)
	}
	if long := render(t, "text", report, reports.Options{Verbose: true, Color: true}); !strings.Contains(long, "Section 499") || !strings.Contains(long, "\x1b[32m") {
		t.Error("the verbose, coloured table lacks a section or its colour")
	}
}

func TestUsersTextStaysText(t *testing.T) {
	outputs := map[string]string{}
	for _, format := range reports.Formats() {
		outputs[format] = render(t, format, hostileReport(), reports.Options{})
		if strings.ContainsAny(outputs[format], "\x1b\x00") || format != "json" && strings.Contains(outputs[format], "\u202E") {
			t.Errorf("%s passes a control character on", format)
		}
	}
	for _, format := range []string{"junit", "badge"} {
		if err := xml.Unmarshal([]byte(outputs[format]), new(struct{})); err != nil {
			t.Errorf("%s: %v", format, err)
		}
	}
	var again runner.Report
	if err := json.Unmarshal([]byte(outputs["json"]), &again); err != nil || again.Runs[0].Results[0].Command != hostile {
		t.Errorf("json: %v", err)
	}
	if lines := strings.Count(outputs["github"], "\n"); lines != len(regexp.MustCompile(`(?m)^::(error file|error title|notice title)=`).FindAllString(outputs["github"], -1)) {
		t.Errorf("github has a line that is not one of its commands:\n%s", outputs["github"])
	}
	var page strings.Builder
	err := goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithRendererOptions(html.WithUnsafe())).Convert([]byte(outputs["markdown"]), &page)
	if strings.Contains(page.String(), "<script") || strings.Contains(page.String(), "<img") || strings.Count(page.String(), "<pre>") != 5 || err != nil {
		t.Errorf("markdown renders as:\n%s", &page)
	}
}
