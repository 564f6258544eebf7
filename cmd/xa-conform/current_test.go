package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// allPassing is the report of a run in which every example of the
// specification passes. TestSpec shows that they do, and running them a second
// time here would double the time of go test.
func allPassing(t *testing.T) runner.Report {
	pages := specification(t)
	run, distinct := runner.Run{Implementation: "reference"}, map[[2]string]bool{}
	for _, e := range spec.Examples(pages) {
		if e.Skip != "" {
			t.Errorf("%s:%d: the specification skips an example", e.File, e.Line)
		}
		distinct[[2]string{e.Command, e.Digest()}] = true
		run.Results = append(run.Results, runner.Result{
			ID: e.ID, File: e.File, Line: e.Line, Language: e.Language, Section: e.Section, Status: runner.Pass, Digest: e.Digest(),
		})
	}
	run.Totals, run.Executed = runner.Tally(run.Results), len(distinct)
	return runner.Report{Format: runner.Format, Runs: []runner.Run{run}}
}

func TestCommittedReportIsCurrent(t *testing.T) {
	t.Parallel()
	input, dir := filepath.Join(t.TempDir(), "report.json"), t.TempDir()
	data, err := json.Marshal(allPassing(t))
	if err := errors.Join(err, os.WriteFile(input, data, 0o600)); err != nil {
		t.Fatal(err)
	}
	if stdout, stderr, status := inProcess("merge", input, "--out", dir); status != asExpected {
		t.Fatalf("status %d\n%.2000s%s", status, stdout, stderr)
	}
	for _, name := range []string{"report.md", "report.json", "badge.svg"} {
		fresh, err := os.ReadFile(filepath.Join(dir, name))
		committed, _ := os.ReadFile(filepath.Join("..", "..", "reports", "current", name))
		if diff := cmp.Diff(string(committed), string(fresh)); diff != "" || err != nil {
			t.Errorf("%s is stale; run: go run ./cmd/xa-conform --out reports/current\n%.2000s", name, diff)
		}
	}
}
