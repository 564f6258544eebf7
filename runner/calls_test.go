package runner_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// script returns an implementation that is a shell script with the given body.
func script(t testing.TB, body string) runner.Implementation {
	t.Helper()
	return binary(t, writeFile(t, filepath.Join(t.TempDir(), "impl"), "#!/bin/sh\n"+body+"\n"))
}

func binary(t testing.TB, program string) runner.Implementation {
	t.Helper()
	impl, err := runner.Binary(program, spec.Reader{}.Programs()...)
	if err != nil {
		t.Fatal(err)
	}
	return impl
}

// directAndRelayed returns an example for each command, with the expected output 1.
// For a plain call it adds a second example, whose prefix ":;" forces the use of bash and a relay.
func directAndRelayed(t *testing.T, commands ...string) []spec.Example {
	var text strings.Builder
	for _, command := range commands {
		fmt.Fprintf(&text, "$ %s\n# 1\n", command)
		if _, isPlain := (spec.Example{Command: command}).PlainCall(); isPlain {
			fmt.Fprintf(&text, "$ :; %s\n# 1\n", command)
		}
	}
	return page(t, "p.md", text.String()).Examples
}

// wantVerdict runs the examples from directAndRelayed, and checks that each verdict starts with prefix.
func wantVerdict(t *testing.T, impl runner.Implementation, prefix string, commands ...string) {
	t.Helper()
	examples := directAndRelayed(t, commands...)
	for i, verdict := range verdicts(run(t, runner.Runner{Jobs: 8}, impl, examples)) {
		if !strings.HasPrefix(verdict, prefix) {
			t.Errorf("%s: got %q, want %q", examples[i].Command, verdict, prefix)
		}
	}
}

func TestACrashFailsWhereverItHappens(t *testing.T) {
	places := []string{
		"xa 1", "xa 1 | cat", "f() { xa 1 | cat; }; f 2>/dev/null", `xa $'it\'s' | cat`, `echo "$(xa 1)"`,
		"xa 1 & wait", "echo 1 | xargs xa 2>/dev/null; true", "cat <(xa 1)", "head -1 <(xa 1)", "sh -c 'flc 1; true'",
		"(xa 1; true) 2>&-", `env -i "$(type -P xa)" 1 || true`, `ln -s "$(type -P xa)" other; ./other 1; true`,
		"sleep 9 & kill $!; xa 1; true", "xa 1 >file; cat file", "for i in 1; do xa 1 2>/dev/null || true; done",
		"xa 1 &", "(xa 1 &) &", "xa 1 >/dev/null 2>&1 & echo 1", `cp "$(type -P xa)" copy; ./copy 1; true`,
		"trap 'xa 1' EXIT", "timeout 9 xa 1; true", "xa() { command xa; }; ! xa", "set -e; export SHELLOPTS; xa 1 || true",
	}
	for _, ending := range []string{"kill -SEGV $$", "kill -TRAP $$", "kill -KILL $$", "kill -TERM $$", "exit 134", "exit 137"} {
		impl := script(t, "ulimit -c 0; echo 1; "+ending)
		examples := directAndRelayed(t, places...)
		for i, verdict := range verdicts(run(t, runner.Runner{Jobs: 8}, impl, examples)) {
			if !strings.HasPrefix(verdict, "fail: ") || !strings.Contains(verdict, " was killed by signal ") {
				t.Errorf("%s with %s: got %q", examples[i].Command, ending, verdict)
			}
		}
	}
	wantVerdict(t, script(t, "echo 1; exit 3"), "pass", places...)
}

func TestAnExpectedStatusIsNotACrash(t *testing.T) {
	examples := page(t, "p.md", "<!-- xa-conform: status=139 -->$ xa\n$ :; xa\n$ (xa; exit) 2>&-").Examples
	for body, want := range map[string]runner.Totals{"exit 139": {Pass: 3}, "ulimit -c 0; kill -SEGV $$": {Fail: 3}} {
		if got := run(t, runner.Runner{}, script(t, body), examples); got.Totals != want {
			t.Errorf("%s: %q", body, verdicts(got))
		}
	}
}

func TestASignalFromTheExampleIsNotACrash(t *testing.T) {
	closedPipe := []string{"xa | head -1", "set -o pipefail; xa | head -1", `xa | head -0; echo $((PIPESTATUS == 141))`}
	wantVerdict(t, script(t, "exec yes 1"), "pass", closedPipe...)
	wantVerdict(t, script(t, "yes 1; exit $?"), "pass", closedPipe...)

	const started = "xa & until [ -e ready ]; do sleep 0.01; done; "
	wantVerdict(t, script(t, ": >ready; exec sleep 30"), "pass",
		started+"kill $!; wait $!; echo $(($? == 143))",
		started+"echo 1; kill $!; wait $!",
		started+"echo 1; { kill -KILL $!; wait $!; } 2>/dev/null",
		started+"echo 1; { kill -ABRT $!; wait $!; } 2>/dev/null",
		started+"trap '' TERM; kill 0; wait; echo 1",
		started+"echo 1",
		"xa & echo 1; kill $!; wait $!",
	)
	wantVerdict(t, script(t, "trap 'echo 1; exit' USR1; : >ready; while :; do sleep 0.01; done"), "pass", started+"kill -USR1 $!; wait")

	// The program keeps the pipe to cat open, so the command ends only if the signal reaches the program.
	for _, signal := range []string{"TERM", "HUP", "KILL"} {
		wantVerdict(t, script(t, ": >ready; exec sleep 300"), "pass", "("+started+"kill -"+signal+" $!; wait) 2>/dev/null | cat; echo 1")
	}
}

func TestSIGPIPEWithoutAClosedPipeIsACrash(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	wantVerdict(t, script(t, "echo 1; kill -PIPE $$"), "fail: xa was killed by signal 13",
		"xa", "A=1 xa", "xa >f; cat f", "xa | cat", "echo a | xa", `echo "$(xa)"`)
	wantVerdict(t, script(t, `exec yes 1 >"$1"`), "pass",
		"xa /dev/stderr 2>&1 >f | head -1", "xa >(head -1); wait $!", `sh -c 'xa /dev/stdout | head -1'`)
}

func TestACallThatOutlivesItsExample(t *testing.T) {
	const stillRunning = "fail: xa was still running"
	impl := script(t, "trap '' TERM; echo 1; : >ready; exec sleep 30")
	const untilReady = "until [ -e ready ]; do sleep 0.01; done"
	examples := page(t, "p.md", "$ xa & "+untilReady+"\n# 1\n$ xa & "+untilReady+"; kill $!\n# 1").Examples
	if got := verdicts(run(t, runner.Runner{Strict: true}, impl, examples)); !strings.HasPrefix(got[0], stillRunning) || got[1] != "pass" {
		t.Errorf("in strict mode: %q", got)
	}
	wantVerdict(t, impl, stillRunning, "xa &", "(xa | cat &) # comment")
}

func TestSignalsDoNotDisturbAStatus(t *testing.T) {
	var commands []string
	for i := range 20 {
		commands = append(commands, fmt.Sprintf("xa %d & for i in {1..2000}; do kill -WINCH $! 2>&- || break; done; wait $!; echo $(($? == 7))", i))
	}
	wantVerdict(t, script(t, "exit 7"), "pass", commands...)
}

func TestACallKeepsItsArgumentsInputAndEnvironment(t *testing.T) {
	wantVerdict(t, script(t, `cat "$1"`), "pass", "xa <(echo 1)", "echo 1 | xa -", "echo 1 >'a b'; xa 'a b'")
	wantVerdict(t, script(t, `printenv "$1"`), "pass", "A=1 xa A")
}

// compiled returns an implementation that is a binary and not a script. It is bash, so `xa -c` runs a command.
func compiled(t *testing.T) runner.Implementation {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Fatal(err)
	}
	return binary(t, bash)
}

func TestAProgramSeesTheNameThatItWasCalledBy(t *testing.T) {
	wantVerdict(t, compiled(t), "pass", `xa -c '[ $0 = xa ] && echo 1'`, `flc -c '[ $0 = flc ] && echo 1'`)
}

func TestAProgramThatNeedsItsPathGetsIt(t *testing.T) {
	const needsPath = `[ -x "$0" ] && echo 1`
	impl := compiled(t)
	if err := impl.Alias("tool", impl.Programs["xa"]); err != nil {
		t.Fatal(err)
	}
	wantVerdict(t, impl, "pass", "tool -c '"+needsPath+"'")
	impl.Probes = map[string][]string{"xa": {"-c", needsPath}}
	wantVerdict(t, impl, "pass", "xa -c '"+needsPath+"'")
}

func TestBashMayHaveASpaceInItsPath(t *testing.T) {
	if exec.Command("env", "-S", "true").Run() != nil || runtime.GOOS != "linux" {
		t.Skip("needs env -S on Linux")
	}
	dir := filepath.Join(t.TempDir(), "my tools")
	if err := errors.Join(os.Mkdir(dir, 0o777), os.Symlink(compiled(t).Programs["xa"], filepath.Join(dir, "bash"))); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	wantVerdict(t, script(t, "echo 1"), "pass", "xa")
}

func TestNestedCallsReachTheProgramUnderTest(t *testing.T) {
	installed := t.TempDir()
	writeFile(t, filepath.Join(installed, "xa"), "#!/bin/sh\necho installed\n")
	t.Setenv("PATH", installed+":"+os.Getenv("PATH"))
	wantVerdict(t, compiled(t), "pass", `xa -c 'xa -c "echo 1"'`)
	wantVerdict(t, compiled(t), "fail: xa was killed", `xa -c 'xa -c "exit 139"; echo 1'`)
	wantVerdict(t, compiled(t), "pass", `echo 'xa loop' >loop; xa loop 2>&1 | grep -c 'keeps calling itself'`)
}

func TestLaunchersWorkFromAnExampleDirectory(t *testing.T) {
	t.Chdir(t.TempDir())
	installed := t.TempDir()
	t.Setenv("PATH", installed+":"+os.Getenv("PATH"))
	for _, name := range []string{"xa", "xarpite"} {
		writeFile(t, filepath.Join(installed, name), "#!/bin/sh\necho 1\n")
	}
	if err := os.MkdirAll("my app/bin", 0o777); err != nil {
		t.Fatal(err)
	}
	writeFile(t, "my app/one", "1\n")
	writeFile(t, "my app/bin/run.jar", "1\n")
	for _, body := range []string{
		"#!/bin/sh\nexec xa", "#!/bin/sh\nexec xarpite", "echo 1",
		`#!/bin/sh` + "\n" + `cat "$0.jar"`,
		`#!/bin/sh` + "\n" + `[ "${0##*/}" = xa ] && cat "$0.jar"`,
		`#!/bin/sh` + "\n" + `cat "$(dirname "$0")/../one"`,
		`#!/bin/sh` + "\n" + `[ "$(basename "$0")" = xa ] && cat "$(dirname "$0")/../one"`,
	} {
		wantVerdict(t, binary(t, writeFile(t, "my app/bin/run", body)), "pass", "xa", "xa | cat")
	}

	writeFile(t, "impl", `cat "${1#--from=}"`)
	writeFile(t, "here", `cd /; [ "$1" = "$OLDPWD:/w" ] && echo 1`)
	for _, line := range []string{`sh impl 'my app/one'`, `sh ./impl "--from=my app/one"`, `sh here "$PWD:/w"`, `./impl my\ app/one`} {
		wantVerdict(t, binary(t, line), "pass", "xa", "xa | cat")
	}
}

func TestAProgramThatCannotStartFails(t *testing.T) {
	impl := binary(t, writeFile(t, filepath.Join(t.TempDir(), "impl"), "\x7fELF\x00 cut short"))
	wantVerdict(t, impl, "fail: xa could not be started", "xa", "xa 2>/dev/null; echo 1")
}

func TestARunThatTestsNothingSaysWhy(t *testing.T) {
	examples := page(t, "p.md", "$ xa 2\n# 2\n$ xarpite\n# 1").Examples
	for body, want := range map[string]string{
		"echo 'no jar' >&2; exit 1": "the program does not start: even `xa 1` fails (exit status 1, after printing \"no jar\")",
		`[ "$1" = 1 ]`:              "",
	} {
		impl := script(t, body)
		impl.Probes = map[string][]string{"xa": {"1"}}
		if got := run(t, runner.Runner{}, impl, examples).Trouble; got != want {
			t.Errorf("%s: got %q", body, got)
		}
	}

	impl := script(t, "echo 2")
	skipped := run(t, runner.Runner{}, impl, examples[1:])
	if report := (runner.Report{Runs: []runner.Run{skipped}}); !report.Drift() || skipped.Trouble == "" {
		t.Errorf("a run with only skips succeeded: %+v", skipped)
	}
	whole := run(t, runner.Runner{}, impl, examples)
	if report := (runner.Report{Runs: []runner.Run{whole}}); report.Drift() || whole.Trouble != "" {
		t.Errorf("a run with one skip failed: %+v", whole)
	}
	if want := (map[string]string{"xa": impl.Name, "flc": impl.Name, "xarpite": ""}); !cmp.Equal(whole.Programs, want) {
		t.Errorf("Programs is %q", whole.Programs)
	}
}
