package runner

import (
	"context"
	"fmt"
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
	t.Cleanup(ws.close)
	s := &suite{Runner: r, workspace: ws, outcomes: map[execution]func() (*outcome, error){}}
	for _, page := range pages {
		if len(page.Examples) == 0 {
			continue
		}
		t.Run(strings.TrimSuffix(page.File, path.Ext(page.File)), func(t *testing.T) {
			t.Parallel()
			s.section(t, page.Examples, 0)
		})
	}
}

// A suite lets identical examples on any page share one execution.
type suite struct {
	Runner
	workspace *workspace
	mu        sync.Mutex
	outcomes  map[execution]func() (*outcome, error)
}

// section runs examples that share their first depth headings.
func (s *suite) section(t *testing.T, examples []spec.Example, depth int) {
	for len(examples) > 0 {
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
		t.Skip(e.Skip)
	}
	x := executionOf(e)
	s.mu.Lock()
	if s.outcomes[x] == nil || s.NoDedup {
		s.outcomes[x] = sync.OnceValues(func() (*outcome, error) { return s.runCase(context.Background(), s.workspace, x) })
	}
	execute := s.outcomes[x]
	s.mu.Unlock()
	o, err := execute()
	if err != nil {
		t.Fatal(err)
	}
	switch result := s.result(e, o); result.Status {
	case Skip:
		t.Skip(result.Reason)
	case Fail:
		// Written to Output, so that the first file:line is the page's and not this file's.
		fmt.Fprintf(t.Output(), "%s: %s\n$ %s\n%s", result.Place(), result.Reason, result.Command,
			diff.Diff("expected", []byte(result.Expected), "actual", []byte(result.Actual)))
		t.Fail()
	}
}
