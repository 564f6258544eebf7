package runner_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// page makes a page with one fence that contains transcript. Any text before the
// first "$ ", such as a heading or an options comment, goes above the fence.
func page(t testing.TB, file, transcript string) *spec.Page {
	t.Helper()
	start := strings.Index(transcript, "$ ")
	p, err := spec.Reader{}.Parse(file, []byte(transcript[:start]+"\n```shell\n"+transcript[start:]+"\n```\n"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func run(t testing.TB, r runner.Runner, impl runner.Implementation, examples []spec.Example) runner.Run {
	t.Helper()
	result, err := r.Run(t.Context(), impl, examples)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// verdicts returns "pass", or "STATUS: REASON", for each result.
func verdicts(run runner.Run) (verdicts []string) {
	for _, r := range run.Results {
		verdicts = append(verdicts, string(r.Status))
		if r.Detail != nil {
			verdicts[len(verdicts)-1] += ": " + r.Reason
		}
	}
	return verdicts
}

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o777); err != nil {
		t.Fatal(err)
	}
	return name
}

// verdictCases gives the verdict on each transcript without and with Runner.Strict.
// TestExtractedCasesGiveTheSameVerdicts uses them too.
var verdictCases = []struct{ transcript, lenient, strict string }{
	{"$ echo a; echo b >&2; echo c\n# a\n# b\n# c", "pass", "pass"},
	{"<!-- xa-conform: status=3 -->\n$ exit 3", "pass", "pass"},
	{"<!-- xa-conform: status=3 -->\n$ true", "fail: exit status 0, not 3", "fail: exit status 0, not 3"},
	{"<!-- xa-conform: status=3 -->\n$ echo a; exit 3", "fail: output differs (exit status 3)", "fail: output differs (exit status 3)"},
	{"$ echo a\n# b", "fail: output differs", "fail: output differs"},
	{"$ echo a; echo b\n# a", "fail: output differs from its line 2", "fail: output differs from its line 2"},
	{"$ true\n# a", "fail: output differs", "fail: output differs"},
	{"$ echo ' a'\n# a", "fail: output differs", "fail: output differs"},
	{"$ printf 'a\\n\\nb\\n'\n# a\n# b", "fail: output differs from its line 2", "fail: output differs from its line 2"},
	{"$ printf 'a\\t\\n'\n# a", "fail: output differs", "fail: output differs"},
	{"$ printf 'a\\r\\n'\n# a", "fail: output differs", "fail: output differs"},
	{"$ printf 'a\\0\\n'\n# a", "fail: output differs", "fail: output differs"},
	{"$ printf '\\n \\na  \\n\\n'\n# a", "pass", "fail: output differs"},
	{"$ printf a\n# a", "pass", "fail: output differs"},
	{"$ printf '\\377\\n'\n# \uFFFD", "fail: output differs, and is not UTF-8", "fail: output differs, and is not UTF-8"},
	{"$ echo a; exit 3\n# a", "pass", "fail: exit status 3"},
	{"$ echo a; exit 128\n# a", "pass", "fail: exit status 128"},
	{"$ exit 3", "fail: exit status 3 with no output", "fail: exit status 3"},
	{"$ echo a; exit 127\n# a", "fail: exit status 127: a command was not found", "fail: exit status 127: a command was not found"},
	{"$ echo a; / 2>&-\n# a", "fail: exit status 126: a command could not be run", "fail: exit status 126: a command could not be run"},
	{"$ echo a; echo b | sh -c 'kill -PIPE $$'\n# a", "pass", "fail: exit status 141"},
	{"$ echo a; exit 139\n# a", "fail: killed by signal 11 (segmentation fault), judging by its exit status 139", "fail: killed by signal 11 (segmentation fault), judging by its exit status 139"},
	{"$ no-such-tool\n# a", "fail: exit status 127: a command was not found; --alias no-such-tool=PROGRAM supplies no-such-tool", "fail: exit status 127: a command was not found; --alias no-such-tool=PROGRAM supplies no-such-tool"},
	{"<!-- xa-conform: match=regex -->$ echo 'a\\'; echo b\n# a\\\\\n# b", "pass", "pass"},
	{"$ cat; ls -A", "pass", "pass"},
	{"$ s=茶; echo ${#s}\n# 1", "pass", "pass"},
	{"$ cat <<'E'\n-- --\n-- expected --\n'$WORK' \\\nE\n# -- --\n# -- expected --\n# '$WORK' \\", "pass", "pass"},
	{"<!-- xa-conform: match=glob -->$ echo a1; echo it\\'s\n# a?\n# *'s", "pass", "pass"},
	{"<!-- xa-conform: match=regex -->$ echo 12x\n# \\d+|y", "fail: output does not match the pattern", "fail: output does not match the pattern"},
	{"<!-- xa-conform: skip \"not today\" -->$ exit 1", "skip: not today", "skip: not today"},
}

func TestVerdicts(t *testing.T) {
	for _, c := range verdictCases {
		for strict, want := range map[bool]string{false: c.lenient, true: c.strict} {
			if got := verdicts(run(t, runner.Runner{Strict: strict}, runner.Implementation{}, page(t, "p.md", c.transcript).Examples)); got[0] != want {
				t.Errorf("%s\nstrict %v: got %q, want %q", c.transcript, strict, got, want)
			}
		}
	}
}

func TestMisbehavingPrograms(t *testing.T) {
	temporary, pids := t.TempDir(), filepath.Join(t.TempDir(), "pids")
	t.Setenv("TMPDIR", temporary)
	const shortTimeout = "<!-- xa-conform: timeout=300ms -->"
	cases := map[string]string{
		shortTimeout + "$ echo a; trap '' TERM INT; sleep 300 & echo $! >> $PIDS; wait\n# a": "fail: timed out after 300ms",
		shortTimeout + "$ exec >&- 2>&-; sleep 300":                                          "fail: timed out after 300ms",
		"$ sleep 300 & echo $! >> $PIDS; echo a\n# a":                                        "pass",
		"$ yes\n# y":                                         "fail: printed more than the limit of 16 MiB",
		"$ echo a; kill -KILL $$\n# a":                       "fail: killed by signal 9 (killed)",
		"$ echo a; kill -TERM 0\n# a":                        "fail: killed by signal 15 (terminated)",
		"$ mkdir -p a/b ~/c; chmod 0 a/b a . ~/c ~":          "pass",
		"$ yes | head -1; echo ${PIPESTATUS[0]}\n# y\n# 141": "pass",
		"$ rm -r \"$PWD\" ~":                                 "pass",
		"$ printf %s " + strings.Repeat("x", 200_000) + " | wc -c | tr -d ' '\n# 200000": "pass",
	}
	if runtime.GOOS == "linux" { // only Linux can find a process that leaves its process group
		cases["$ set -m; sleep 300 & echo $! >> $PIDS"] = "pass"
		cases["$ set -m; sleep 300 &>/dev/null & echo $! >> $PIDS"] = "pass"
		cases[shortTimeout+"$ set -m; env -i sleep 300 & echo $! >> $PIDS; wait"] = "fail: timed out after 300ms"
	}
	var examples []spec.Example
	var want []string
	for transcript, verdict := range cases {
		examples, want = append(examples, page(t, "p.md", transcript).Examples...), append(want, verdict)
	}
	got := run(t, runner.Runner{Jobs: 4, Env: []string{"PIDS=" + pids}}, runner.Implementation{}, examples)
	if diff := cmp.Diff(want, verdicts(got)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
	started, err := os.ReadFile(pids)
	if err != nil {
		t.Fatal(err)
	}
	for pid := range strings.FieldsSeq(string(started)) {
		eventually(t, "process "+pid+" ended", func() bool { return !isRunning(pid) })
	}
}

// isRunning reports whether a process exists. On Linux, a zombie does not count.
func isRunning(pid string) bool {
	if runtime.GOOS != "linux" {
		return exec.Command("kill", "-0", pid).Run() == nil
	}
	stat, err := os.ReadFile("/proc/" + pid + "/stat")
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestIsolation(t *testing.T) {
	t.Setenv("SECRET", "leaked")
	const places = `. ~ .. ../.. ../../.. "$(dirname "$(type -P xa)")"`
	examples := page(t, "p.md", fmt.Sprintf(`$ for dir in %s; do touch "$dir/leftover"; done; pwd >$GIVEN
$ for dir in %[1]s; do [ ! -e "$dir/leftover" ] || echo "$dir"; done
$ ls -A; ls -A ~; echo "$SECRET"; [ "$PWD" != "$(<$GIVEN)" ]`, places)).Examples
	r := runner.Runner{Jobs: 1, Env: []string{"GIVEN=" + filepath.Join(t.TempDir(), "first")}}
	if got := run(t, r, script(t, ""), examples); got.Totals.Pass != len(examples) {
		t.Errorf("%+v", got.Results[1].Detail)
	}
}

func TestEachExampleGetsItsOwnCopyOfTheFiles(t *testing.T) {
	files := t.TempDir()
	writeFile(t, filepath.Join(files, "tool"), "#!/bin/sh\necho pear\n")
	examples := page(t, "p.md", "$ ./tool; rm tool\n# pear\n$ ./tool\n# pear").Examples
	if got := run(t, runner.Runner{Jobs: 1, Files: files}, runner.Implementation{}, examples); got.Totals.Pass != 2 {
		t.Error(verdicts(got))
	}
	t.Setenv("TMPDIR", files)
	for folder, want := range map[string]string{files: "holds the temporary folder", files + "/tool": " a directory", files + "/none": "no such file"} {
		if _, err := (runner.Runner{Files: folder}).Open(runner.Implementation{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", folder, err, want)
		}
	}
}

func TestAnExampleCannotChangeAFileThroughALink(t *testing.T) {
	files, outside := t.TempDir(), t.TempDir()
	original := writeFile(t, filepath.Join(outside, "fruit"), "pear\n")
	link := func(target, name string) {
		if err := os.Symlink(target, filepath.Join(files, name)); err != nil {
			t.Fatal(err)
		}
	}
	link(original, "absolute")
	link("../"+filepath.Base(outside), "folder")
	examples := page(t, "p.md", "$ cat absolute folder/fruit; echo plum | tee absolute >folder/fruit\n# pear\n# pear").Examples
	got := run(t, runner.Runner{Files: files}, runner.Implementation{}, examples)
	if after, _ := os.ReadFile(original); got.Totals.Pass != 1 || string(after) != "pear\n" {
		t.Errorf("verdicts %q; the original is now %q", verdicts(got), after)
	}
	link(".", "cycle")
	if _, err := (runner.Runner{Files: files}).Open(runner.Implementation{}); err == nil || !strings.Contains(err.Error(), "cycle") {
		t.Errorf("a cycle gave the error %v", err)
	}
}

func TestAMalformedExampleFailsWithoutRunning(t *testing.T) {
	ran := filepath.Join(t.TempDir(), "ran")
	examples := []spec.Example{{ID: "a", Command: "touch " + ran, Malformed: "the fence is never closed"}}
	got := run(t, runner.Runner{}, runner.Implementation{}, examples)
	_, refusals, err := runner.Runner{ForceUpdate: true}.Update(t.Context(), runner.Implementation{}, nil, got)
	if verdicts(got)[0] != "fail: the fence is never closed" || refusals["a"] == "" || err != nil {
		t.Errorf("verdicts %q, refusals %q, error %v", verdicts(got), refusals, err)
	}
	if _, err := os.Stat(ran); err == nil {
		t.Error("it ran")
	}
}

func TestBinary(t *testing.T) {
	installed, own := t.TempDir(), t.TempDir()
	for _, name := range []string{"xa", "xarpite"} {
		writeFile(t, filepath.Join(installed, name), "#!/bin/sh\necho xarpite\n")
	}
	t.Setenv("PATH", installed+":"+os.Getenv("PATH"))
	program := writeFile(t, filepath.Join(own, "mine"), "#!/bin/sh\necho ${0##*/}\n")
	examples := page(t, "p.md", "$ xa; flc\n# xa\n# flc\n$ xarpite\n# xarpite\n$ env xarpite 2>&- || true").Examples
	check := func(want ...string) {
		t.Helper()
		impl, err := runner.Binary(program, spec.Reader{}.Programs()...)
		if got := verdicts(run(t, runner.Runner{}, impl, examples)); err != nil || !cmp.Equal(want, got) {
			t.Errorf("got %q, %v", got, err)
		}
	}
	const skipped = "skip: needs xarpite, which this implementation lacks (see --alias)"
	check("pass", skipped, skipped)

	// A script that is already named xarpite runs by its real path, so it finds the files in its directory.
	writeFile(t, filepath.Join(own, "name"), "xarpite\n")
	writeFile(t, filepath.Join(own, "xarpite"), "#!/bin/sh\ncat \"$(dirname \"$0\")/name\"\n")
	check("pass", "pass", "fail: output differs")
}

func TestChangingARelayIsAnError(t *testing.T) {
	impl := runner.Implementation{Programs: map[string]string{"xa": "testdata/docs/greeter"}}
	for _, command := range []string{"rm $f", "chmod +w $f; echo true >$f", "chmod -x $f"} {
		if _, err := (runner.Runner{}).Run(t.Context(), impl, page(t, "p.md", "$ f=$(type -P xa); "+command).Examples); err == nil {
			t.Errorf("%s: later examples could have run another xa", command)
		}
	}
}

func TestExcerptShowsALateDifference(t *testing.T) {
	got := run(t, runner.Runner{}, runner.Implementation{}, page(t, "p.md", "$ yes abc | head -50000\n"+strings.Repeat("# abc\n", 49999)+"# x").Examples).Results[0]
	if note := "[49999 equal lines are left out]\n"; got.Expected != note+"x\n" || got.Actual != note+"abc\n" {
		t.Errorf("expected %.60q, actual %.60q", got.Expected, got.Actual)
	}
}

func TestIdenticalExamplesRunOnce(t *testing.T) {
	for noDedup, want := range map[bool]int{false: 2, true: 3} {
		log := filepath.Join(t.TempDir(), "log")
		examples := page(t, "p.md", "$ printf x >> $LOG\n$ printf x >> $LOG\n$ printf x >> $LOG\n# other").Examples
		got := run(t, runner.Runner{NoDedup: noDedup, Env: []string{"LOG=" + log}}, runner.Implementation{}, examples)
		if logged, _ := os.ReadFile(log); len(logged) != want || got.Executed != want || got.Totals != (runner.Totals{Pass: 2, Fail: 1}) {
			t.Errorf("NoDedup %v: ran %d times, %+v", noDedup, len(logged), got)
		}
	}
}

func TestCancelKeepsResultsSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := runner.Runner{Jobs: 2, Timeout: time.Hour, Progress: func(int, int) { cancel() }}
	got, err := r.Run(ctx, runner.Implementation{}, page(t, "p.md", "$ sleep 300\n$ true\n$ :").Examples)
	if err != nil || got.Totals != (runner.Totals{Pass: 1}) || got.Unfinished != 2 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func BenchmarkRun(b *testing.B) {
	for _, n := range []int{100, 1000} {
		var transcript strings.Builder
		for i := range n {
			fmt.Fprintf(&transcript, "$ echo %d\n# %[1]d\n", i)
		}
		examples := page(b, "p.md", transcript.String()).Examples
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				if got := run(b, runner.Runner{}, runner.Implementation{}, examples); got.Totals.Pass != n {
					b.Fatal(got.Totals)
				}
			}
		})
	}
}
