package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/xa-conform/xa-conform/spec"
)

// Test runs the examples of pages as subtests, named by page, section and
// line. Only those that go test's -run selects are executed.
func (r Runner) Test(t *testing.T, impl Implementation, pages []*spec.Page) {
	t.Helper()
	if len(spec.Examples(pages)) == 0 {
		t.Fatal("the pages have no example")
	}
	ws, err := newWorkspace(impl, r.Env)
	if err != nil {
		t.Fatal(err)
	}
	// Examples have no terminal, so Ctrl-C would not reach them by itself.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	t.Cleanup(func() {
		if err := errors.Join(context.Cause(ctx), ws.checkLinks()); err != nil {
			t.Error(err)
		}
		ws.close()
		stop()
	})
	s := &suite{Runner: r, ctx: ctx, workspace: ws, outcomes: map[execution]func() (*outcome, error){}}
	for _, page := range pages {
		if len(page.Examples)+len(page.Ignored) == 0 {
			continue
		}
		t.Run(strings.TrimSuffix(page.File, path.Ext(page.File)), func(t *testing.T) {
			t.Parallel()
			s.section(t, page.Examples, 0)
			for _, fence := range page.Ignored {
				t.Run("line_"+strconv.Itoa(fence.Line), func(t *testing.T) { t.Skipf("this fence does not run: %s", harmless(fence.Reason)) })
			}
		})
	}
}

// A suite lets identical examples on any page share one execution.
type suite struct {
	Runner
	ctx       context.Context
	workspace *workspace
	mu        sync.Mutex
	outcomes  map[execution]func() (*outcome, error)
}

// section runs examples that share their first depth headings.
func (s *suite) section(t *testing.T, examples []spec.Example, depth int) {
	for len(examples) > 0 && s.ctx.Err() == nil {
		first, count := &examples[0], 1
		if len(first.Section) == depth {
			t.Run("line_"+strconv.Itoa(first.Line), func(t *testing.T) { s.example(t, first) })
		} else {
			heading := first.Section[depth]
			if count = slices.IndexFunc(examples, func(e spec.Example) bool { return len(e.Section) == depth || e.Section[depth] != heading }); count < 0 {
				count = len(examples)
			}
			t.Run(strings.ReplaceAll(heading, "/", "∕"), func(t *testing.T) { s.section(t, examples[:count], depth+1) })
		}
		examples = examples[count:]
	}
}

func (s *suite) example(t *testing.T, e *spec.Example) {
	if e.Skip != "" {
		t.Skip(harmless(e.Skip))
	}
	x := executionOf(e)
	s.mu.Lock()
	if s.outcomes[x] == nil || s.NoDedup {
		s.outcomes[x] = sync.OnceValues(func() (*outcome, error) { return s.runCase(s.ctx, s.workspace, x) })
	}
	execute := s.outcomes[x]
	s.mu.Unlock()
	o, err := execute()
	if err != nil || o == nil {
		t.Fatal(errors.Join(err, context.Cause(s.ctx)))
	}
	switch result := s.result(e, o); result.Status {
	case Skip:
		t.Skip(result.Reason)
	case Fail:
		// Written to Output, so that the first file:line is the page's and not this file's.
		fmt.Fprint(t.Output(), harmless(fmt.Sprintf("%s: %s\n$ %s\n%s", result.Place(), result.Reason, result.Command,
			diff.Diff("expected", []byte(result.Expected), "actual", []byte(result.Actual)))))
		t.Fail()
	}
}

// harmless escapes what a terminal would act on or not show.
func harmless(text string) string {
	var b strings.Builder
	for _, r := range text {
		if quoted := strconv.QuoteRune(r); r == '\n' || strconv.IsPrint(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(quoted[1 : len(quoted)-1])
		}
	}
	return b.String()
}
