package runner_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// The failing subtest runs in a child process, so that it does not fail this test.
func TestWrongDocsFailGoTest(t *testing.T) {
	if os.Getenv("RUN_WRONG_DOCS") != "" {
		runner.Runner{}.Test(t, runner.Implementation{}, []*spec.Page{page(t, "en/p.md", "# A\n## B/C\n$ printf 'right\\033'\n# wrong\n$ true")})
		return
	}
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$", "-test.v")
	cmd.Env = append(os.Environ(), "RUN_WRONG_DOCS=1")
	output, err := cmd.CombinedOutput()
	for _, want := range []string{"en/p.md:5: output differs", "-wrong", `+right\x1b`, "FAIL: " + t.Name() + "/en/p/A/B∕C/line_5", "PASS: " + t.Name() + "/en/p/A/B∕C/line_7"} {
		if err == nil || !strings.Contains(string(output), want) {
			t.Fatalf("error %v, and the output lacks %q:\n%s", err, want, output)
		}
	}
}

func TestGoTestFailsIfAMissingProgramSkipsEverything(t *testing.T) {
	if os.Getenv("RUN_WITHOUT_PROGRAM") != "" {
		impl := runner.Implementation{Programs: map[string]string{"xarpite": ""}}
		runner.Runner{}.Test(t, impl, []*spec.Page{page(t, "en/p.md", "$ xarpite -e 1\n# 1")})
		return
	}
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "RUN_WITHOUT_PROGRAM=1")
	output, err := cmd.CombinedOutput()
	if err == nil || !strings.Contains(string(output), "every example was skipped") {
		t.Errorf("error %v, and the output:\n%s", err, output)
	}
}
