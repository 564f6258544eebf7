package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/xa-conform/xa-conform/runner/internal/workspace"
	"github.com/xa-conform/xa-conform/spec"
)

// runBatch runs a batch's tasks and sets their outcomes, unless ctx is cancelled.
func (s *Session) runBatch(ctx context.Context, b batch) error {
	dir, err := s.workspace.NewCaseDir()
	if err != nil {
		return fmt.Errorf("cannot prepare an example's directory: %w", err)
	}
	outcomes, err := s.runCases(ctx, dir, b)
	if ctx.Err() != nil {
		dir.Remove()
		return nil
	}
	kept := ""
	if s.runner.Keep && slices.ContainsFunc(outcomes, func(o *outcome) bool { return o.status == Fail }) {
		kept, err = dir.Keep()
	} else {
		dir.Remove()
	}
	if err != nil {
		return fmt.Errorf("cannot run an example: %w", err)
	}
	for i, o := range outcomes {
		o.kept = kept
		b[i].outcome = o
	}
	return nil
}

func (s *Session) runCases(ctx context.Context, dir *workspace.CaseDir, b batch) (outcomes []*outcome, err error) {
	// For a one-shell fence, one shell first runs all the commands up to the last
	// task of the batch. Each case then only judges the record of its own step.
	var steps []workspace.Record
	last := slices.MaxFunc(b, func(a, b *task) int { return len(a.before) - len(b.before) })
	if last.oneShell {
		if steps, err = s.shellFor(last.execution).RunSteps(ctx, dir, last.steps()); err != nil {
			return nil, err
		}
	}
	for _, t := range b {
		c := &caseRun{Session: s, ctx: ctx, execution: t.execution, dir: dir, steps: steps}
		if err := c.run(); err != nil {
			return nil, err
		}
		outcomes = append(outcomes, c.outcome)
	}
	return outcomes, nil
}

func (s *Session) shellFor(x execution) workspace.Shell {
	return workspace.Shell{Timeout: s.runner.timeoutOf(x)}
}

// A caseRun is the state of one testscript case while it runs.
type caseRun struct {
	*Session
	ctx       context.Context
	execution execution
	dir       *workspace.CaseDir
	steps     []workspace.Record // one for each command of the shared shell; nil unless the fence is one-shell

	// These are set once the command has run.
	record  workspace.Record
	outcome *outcome
}

// run writes the case, runs it with testscript, and sets c.outcome.
func (c *caseRun) run() error {
	archive, err := c.runner.archive(c.execution, c.workspace.Has, "")
	if err != nil {
		return err
	}
	// Create the directory again, because a command of a shared shell may have removed it.
	if err := errors.Join(os.MkdirAll(c.dir.Root, 0o777), os.WriteFile(c.dir.Script, txtar.Format(archive), 0o600)); err != nil {
		return err
	}
	t := new(caseT)
	t.Run("", func(t testscript.T) {
		testscript.RunT(t, testscript.Params{
			Files: []string{c.dir.Script}, WorkdirRoot: c.dir.Root,
			Cmds: map[string]func(*testscript.TestScript, bool, []string){"call": c.call, "shell": c.shell},
		})
	})
	switch o := c.outcome; {
	case o == nil: // testscript failed before the command finished
		return errors.New(strings.TrimSpace(t.log))
	case o.status == Pass && t.failed: // the command ended normally, so the comparison failed
		o.status, o.reason, o.mismatch = Fail, c.runner.describeMismatch(c.record, c.execution), true
	case o.status == Pass:
		o.output = "" // a pass is reported without its output
	}
	return nil
}

// call is the testscript command that makes a plain call.
func (c *caseRun) call(ts *testscript.TestScript, _ bool, argv []string) {
	record, err := c.dir.Call(c.ctx, argv, c.runner.timeoutOf(c.execution))
	ts.Check(err)
	c.finish(ts, record)
}

// shell is the testscript command that runs a file of shell commands.
func (c *caseRun) shell(ts *testscript.TestScript, _ bool, args []string) {
	if c.execution.oneShell {
		c.finish(ts, c.steps[len(c.execution.steps())-1])
		return
	}
	command := strings.TrimSuffix(ts.ReadFile(args[0]), "\n")
	argv, isPlain := spec.Example{Command: command}.PlainCall()
	if isPlain && c.workspace.Has(argv[0]) { // a multi-line plain call does not fit on one testscript line
		c.call(ts, false, argv)
		return
	}
	record, err := c.shellFor(c.execution).Run(c.ctx, c.dir, command)
	ts.Check(err)
	c.finish(ts, record)
}

// finish judges how the command ended, and stops the case unless that is a pass.
// After a pass, it gives the output to testscript, which compares it in the next line.
func (c *caseRun) finish(ts *testscript.TestScript, record workspace.Record) {
	o := c.runner.judgeEnding(record, c.execution)
	c.record, c.outcome = record, &o
	if o.status != Pass {
		ts.Fatalf("%s", o.reason)
	}
	_, _ = io.WriteString(ts.Stdout(), o.output) // writing to this in-memory buffer cannot fail
}

// A caseT implements testscript.T, so that a case can run outside go test.
// It runs subtests on the caller's goroutine.
type caseT struct {
	failed bool
	log    string
}

// failNow is the panic value with which FailNow stops a case. Run recovers it.
type failNow struct{}

func (t *caseT) Run(_ string, f func(testscript.T)) {
	defer func() {
		if r := recover(); r != nil && r != (failNow{}) {
			panic(r)
		}
	}()
	f(t)
}

func (t *caseT) FailNow() {
	t.failed = true
	panic(failNow{})
}

func (t *caseT) Fatal(args ...any) {
	t.Log(args...)
	t.FailNow()
}

func (t *caseT) Skip(args ...any) { t.Fatal(args...) } // no generated case skips itself
func (t *caseT) Log(args ...any)  { t.log += fmt.Sprint(args...) }
func (t *caseT) Parallel()        {}
func (t *caseT) Verbose() bool    { return false }
