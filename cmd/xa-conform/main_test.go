package main

import (
	"bytes"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/xa-conform/xa-conform/runner"
)

func TestMain(m *testing.M) {
	runner.Serve(interpret)
	if interpreterCalled(os.Args[0]) != nil {
		main()
	}
	testscript.Main(m, map[string]func(){"xa-conform": main})
}

// TestScripts runs the command as its users do. `exits N ARGS...` runs it and
// wants status N.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			if failed, ok := ts.Exec("xa-conform", args[1:]...).(*exec.ExitError); ok {
				status = failed.ExitCode()
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("exit status %d, want %s", status, args[0])
			}
		},
	}})
}

func inProcess(args ...string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	status = cli{&out, &errs, func(string) string { return "" }}.main(args)
	return out.String(), errs.String(), status
}

func TestHelpFitsATerminal(t *testing.T) {
	for name := range subcommands() {
		help, _, status := inProcess("help", name)
		if status != asExpected || !strings.Contains(help, "Usage:") {
			t.Errorf("%s: status %d, help %q", name, status, help)
		}
		for line := range strings.Lines(help) {
			if len(line) > 80 {
				t.Errorf("%s: too wide: %s", name, line)
			}
		}
	}
}
