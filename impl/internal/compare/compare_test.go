package main

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestTableLeavesOutMissingTimes(t *testing.T) {
	const ms = time.Millisecond
	got := table([]program{{name: "slow"}, {name: "fast"}}, []row{
		{"first", []time.Duration{10 * ms, 40 * ms, 0}},
		{"second", []time.Duration{20 * ms, 2000 * ms, 5 * ms}},
	})
	want := "| work | `xa`, ms | slow | fast |\n" +
		"| --- | ---: | ---: | ---: |\n" +
		"| first | 10 | 4.0 | |\n" +
		"| second | 20 | 100 | 0.25 |\n" +
		"| geometric mean | | 20 | 0.25 |\n"
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestMeasureRefusesDifferentAnswers(t *testing.T) {
	w := workload{input: "tea\n", xa: "cat", awk: "cat"}
	viaBash := func(args func(workload) []string) program {
		return program{"bash", "bash", func(w workload) []string { return append([]string{"-c"}, args(w)...) }}
	}
	programs := []program{viaBash(xaArgs), viaBash(awkArgs)}
	if _, err := measure(w, programs, 1, t.TempDir()); err != nil {
		t.Errorf("equal answers: %v", err)
	}
	w.awk = "echo rice"
	if _, err := measure(w, programs, 1, t.TempDir()); err == nil || !strings.Contains(err.Error(), "rice") {
		t.Errorf("different answers: %v", err)
	}
}
