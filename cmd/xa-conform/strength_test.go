package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func specification(t *testing.T) []*spec.Page {
	pages, err := spec.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

func TestAProgramThatDoesNothingPassesNothing(t *testing.T) {
	t.Parallel()
	// A plain call that must print a given text cannot pass, and running them all would only take time.
	examples := slices.DeleteFunc(spec.Examples(specification(t)), func(e spec.Example) bool {
		_, isPlain := e.PlainCall()
		return isPlain && e.Pattern == "" && spec.Normalize(e.Expected) != ""
	})
	for _, name := range []string{"true", "false"} {
		program, err := exec.LookPath(name)
		if err != nil {
			t.Fatal(err)
		}
		impl := runner.Implementation{Programs: map[string]string{"xa": program, "flc": program, "xarpite": program}}
		run, err := runner.Runner{}.Run(t.Context(), impl, examples)
		if err != nil || len(run.Results) == 0 {
			t.Fatalf("%d results; %v", len(run.Results), err)
		}
		for _, result := range run.Results {
			if result.Status != runner.Fail {
				t.Errorf("%s: %s does not fail it", result.Place(), name)
			}
		}
	}
}

// A builtin that is missing is an error too.
func TestNoExampleExpectsOnlyAnError(t *testing.T) {
	for _, e := range spec.Examples(specification(t)) {
		if strings.Trim(strings.ReplaceAll(e.Expected, "error", ""), "[;] \n") == "" && strings.Contains(e.Expected, "error") {
			t.Errorf("%s:%d: show the nearest thing that is accepted too", e.File, e.Line)
		}
	}
}
