package main

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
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

// Calling a missing builtin is a native error too. So an example that expects
// nothing but a caught error would pass on an implementation that lacks the builtin.
func TestNoExampleExpectsOnlyAnError(t *testing.T) {
	for _, e := range spec.Examples(specification(t)) {
		argv, isPlain := e.PlainCall()
		if isPlain && len(argv) == 2 && passesWithoutBuiltins(t, argv[1], e.Expected) {
			t.Errorf("%s:%d: it passes without its builtins; show something similar that succeeds, too", e.File, e.Line)
		}
	}
}

func TestPassesWithoutBuiltins(t *testing.T) {
	for _, c := range []struct {
		script, expected string
		want             bool
	}{
		{`NO_SUCH_BUILTIN(1) !? (e => e ?= ERROR)`, "TRUE", true},
		{`[0, -1 | CHUNK(_; 1) !? "out of range"]`, "[out of range;out of range]", true},
		{`1 !? OUT("not evaluated")`, "1", false},
		{`ABS(1), ABS() !? "refused"`, "1\nrefused", false},
		{`(!! 1) !? "caught"`, "caught", false},
	} {
		if got := passesWithoutBuiltins(t, c.script, c.expected); got != c.want {
			t.Errorf("%s: got %t", c.script, got)
		}
	}
}

// builtinCall matches an upper-case name before its arguments, with the :: of a method.
var builtinCall = regexp.MustCompile(`(::)?\b[A-Z][A-Z0-9_]+ ?[(\[]`)

// passesWithoutBuiltins reports whether script catches errors, calls builtins,
// and still prints expected when those calls go to names that do not exist.
func passesWithoutBuiltins(t *testing.T, script, expected string) bool {
	renamed := builtinCall.ReplaceAllStringFunc(script, func(call string) string {
		// Examples use OUT to show what is not evaluated. A missing method
		// throws a value, which is another kind of error.
		if strings.HasPrefix(call, "OUT") || strings.HasPrefix(call, "::") {
			return call
		}
		return "MISSING_" + call
	})
	if renamed == script || !strings.Contains(script, "!?") {
		return false
	}
	var output strings.Builder
	interpreter := xarpite.Interpreter{Host: xarpite.Host{Stdout: &output}}
	err := interpreter.Run(t.Context(), renamed)
	return err == nil && spec.Normalize(output.String()) == spec.Normalize(expected)
}
