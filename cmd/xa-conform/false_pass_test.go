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

// The tests in this file check that the examples of the specification cannot pass
// on an implementation that is wrong.

func TestAProgramThatDoesNothingPassesNothing(t *testing.T) {
	t.Parallel()
	// To save time, leave out each example that is a single call with a fixed, non-empty
	// output. A program that prints nothing cannot pass it.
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
				t.Errorf("%s: this example does not fail when xa is the program %s", result.Place(), name)
			}
		}
	}
}

// Calling a builtin that does not exist raises the same kind of error as calling a
// builtin with wrong arguments. So an example that only expects a caught error would
// also pass on an implementation that lacks the builtin.
func TestNoExampleExpectsOnlyAnError(t *testing.T) {
	for _, e := range spec.Examples(specification(t)) {
		argv, isPlain := e.PlainCall()
		if isPlain && len(argv) == 2 && passesWithoutBuiltins(t, argv[1], e.Expected) {
			t.Errorf("%s:%d: this example also passes if its builtins are missing; add a similar call that succeeds", e.File, e.Line)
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

// builtinCall matches the start of a call of a builtin, such as "SUM(" or "::NAME[".
var builtinCall = regexp.MustCompile(`(::)?\b[A-Z][A-Z0-9_]+ ?[(\[]`)

// passesWithoutBuiltins reports whether script would print expected if its builtins did
// not exist. It is false for a script that calls no builtin or catches no error.
func passesWithoutBuiltins(t *testing.T, script, expected string) bool {
	renamed := builtinCall.ReplaceAllStringFunc(script, func(call string) string {
		// Keep OUT, because examples use it to show that an expression is not evaluated.
		// Keep methods, because a missing method raises a different kind of error.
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
