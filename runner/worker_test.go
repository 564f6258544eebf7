package runner_test

import (
	"fmt"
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
	case "child":
		exec.Command("sh", "-c", "sleep 300 &").Run()
	}
	return 0
}

func TestAWorkersCallsFailAlone(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	impl := runner.Implementation{Programs: map[string]string{"xa": self}, Worker: self}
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
	got := run(t, runner.Runner{Jobs: 1, NoDedup: true, Env: []string{"GIVEN=yes"}}, impl, examples)
	if diff := cmp.Diff(want, verdicts(got)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
