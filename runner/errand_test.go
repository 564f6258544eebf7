package runner_test

import (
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

func needErrands(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("errands need /proc")
	}
}

func TestWhoStartsTheProgram(t *testing.T) {
	needErrands(t)
	impl := script(t, fmt.Sprintf("echo $((PPID == %d))", os.Getpid()))
	for command, isTheHarness := range map[string]bool{
		`xa 'a $b' "c"`:        true,
		"xa 'a\nb'":            true,
		"echo | xa $b * | cat": true,
		"xa >f 2>g; cat f":     true,
		"xa >f 2>&1; cat f":    false,
		"xa 2>/dev/zero":       false,
		relayed + "xa":         false,
	} {
		got := run(t, runner.Runner{}, impl, page(t, "p.md", "$ "+command+"\n# 1").Examples)
		if (got.Totals.Pass == 1) != isTheHarness {
			t.Errorf("%s: %v", command, verdicts(got))
		}
	}
}

func TestErrandsGiveWhatBashAloneGives(t *testing.T) {
	t.Parallel()
	bin := t.TempDir()
	program := writeFile(t, filepath.Join(bin, "xa"), `#!/bin/sh
		printf '<%s>' "$@" "$v" "$V"; cat; echo warning >&2; echo end; exit $#`)
	oneOf := func(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "") }
	statements := rapid.Custom(func(t *rapid.T) string {
		call := "xa " + oneOf(t, "", "''", "a 'b c'", "$v", `"$v" $?`, `$'\xff\n'`, "f*", `"$(xa 1)"`) + " " +
			oneOf(t, "", "2>/dev/null", ">f", "2>f", ">f 2>&1", ">f 2>g", "2>&1 >g", ">&2", ">>f", "<in", "<<<text", "<none")
		shape := oneOf(t, "%s", "%s; echo $?", "%s || echo no", "printf 'a\\n' | %s", "%s | tr a-z A-Z", `echo "[$(%s)]"`,
			"for v in 1 '2 3'; do %s; done", "v='x y'; %s", "V=1 %s", "! %s && echo yes", "{ echo top; %s; echo foot; } >g")
		return fmt.Sprintf(shape, call)
	})
	var examples []spec.Example
	for seed := range 100 {
		command := "echo input >in; touch f g; " + strings.Join(rapid.SliceOfN(statements, 1, 2).Example(seed), "; ") + "; cat f g"
		bash := exec.Command("bash", "-c", command)
		bash.Dir, bash.Env = t.TempDir(), []string{"PATH=" + bin + ":" + os.Getenv("PATH")}
		output, err := bash.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
		examples = append(examples, spec.Example{Command: command, Expected: string(output)})
	}
	for _, result := range run(t, runner.Runner{}, binary(t, program), examples).Results {
		if result.Status != runner.Pass {
			t.Errorf("%s: %s\ngot  %q\nwant %q", result.Command, result.Reason, result.Actual, result.Expected)
		}
	}
}

func TestWhatACallLeavesRunningLastsAsLongAsItsExample(t *testing.T) {
	needErrands(t)
	pids := filepath.Join(t.TempDir(), "pids")
	impl := script(t, `case $1 in
		start) env -i sleep 300 >/dev/null 2>&1 & echo $! | tee -a '`+pids+`' >pid ;;
		check) sleep 0.1; grep -c '^State:.[RSD]' /proc/$(cat pid)/status ;;
	esac`)
	wantVerdict(t, impl, "pass", "xa start; xa check")
	started, _ := os.ReadFile(pids)
	for pid := range strings.FieldsSeq(string(started)) {
		eventually(t, pid+" ended", func() bool { return !isRunning(pid) })
	}
}
