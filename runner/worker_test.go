package runner_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/runner"
)

func TestMain(m *testing.M) {
	calls := 0
	runner.Serve(func(argv []string) int {
		calls++
		return workerMain(argv[1], calls)
	})
	os.Exit(m.Run())
}

// workerMain is the program under test. action is its argument, and calls counts the calls of this process.
func workerMain(action string, calls int) (status int) {
	switch action {
	case "count":
		fmt.Println(calls)
	case "inspect":
		files, _ := os.ReadDir(".")
		fmt.Println(len(files), os.Getenv("LEFT") == "", os.Getenv("GIVEN"))
	case "copy":
		io.Copy(os.Stdout, os.Stdin)
		fmt.Fprintln(os.Stderr, "copied")
	case "pollute":
		os.WriteFile("file", nil, 0o666)
		os.Setenv("LEFT", "over")
	case "exit":
		os.Exit(3)
	case "panic":
		panic("oops")
	case "crash":
		self, _ := os.FindProcess(os.Getpid())
		self.Signal(syscall.SIGKILL)
		fallthrough
	case "hang":
		time.Sleep(time.Hour)
	case "flood":
		for {
			fmt.Println(strings.Repeat("y", 1<<16))
		}
	case "goroutine":
		go time.Sleep(time.Hour)
	case "child":
		exec.Command("sh", "-c", "sleep 300 &").Run()
	}
	return 0
}

func withWorker(t *testing.T) runner.Implementation {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return runner.Implementation{Programs: map[string]string{"xa": self}, Worker: self}
}

func TestAFailedWorkerCallDoesNotAffectOthers(t *testing.T) {
	examples := page(t, "p.md", "$ xa pollute\n$ xa inspect\n# 0 true yes\n$ xa count\n# 3").Examples
	want := []string{"pass", "pass", "pass"}
	for action, verdict := range map[string]string{
		"$ xa exit":      "fail: exit status 3 with no output",
		"$ xa panic":     "fail: output differs (exit status 2)",
		"$ xa crash":     "fail: xa was killed by signal 9 (killed)",
		"$ xa flood":     "fail: printed more than the limit of 16 MiB",
		"$ xa goroutine": "pass",
		"$ xa child":     "pass",
		"<!-- xa-conform: timeout=200ms -->$ xa hang": "fail: timed out after 200ms",
	} {
		examples = append(examples, page(t, "p.md", action).Examples...)
		examples = append(examples, page(t, "p.md", "$ xa count\n# 1").Examples...) // in a new worker
		want = append(want, verdict, "pass")
	}
	got := run(t, runner.Runner{Jobs: 1, NoDedup: true, Env: []string{"GIVEN=yes"}}, withWorker(t), examples)
	if diff := cmp.Diff(want, verdicts(got)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAWorkerProgramCanBeCalledFromAShell(t *testing.T) {
	examples := page(t, "p.md", `$ xa count; xa count
# 1
# 1
$ echo in | xa copy 2>log | tr a-z A-Z; cat log
# IN
# copied
$ xa flood | head -c 1
# y
$ mkdir d; cd d; xa pollute; ls
# file
$ xa crash | cat`).Examples
	want := []string{"pass", "pass", "pass", "pass", "fail: xa was killed by signal 9 (killed)"}
	r := runner.Runner{Env: []string{"INIT_CHDIR=" + t.TempDir()}}
	if diff := cmp.Diff(want, verdicts(run(t, r, withWorker(t), examples))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// This init simulates one in a project that imports package runner.
func init() {
	if dir := os.Getenv("INIT_CHDIR"); dir != "" {
		os.Chdir(dir)
		os.WriteFile("init-ran", nil, 0o666)
	}
}

func TestTheImportersInitDoesNotRunAgain(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("INIT_CHDIR", dir)
	run(t, runner.Runner{Env: []string{"INIT_CHDIR=" + dir}}, script(t, ": >made"), directAndRelayed(t, "xa"))
	if files, _ := os.ReadDir(dir); len(files) > 0 {
		t.Errorf("found %v", files)
	}
}

func TestAnAliasOfTheWorkersProgramIsAnOrdinaryProgram(t *testing.T) {
	impl := withWorker(t)
	if err := impl.Alias("tests", impl.Worker); err != nil {
		t.Fatal(err)
	}
	examples := page(t, "p.md", "$ tests -test.list=^TestDocs\n# TestDocs").Examples
	if got := run(t, runner.Runner{}, impl, examples); got.Totals.Pass != 1 {
		t.Errorf("%+v", got.Results[0].Detail)
	}
}
