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

// allPassing builds the report of a run in which every example of the specification
// passes. It runs nothing: TestSpec in package spec already checks that they pass, and
// running them again would double the time of go test.
func allPassing(t *testing.T) runner.Report {
	pages := specification(t)
	run := runner.Run{Implementation: reference}
	// Identical examples are executed only once, and the report counts executions.
	type execution struct{ command, digest string }
	distinct := map[execution]bool{}
	for _, e := range spec.Examples(pages) {
		if e.Skip != "" {
			t.Errorf("%s:%d: the specification skips an example", e.File, e.Line)
		}
		distinct[execution{e.Command, e.Digest()}] = true
		run.Results = append(run.Results, runner.Result{
			ID: e.ID, File: e.File, Line: e.Line, Language: e.Language, Section: e.Section, Status: runner.Pass, Digest: e.Digest(),
		})
	}
	run.Totals, run.Executed = runner.Tally(run.Results), len(distinct)
	return runner.Report{Format: runner.Format, Runs: []runner.Run{run}}
}

// The files in reports/current must equal those of a new run on the reference.
func TestCommittedReportIsCurrent(t *testing.T) {
	t.Parallel()
	input, dir := filepath.Join(t.TempDir(), "report.json"), t.TempDir()
	data, err := json.Marshal(allPassing(t))
	if err := errors.Join(err, os.WriteFile(input, data, 0o600)); err != nil {
		t.Fatal(err)
	}
	if stdout, stderr, status := runInProcess("merge", input, "--out", dir); status != succeeded {
		t.Fatalf("status %d\n%.2000s%s", status, stdout, stderr)
	}
	for _, name := range []string{"report.md", "report.json", "badge.svg"} {
		fresh, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		// A missing file is reported as a difference.
		committed, _ := os.ReadFile(filepath.Join("..", "..", "reports", "current", name))
		if diff := cmp.Diff(string(committed), string(fresh)); diff != "" {
			t.Errorf("%s is stale; run: go run ./cmd/xa-conform --out reports/current\n%.2000s", name, diff)
		}
	}
}
