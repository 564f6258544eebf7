package runner_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/xa-conform/xa-conform/runner"
)

// eventually waits until condition is true. what describes the condition, for the failure message.
func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting until %s", what)
		}
	}
}

func TestATimeOutSendsTermBeforeKill(t *testing.T) {
	t.Parallel()
	notes := t.TempDir()
	impl := script(t, `trap 'trap "" TERM; sleep 0.2; : >"$NOTES/$1"; exit' TERM; sleep 300 & wait`)
	r := runner.Runner{Timeout: time.Second, Jobs: 3, Env: []string{"NOTES=" + notes}}
	got := run(t, r, impl, page(t, "p.md", "$ xa direct\n$ xa piped | cat\n$ xa background & wait").Examples)
	if cleanedUp, _ := os.ReadDir(notes); len(cleanedUp) != 3 || got.Totals.Fail != 3 {
		t.Errorf("cleaned up: %v; %v", cleanedUp, verdicts(got))
	}
}

func TestNothingOutlivesAKilledHarness(t *testing.T) {
	// The test runs itself in a child process, which is the harness that gets killed.
	if pids := os.Getenv("HARNESS_PIDS"); pids != "" {
		const example = "$ trap '' TERM; env -i sleep 300 & a=$!; set -m; sleep 300 & echo $$ $a $! . >$PIDS; wait"
		run(t, runner.Runner{Timeout: time.Hour, Env: []string{"PIDS=" + pids}}, runner.Implementation{}, page(t, "p.md", example).Examples)
		return
	}
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	t.Parallel()
	pids, temporary := filepath.Join(t.TempDir(), "pids"), t.TempDir()
	harness := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	harness.Env = append(os.Environ(), "HARNESS_PIDS="+pids, "TMPDIR="+temporary)
	if err := harness.Start(); err != nil {
		t.Fatal(err)
	}
	var started []string
	eventually(t, "the example started", func() bool {
		text, _ := os.ReadFile(pids)
		started = strings.Fields(string(text))
		return len(started) == 4 // three process ids, and the "." that shows that the line is complete
	})
	harness.Process.Kill()
	harness.Wait()
	for _, pid := range started[:3] {
		eventually(t, pid+" ended", func() bool { return !isRunning(pid) })
	}
	eventually(t, "the workspace was removed", func() bool {
		left, _ := os.ReadDir(temporary)
		return len(left) == 0
	})
}

func TestBackgroundProcessLivesUntilItsExampleEnds(t *testing.T) {
	t.Parallel()
	pids := filepath.Join(t.TempDir(), "pids")
	impl := script(t, `env -i sleep 300 >/dev/null 2>&1 & echo $! | tee -a '`+pids+`' >pid`)
	wantVerdict(t, impl, "pass", "xa; sleep 0.1; kill -0 $(<pid) && echo 1")
	started, _ := os.ReadFile(pids)
	for pid := range strings.FieldsSeq(string(started)) {
		eventually(t, pid+" ended", func() bool { return !isRunning(pid) })
	}
}

// go test caches a result only if the file in -test.testlogfile still exists after the test.
func TestAnExternalProgramIsNeverCached(t *testing.T) {
	t.Parallel()
	for test, wantCached := range map[string]bool{"TestDocs": false, "TestStoredReportOfFormat1": true} {
		list := filepath.Join(t.TempDir(), "testlog.txt")
		if output, err := exec.Command(os.Args[0], "-test.run=^"+test+"$", "-test.testlogfile="+list).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		if _, err := os.Stat(list); (err == nil) != wantCached {
			t.Errorf("%s: %v", test, err)
		}
	}
}
