package runner

import (
	"cmp"
	"context"
	"errors"
	"flag"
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
	"golang.org/x/sync/errgroup"

	"github.com/xa-conform/xa-conform/spec"
)

// Test runs the examples of pages as subtests, named by page, section and
// line. Only those that go test's -run selects are executed. Pages run side by
// side, as many as Jobs says or else -parallel. The result is never cached,
// unless the implementation is the test binary itself.
func (r Runner) Test(t *testing.T, impl Implementation, pages []*spec.Page) {
	t.Helper()
	if len(spec.Examples(pages)) == 0 {
		t.Fatal("the pages have no example")
	}
	r.Jobs = cmp.Or(r.Jobs, chosenParallelism())
	session, err := r.Open(impl)
	if err != nil {
		t.Fatal(err)
	}
	if !isThisBinary(impl) {
		forbidCaching()
	}
	// Examples have no terminal, so Ctrl-C would not reach them by itself.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	t.Cleanup(func() {
		if err := errors.Join(context.Cause(ctx), session.Close()); err != nil {
			t.Error(err)
		}
		stop()
	})
	examples := spec.Examples(pages)
	s := newSuite(ctx, session, examples)
	// Not t.Parallel, whose one test for each processor would leave them idle.
	var running errgroup.Group
	running.SetLimit(session.Jobs())
	for _, page := range pages {
		own := examples[:len(page.Examples)]
		examples = examples[len(own):]
		if len(page.Examples)+len(page.Ignored) == 0 {
			continue
		}
		running.Go(func() error {
			t.Run(strings.TrimSuffix(page.File, path.Ext(page.File)), func(t *testing.T) {
				s.section(t, own, 0)
				skipIgnored(t, page)
			})
			return nil
		})
	}
	_ = running.Wait() // the subtests have the errors
}

func skipIgnored(t *testing.T, page *spec.Page) {
	for _, fence := range page.Ignored {
		t.Run("line_"+strconv.Itoa(fence.Line), func(t *testing.T) { t.Skipf("this fence does not run: %s", harmless(fence.Reason)) })
	}
}

// chosenParallelism returns go test's -parallel, or 0 if it was not given.
func chosenParallelism() (n int) {
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "test.parallel" {
			n, _ = strconv.Atoi(f.Value.String()) // package testing has checked it
		}
	})
	return n
}

// isThisBinary reports whether go test can tell that the implementation has
// changed, which it can only if that is the test itself.
func isThisBinary(impl Implementation) bool {
	self, err := os.Executable()
	for _, program := range impl.Programs {
		if program != self {
			return false
		}
	}
	return err == nil && len(impl.Programs) > 0
}

// forbidCaching removes the list of files that the test has read. Without it,
// go test stores no result.
func forbidCaching() {
	if list := flag.Lookup("test.testlogfile"); list != nil && list.Value.String() != "" {
		os.Remove(list.Value.String())
	}
}

// A suite lets identical examples on any page share one execution.
type suite struct {
	*Session
	ctx      context.Context
	outcomes map[*spec.Example]func() (*outcome, error)
}

func newSuite(ctx context.Context, session *Session, examples []spec.Example) *suite {
	s := &suite{session, ctx, map[*spec.Example]func() (*outcome, error){}}
	tasks, _ := session.runner.plan(examples)
	for _, j := range jobsOf(tasks) {
		run := sync.OnceValue(func() error { return session.runJob(ctx, j) })
		for _, t := range j {
			for _, e := range t.examples {
				s.outcomes[e] = func() (*outcome, error) {
					err := run()
					return t.outcome, err
				}
			}
		}
	}
	return s
}

// section runs examples that share their first depth headings.
func (s *suite) section(t *testing.T, examples []spec.Example, depth int) {
	for len(examples) > 0 && s.ctx.Err() == nil {
		first, count := &examples[0], 1
		if len(first.Section) == depth {
			t.Run("line_"+strconv.Itoa(first.Line), func(t *testing.T) { s.example(t, first) })
		} else {
			heading := first.Section[depth]
			count = slices.IndexFunc(examples, func(e spec.Example) bool { return len(e.Section) == depth || e.Section[depth] != heading })
			if count < 0 {
				count = len(examples)
			}
			t.Run(strings.ReplaceAll(heading, "/", "∕"), func(t *testing.T) { s.section(t, examples[:count], depth+1) })
		}
		examples = examples[count:]
	}
}

func (s *suite) example(t *testing.T, e *spec.Example) {
	if e.Malformed != "" {
		t.Fatalf("%s:%d: %s", e.File, e.Line, harmless(e.Malformed))
	}
	if e.Skip != "" {
		t.Skip(harmless(e.Skip))
	}
	o, err := s.outcomes[e]()
	if err != nil || o == nil {
		t.Fatal(errors.Join(err, context.Cause(s.ctx)))
	}
	switch result := s.runner.result(e, o); result.Status {
	case Skip:
		t.Skip(result.Reason)
	case Fail:
		// Written to Output, so that the first file:line is the page's and not this file's.
		fmt.Fprint(t.Output(), harmless(fmt.Sprintf("%s: %s\n$ %s\n%s", result.Place(), result.Reason, result.Command,
			diff.Diff("expected", []byte(result.Expected), "actual", []byte(result.Actual)))))
		if result.Kept != "" {
			t.Log("kept:", result.Kept)
		}
		t.Fail()
	}
}

// harmless escapes what a terminal would act on or not show.
func harmless(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r == '\n' || strconv.IsPrint(r) {
			b.WriteRune(r)
		} else {
			quoted := strconv.QuoteRune(r)
			b.WriteString(quoted[1 : len(quoted)-1])
		}
	}
	return b.String()
}
