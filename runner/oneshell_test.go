package runner_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func TestAStepSeesTheStatusOfThePreviousStep(t *testing.T) {
	t.Parallel()
	const show = `echo $? "${PIPESTATUS[@]}" "$_"`
	var examples []spec.Example
	for i, command := range []string{
		"true a", "false b", "false | true", "true | (exit 3)", "(exit 2) | (exit 3) | true", "! true | true", "! false",
		"set -o pipefail; (exit 4) | true", "set -e; false && true", "set -eu; ! true", "if false; then :; fi",
		"trap 'echo error' ERR; false || false && true", "a=1", "[[ a = b ]]", "for x in 1; do false | false; done",
	} {
		want, err := exec.Command("bash", "-c", ": first\n"+command+"\n"+show).Output()
		if err != nil {
			t.Fatal(command, err)
		}
		examples = append(examples, spec.Example{
			ID: command, Fence: i, OneShell: true, Before: []string{": first", command}, Command: show, Expected: string(want),
		})
	}
	for _, result := range run(t, runner.Runner{}, runner.Implementation{}, examples).Results {
		if result.Status != runner.Pass {
			t.Errorf("after %s: got %q, want %q", result.ID, result.Actual, result.Expected)
		}
	}
}

func TestOneShellVerdicts(t *testing.T) {
	t.Parallel()
	const notReached = "fail: did not run: an earlier example of its fence ended the shell"
	const lacking = "skip: needs xarpite, which this implementation lacks (see --alias)"
	const corrupted = "fail: the example corrupted the call log"
	for _, c := range []struct {
		options, transcript string
		want                []string
	}{
		{"timeout=1s", "$ trap : TERM\n$ xa 'trap exit TERM; sleep 300 & wait'\n$ touch $RAN", []string{"pass", "fail: timed out after 1s", notReached}},
		{"timeout=1s", "$ trap 'sleep 300' EXIT", []string{"fail: timed out after 1s"}},
		{"", "$ true\n$ xarpite\n$ touch $RAN\n$ touch $RAN", []string{"pass", lacking, lacking, lacking}},
		{"", "$ set -x\n$ echo 1\n# + echo 1\n# 1", []string{"pass", "pass"}},
		{"", "$ exit\n$ touch $RAN", []string{"pass", notReached}},
		{"", "$ trap 'echo bye' EXIT\n$ xa 'echo 1' &\n# 1", []string{"pass", "pass"}},
		{"", "$ true\n$ xa 'exit 139' &", []string{"pass", "fail: xa was killed by signal 11 (segmentation fault), judging by its exit status 139"}},
		{"", "$ xa 'exit 139'; true\n$ rm -r $XA_CONFORM_CASE", []string{corrupted, corrupted}},
	} {
		ran := filepath.Join(t.TempDir(), "ran")
		examples := page(t, "p.md", "<!-- xa-conform: one-shell "+c.options+" -->"+c.transcript).Examples
		got := run(t, runner.Runner{Env: []string{"RAN=" + ran}}, script(t, `eval "$1"`), examples)
		if diff := cmp.Diff(c.want, verdicts(got)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.transcript, diff)
		}
		if _, err := os.Stat(ran); err == nil {
			t.Errorf("%s: the last command ran", c.transcript)
		}
	}
}

func TestStepsAfterASkippedStepAreSkipped(t *testing.T) {
	examples := page(t, "p.md", "<!-- xa-conform: one-shell -->$ true\n$ cd elsewhere\n$ false").Examples
	examples[1].Skip = "not today"
	got := verdicts(run(t, runner.Runner{}, runner.Implementation{}, examples))
	if got[0] != "pass" || !strings.HasPrefix(got[2], "skip: it shares a shell with line") {
		t.Error(got)
	}
}
