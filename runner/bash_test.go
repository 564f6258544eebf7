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

	"pgregory.net/rapid"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// compareWithBash checks that each command has the same output and status in the
// harness as in plain bash -c. In both, program is the xa on PATH.
func compareWithBash(t *testing.T, program string, commands []string) {
	t.Helper()
	var examples []spec.Example
	for _, command := range commands {
		bash := exec.Command("bash", "-c", command)
		bash.Dir = t.TempDir()
		bash.Env = []string{"PATH=" + filepath.Dir(program) + ":" + os.Getenv("PATH"), "LANG=C.UTF-8"}
		output, err := bash.CombinedOutput()
		if _, isStatus := errors.AsType[*exec.ExitError](err); err != nil && !isStatus {
			t.Fatalf("%s: %v", command, err)
		}
		examples = append(examples, spec.Example{Command: command, Expected: string(output), Status: new(bash.ProcessState.ExitCode())})
	}
	for _, result := range run(t, runner.Runner{Strict: true}, binary(t, program), examples).Results {
		if result.Status != runner.Pass {
			t.Errorf("%s: %s\ngot  %q\nwant %q", result.Command, result.Reason, result.Actual, result.Expected)
		}
	}
}

func TestGeneratedCommandsRunAsInPlainBash(t *testing.T) {
	t.Parallel()
	program := writeFile(t, filepath.Join(t.TempDir(), "xa"), `#!/bin/sh
		echo warning >&2; printf '<%s>' "$@" "$v" "$V"; cat; echo end; exit $#`)
	oneOf := func(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "") }
	statements := rapid.Custom(func(t *rapid.T) string {
		call := "xa " + oneOf(t, "", "''", "a 'b c'", "$v", `"$v" $?`, `$'\xff\n'`, "f*", `"$(xa 1)"`) + " " +
			oneOf(t, "", "2>/dev/null", ">f", "2>f", ">f 2>&1", ">f 2>g", "2>&1 >g", ">&2", ">>f", "<in", "<<<text", "<none")
		shape := oneOf(t, "%s", "%s; echo $?", "%s || echo no", "printf 'a\\n' | %s", "%s | tr a-z A-Z", `echo "[$(%s)]"`,
			"for v in 1 '2 3'; do %s; done", "v='x y'; %s", "V=1 %s", "! %s && echo yes", "{ echo top; %s; echo foot; } >g",
			"%s & wait $!; echo $?", "(exec %s)", "env V=2 %s", "%s | cat; echo ${PIPESTATUS[@]}", "f() { %s; }; f")
		return fmt.Sprintf(shape, call)
	})
	var commands []string
	for seed := range 100 {
		commands = append(commands, "echo input >in; : >f >g; "+strings.Join(rapid.SliceOfN(statements, 1, 2).Example(seed), "; ")+"; cat f g")
	}
	compareWithBash(t, program, commands)
}

// Here xa is a link to env, so `xa COMMAND` runs COMMAND with the state that xa inherited.
func TestAProgramInheritsWhatItWouldInPlainBash(t *testing.T) {
	t.Parallel()
	env, err := exec.LookPath("env")
	program := filepath.Join(t.TempDir(), "xa")
	if err := errors.Join(err, os.Symlink(env, program)); err != nil {
		t.Fatal(err)
	}
	if exec.Command(program, "true").Run() != nil {
		t.Skip("this env does not run under another name")
	}
	commands := []string{
		`xa printf '[%s]\n' '' 'a b' '*' -- -x`, "xa false", ":; xa --no-such-option", "exec xa sh -c 'exit 200'",
		"echo a | xa cat", "xa cat <&-", "xa echo a >&-", "xa cat <(echo a)", "xa sh -c 'cat <&9' 9<<<nine",
		"printf 'a\\nb\\n' >f; { xa sh -c 'read x'; cat; } <f", "echo a | { xa cat & wait; }",
		"yes | xa head -1; echo ${PIPESTATUS[@]}", "xa yes | head -1; echo ${PIPESTATUS[@]}",
		"trap '' PIPE; xa yes 2>/dev/null | head -1; echo ${PIPESTATUS[@]}", "timeout 0.3 xa sleep 5; echo $?",
		"timeout -s INT 0.3 xa sleep 5; echo $?", "umask 27; ulimit -n 99; xa sh -c 'umask; ulimit -n'",
		"echo a b | xargs -n1 xa echo", "mkdir 'a b'; cd 'a b'; xa touch f; ls", "xa echo late &",
		"set -x; xa true", "set -eux; export SHELLOPTS; xa false", "echo 'echo sourced' >rc; BASH_ENV=./rc xa true",
		"f() { echo f; }; export -f f; xa bash -c f", "echo() { :; }; wait() { :; }; export -f echo wait; xa echo a",
		"env a.b=1 xa printenv a.b", "A=$'\\xff\\n' xa printenv A", "TMOUT=0.1 xa sh -c 'sleep 0.3; echo a'",
		"LANG=none xa printenv LANG", "LC_ALL=C xa printenv LC_ALL", ":; xa printenv LC_ALL",
	}
	if runtime.GOOS == "linux" {
		const signals = `xa grep -E '^Sig(Ign|Blk)' /proc/self/status`
		commands = append(commands, signals, ":; "+signals, signals+" & wait", "trap '' HUP INT TERM; "+signals,
			"xa ls /proc/self/fd | cat", "xa ls /proc/self/fd 7<&0", `env -i "$(type -P xa)"`,
			"env LC_ALL=none xa printenv LC_ALL", "xa printenv SHLVL; true",
			"env PS1=a PS4=b IFS=c OPTIND=4 OLDPWD=d PWD=e POSIXLY_CORRECT=f xa printenv PS1 PS4 IFS OPTIND OLDPWD PWD POSIXLY_CORRECT")
	}
	compareWithBash(t, program, commands)
}
