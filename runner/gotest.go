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

// Test runs the examples of pages as subtests, named by page, section and line.
// Only the examples that go test's -run flag selects are executed.
//
// Pages run in parallel. The limit is r.Jobs if it is set, then the -parallel flag
// if it is given, then the default of [Session.Jobs].
//
// go test does not cache the result, unless the implementation is the test binary itself.
func (r Runner) Test(t *testing.T, impl Implementation, pages []*spec.Page) {
	t.Helper()
	if len(spec.Examples(pages)) == 0 {
		t.Fatal("the pages have no example")
	}
	r.Jobs = cmp.Or(r.Jobs, parallelFlag())
	session, err := r.Open(impl)
	if err != nil {
		t.Fatal(err)
	}
	if !isThisBinary(impl) {
		forbidCaching()
	}
	// Examples run without a terminal, so the harness must catch Ctrl-C and stop them.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	t.Cleanup(func() {
		if err := errors.Join(context.Cause(ctx), session.Close()); err != nil {
			t.Error(err)
		}
		stop()
	})
	examples := spec.Examples(pages)
	s := newSuite(ctx, session, examples)
	// t.Parallel is not used. It runs only one test per processor, and these tests mostly wait for a process.
	var running errgroup.Group
	running.SetLimit(session.Jobs())
	for _, page := range pages {
		pageExamples := examples[:len(page.Examples)]
		examples = examples[len(pageExamples):]
		if len(page.Examples)+len(page.Ignored) == 0 {
			continue
		}
		running.Go(func() error {
			t.Run(strings.TrimSuffix(page.File, path.Ext(page.File)), func(t *testing.T) {
				s.section(t, pageExamples, 0)
				skipIgnored(t, page)
			})
			return nil
		})
	}
	_ = running.Wait() // always nil: the subtests report their own errors
	if ranNothing(s.results) {
		t.Error("every example was skipped, because the implementation lacks a program that they call")
	}
}

// skipIgnored adds a skipped subtest for each fence that the page's parser ignored.
func skipIgnored(t *testing.T, page *spec.Page) {
	for _, fence := range page.Ignored {
		t.Run("line_"+strconv.Itoa(fence.Line), func(t *testing.T) { t.Skipf("this fence does not run: %s", escapeControls(fence.Reason)) })
	}
}

// parallelFlag returns go test's -parallel, or 0 if it was not given.
func parallelFlag() (n int) {
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "test.parallel" {
			n, _ = strconv.Atoi(f.Value.String()) // package testing has already validated the value
		}
	})
	return n
}

// isThisBinary reports whether the implementation is the test binary itself.
// Only then does go test's cache notice when the implementation changes.
func isThisBinary(impl Implementation) bool {
	self, err := os.Executable()
	for _, program := range impl.Programs {
		if program != self {
			return false
		}
	}
	return err == nil && len(impl.Programs) > 0
}

// forbidCaching prevents go test from caching the result. A cached pass could be
// wrong after the implementation has changed.
//
// go test caches a result only if it finds its log of the files that the test read,
// so this function removes that log. Its path comes from an undocumented flag;
// TestAnExternalProgramIsNeverCached checks that this still works.
//
// Opening the program would add it to the log, so that a change to it invalidates the
// cache. That is not enough: it misses the files that the program loads, such as a jar.
func forbidCaching() {
	if logFlag := flag.Lookup("test.testlogfile"); logFlag != nil && logFlag.Value.String() != "" {
		os.Remove(logFlag.Value.String())
	}
}

// A suite runs examples on demand, because go test's -run may select only some.
// Identical examples on any page share one execution.
type suite struct {
	*Session
	ctx    context.Context
	taskOf map[*spec.Example]*task
	run    map[*task]func() error // runs the task's batch, once

	mu      sync.Mutex
	results []Result // of the examples that go test has selected so far
}

func newSuite(ctx context.Context, session *Session, examples []spec.Example) *suite {
	s := &suite{Session: session, ctx: ctx, taskOf: map[*spec.Example]*task{}, run: map[*task]func() error{}}
	toRun, taskOf := session.runner.plan(examples)
	for i, t := range taskOf {
		s.taskOf[&examples[i]] = t
	}
	for _, b := range batchesOf(toRun) {
		run := sync.OnceValue(func() error { return session.runBatch(ctx, b) })
		for _, t := range b {
			s.run[t] = run
		}
	}
	return s
}

// section runs examples as nested subtests. depth is the number of headings that
// all the examples have in common.
func (s *suite) section(t *testing.T, examples []spec.Example, depth int) {
	for len(examples) > 0 && s.ctx.Err() == nil {
		first, count := &examples[0], 1
		if len(first.Section) == depth {
			t.Run("line_"+strconv.Itoa(first.Line), func(t *testing.T) { s.example(t, first) })
		} else {
			heading := first.Section[depth]
			isOutside := func(e spec.Example) bool { return len(e.Section) == depth || e.Section[depth] != heading }
			count = slices.IndexFunc(examples, isOutside)
			if count < 0 {
				count = len(examples)
			}
			// "/" separates subtest names, so replace it with the similar character U+2215.
			t.Run(strings.ReplaceAll(heading, "/", "∕"), func(t *testing.T) { s.section(t, examples[:count], depth+1) })
		}
		examples = examples[count:]
	}
}

func (s *suite) example(t *testing.T, e *spec.Example) {
	task := s.taskOf[e]
	var err error
	if run := s.run[task]; run != nil {
		err = run()
	}
	if err != nil || task.outcome == nil {
		t.Fatal(errors.Join(err, context.Cause(s.ctx)))
	}
	result := s.runner.result(e, task.outcome)
	s.mu.Lock()
	s.results = append(s.results, result)
	s.mu.Unlock()
	switch result.Status {
	case Skip:
		t.Skip(escapeControls(result.Reason))
	case Fail:
		difference := diff.Diff("expected", []byte(result.Expected), "actual", []byte(result.Actual))
		message := fmt.Sprintf("%s: %s\n$ %s\n%s", result.Place(), result.Reason, result.Command, difference)
		// t.Error would prefix a position in this Go file. With t.Output, the page's position comes first.
		fmt.Fprint(t.Output(), escapeControls(message))
		if result.Kept != "" {
			t.Log("kept:", result.Kept)
		}
		t.Fail()
	}
}

// escapeControls escapes control characters and other non-printable characters, except newlines.
func escapeControls(text string) string {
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
