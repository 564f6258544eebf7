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
	"github.com/xa-conform/xa-conform/spec"
)

func TestMain(m *testing.M) {
	calls := 0
	runner.Serve(func(argv []string) int {
		calls++
		return misbehave(argv[1], calls)
	})
	os.Exit(m.Run())
}

// misbehave is the main function of a worker.
func misbehave(how string, calls int) (status int) {
	switch how {
	case "count":
		fmt.Println(calls)
	case "look":
		files, _ := os.ReadDir(".")
		fmt.Println(len(files), os.Getenv("LEFT") == "", os.Getenv("GIVEN"))
	case "copy":
		io.Copy(os.Stdout, os.Stdin)
		fmt.Fprintln(os.Stderr, "copied")
	case "litter":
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
	case "tool":
		exec.Command("true").Run()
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

func TestAWorkersCallsFailAlone(t *testing.T) {
	examples := page(t, "p.md", "$ xa litter\n$ xa look\n# 0 true yes\n$ xa count\n# 3").Examples
	want := []string{"pass", "pass", "pass"}
	for how, verdict := range map[string]string{
		"$ xa exit":      "fail: exit status 3 with no output",
		"$ xa panic":     "fail: output differs (exit status 2)",
		"$ xa crash":     "fail: xa was killed by signal 9 (killed)",
		"$ xa flood":     "fail: printed more than the limit of 16 MiB",
		"$ xa goroutine": "pass",
		"$ xa child":     "pass",
		"<!-- xa-conform: timeout=200ms -->$ xa hang": "fail: timed out after 200ms",
	} {
		examples = append(examples, page(t, "p.md", how).Examples...)
		examples = append(examples, page(t, "p.md", "$ xa count\n# 1").Examples...) // in a new worker
		want = append(want, verdict, "pass")
	}
	got := run(t, runner.Runner{Jobs: 1, NoDedup: true, Env: []string{"GIVEN=yes"}}, withWorker(t), examples)
	if diff := cmp.Diff(want, verdicts(got)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAWorkerRunsErrands(t *testing.T) {
	needErrands(t)
	var examples []spec.Example
	var want []string
	for _, c := range [][2]string{
		{"$ xa count; xa count\n# 1\n# 2", "pass"},
		{"$ echo in | xa copy 2>log | tr a-z A-Z; cat log; xa copy\n# IN\n# copied\n# copied", "pass"},
		{"$ xa count " + strings.Repeat("long ", 9000) + "| cat\n# 5", "pass"},
		{"$ xa tool; xa count\n# 7", "pass"},
		{"$ xa exit; echo $?; xa count\n# 3\n# 1", "pass"},
		{"$ xa flood | head -c 1\n# y", "pass"},
		{"$ xa crash | cat", "fail: xa was killed by signal 9 (killed)"},
		{"$ xa flood; true", "fail: printed more than the limit of 16 MiB"},
		{"<!-- xa-conform: timeout=200ms -->$ xa hang; xa hang", "fail: timed out after 200ms"},
		{"$ xa count\n# 1", "pass"},
	} {
		examples = append(examples, page(t, "p.md", c[0]).Examples...)
		want = append(want, c[1])
	}
	if diff := cmp.Diff(want, verdicts(run(t, runner.Runner{Jobs: 1}, withWorker(t), examples))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
