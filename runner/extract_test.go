package runner_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/xa-conform/xa-conform/runner"
)

// statusT is a testscript.T that records whether a script passed, failed or was skipped.
type statusT struct{ status runner.Status }

func (t *statusT) end(status runner.Status) {
	t.status = status
	runtime.Goexit()
}

func (t *statusT) Skip(...any)   { t.end(runner.Skip) }
func (t *statusT) Fatal(...any)  { t.end(runner.Fail) }
func (t *statusT) FailNow()      { t.end(runner.Fail) }
func (t *statusT) Log(...any)    {}
func (t *statusT) Parallel()     {}
func (t *statusT) Verbose() bool { return false }

func (t *statusT) Run(_ string, f func(testscript.T)) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		f(t)
		t.status = runner.Pass
	}()
	<-done
}

func TestExtractedCasesGiveTheSameVerdicts(t *testing.T) {
	for _, c := range verdictCases {
		for strict, want := range map[bool]string{false: c.lenient, true: c.strict} {
			dir, recorder := t.TempDir(), new(statusT)
			if err := (runner.Runner{Strict: strict}).Extract(dir, page(t, "a/../p q.md", c.transcript).Examples); err != nil {
				t.Fatal(err)
			}
			testscript.RunT(recorder, testscript.Params{Dir: dir})
			if recorder.status == "" || !strings.HasPrefix(want, string(recorder.status)) {
				t.Errorf("%s\nstrict %v: got %q, want %q", c.transcript, strict, recorder.status, want)
			}
		}
	}
}
