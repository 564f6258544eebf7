package runner_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func TestStoredReportOfFormat1(t *testing.T) {
	report, err := runner.ReadReport("testdata/format1/report.json")
	if err != nil {
		t.Fatal(err)
	}
	pass, fail := report.Runs[0].Results[0], report.Runs[0].Results[1]
	if got := fmt.Sprint(report.Drift(), pass.Place(), pass.Section, pass.Detail); got != "trueen/p.md:4[A B] <nil>" {
		t.Errorf("got %q", got)
	}
	if want := (runner.Detail{Reason: "output differs", Command: "xa 1", Expected: "1\n"}); *fail.Detail != want {
		t.Errorf("got %+v", *fail.Detail)
	}
}

func TestBadReports(t *testing.T) {
	good := readFile(t, "testdata/format1/report.json")
	// Each case is: text in the good report, its replacement, and the expected error.
	for _, c := range [][3]string{
		{`"format": 1`, `"format": 2`, "has format 2"},
		{`"runs"`, `"walks"`, "not a report"},
		{`]}`, ``, "not a JSON report"},
		{`"fail": 1`, `"fail": 0`, "its totals are not those of its results"},
		{`"status": "fail"`, `"status": "meh"`, `unknown status "meh"`},
		{`#2`, `#1`, "result 2 has no id of its own"},
	} {
		file := writeFile(t, filepath.Join(t.TempDir(), "r.json"), strings.Replace(good, c[0], c[1], 1))
		if _, err := runner.ReadReport(file); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestMerge(t *testing.T) {
	examples := page(t, "p.md", "$ true\n$ false\n$ echo\n$ true\n$ exit 2").Examples
	// With a count of 0, shard returns the report of a whole run.
	shard := func(name string, examples []spec.Example, index, count int) *runner.Report {
		report := &runner.Report{Format: runner.Format}
		if count > 0 {
			report.Shard, examples = runner.Runner{}.Split(examples, index, count)
		}
		report.Runs = []runner.Run{run(t, runner.Runner{}, runner.Implementation{Name: name}, examples)}
		return report
	}
	whole := shard("a", examples, 0, 0)
	want, _ := json.Marshal(whole)
	for _, count := range []int{1, 3, 6} {
		var shards []*runner.Report
		for index := count; index > 0; index-- {
			shards = append(shards, shard("a", examples, index, count))
		}
		merged, err := runner.Merge(shards...)
		if got, _ := json.Marshal(merged); err != nil || string(got) != string(want) {
			t.Errorf("%d shards: error %v\ngot  %s\nwant %s", count, err, got, want)
		}
	}

	first, second, interrupted := shard("a", examples, 1, 2), shard("a", examples, 2, 2), shard("a", examples, 2, 2)
	interrupted.Runs[0].Unfinished = 1
	if matrix, err := runner.Merge(first, shard("b", examples, 0, 0), second); err != nil || len(matrix.Runs) != 2 {
		t.Errorf("two implementations: %v", err)
	}
	for want, reports := range map[string][]*runner.Report{
		"shard 2/2 is missing":          {first},
		"shard 1/2 is there twice":      {first, second, first},
		"one of them is a whole run":    {first, whole},
		"1/2 and 2/3 are not parts":     {first, shard("a", examples, 2, 3)},
		"1/2 and 2/2 are not parts":     {first, shard("a", examples[1:], 2, 2)},
		"interrupted":                   {first, interrupted},
		"did not run the same examples": {whole, shard("b", examples[1:], 0, 0)},
	} {
		if _, err := runner.Merge(reports...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCompare(t *testing.T) {
	// results is a list of ID:STATUS, where each ID is one letter.
	report := func(results string) *runner.Report {
		var run runner.Run
		for word := range strings.FieldsSeq(results) {
			run.Results = append(run.Results, runner.Result{ID: word[:1], Status: runner.Status(word[2:])})
		}
		return &runner.Report{Runs: []runner.Run{run}}
	}
	changes, err := runner.Compare(
		report("a:pass b:pass c:pass d:fail e:known f:known g:skip h:pass"),
		report("a:fail b:known c:skip d:pass e:fixed f:fail g:fail i:pass j:fail"))
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for _, results := range [][]runner.Result{changes[0].Regressed, changes[0].Fixed, changes[0].Added, changes[0].Removed} {
		for _, r := range results {
			got += r.ID
		}
		got += "/"
	}
	if got != "abcgj/de/i/h/" { // the ids in Regressed/Fixed/Added/Removed/
		t.Error(got)
	}
	if _, err := runner.Compare(report("a:pass"), report("b:pass")); err == nil {
		t.Error("reports with nothing in common were compared")
	}
}
