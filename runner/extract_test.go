package runner_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/xa-conform/xa-conform/runner"
)

// stockT notes how a script ends under plain testscript.
type stockT struct{ status runner.Status }

func (t *stockT) end(status runner.Status) {
	t.status = status
	runtime.Goexit()
}

func (t *stockT) Skip(...any)   { t.end(runner.Skip) }
func (t *stockT) Fatal(...any)  { t.end(runner.Fail) }
func (t *stockT) FailNow()      { t.end(runner.Fail) }
func (t *stockT) Log(...any)    {}
func (t *stockT) Parallel()     {}
func (t *stockT) Verbose() bool { return false }

func (t *stockT) Run(_ string, f func(testscript.T)) {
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
			dir, stock := t.TempDir(), new(stockT)
			if err := (runner.Runner{Strict: strict}).Extract(dir, page(t, "a/../p q.md", c.transcript).Examples); err != nil {
				t.Fatal(err)
			}
			testscript.RunT(stock, testscript.Params{Dir: dir})
			if stock.status == "" || !strings.HasPrefix(want, string(stock.status)) {
				t.Errorf("%s\nstrict %v: got %q, want %q", c.transcript, strict, stock.status, want)
			}
		}
	}
}
