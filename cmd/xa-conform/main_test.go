package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// TestMain lets the test binary act as the reference interpreter and as xa-conform,
// so that the tests need no separate build.
func TestMain(m *testing.M) {
	runner.Serve(interpret)
	if interpreterNamed(os.Args[0]) != nil {
		main()
	}
	testscript.Main(m, map[string]func(){"xa-conform": main})
}

// TestScripts runs the scripts in testdata, which call xa-conform as a user does.
// The files that a script needs follow it in the same .txtar file.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits implements the script command `exits N ARGS...`. It runs xa-conform with
// ARGS, and fails unless the exit status is N.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: exits N ARGS...")
	}
	status := 0
	err := ts.Exec("xa-conform", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else if err != nil {
		ts.Fatalf("xa-conform did not run: %v", err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// runInProcess runs the command line args in this process, with an empty environment.
func runInProcess(args ...string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	c := cli{stdout: &out, stderr: &errs, getenv: func(string) string { return "" }}
	status = c.main(args)
	return out.String(), errs.String(), status
}

func TestHelpFitsATerminal(t *testing.T) {
	const terminalWidth = 80
	for name := range subcommands() {
		help, _, status := runInProcess("help", name)
		if status != succeeded || !strings.Contains(help, "Usage:") {
			t.Errorf("%s: status %d, help %q", name, status, help)
		}
		for line := range strings.Lines(help) {
			if len(line) > terminalWidth {
				t.Errorf("%s: too wide: %s", name, line)
			}
		}
	}
}

// specification returns the embedded pages.
func specification(t *testing.T) []*spec.Page {
	pages, err := spec.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	return pages
}
