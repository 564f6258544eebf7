package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/xa-conform/xa-conform/runner/internal/workspace"
	"github.com/xa-conform/xa-conform/spec"
)

// A caseRun is one execution on its way through testscript.
type caseRun struct {
	*Session
	ctx       context.Context
	execution execution
	room      *workspace.Room

	ending  workspace.Ending
	outcome *outcome // once the command has run
}

// runCase returns no outcome if ctx was cancelled.
func (s *Session) runCase(ctx context.Context, x execution) (*outcome, error) {
	room, err := s.workspace.Enter()
	if err != nil {
		return nil, err
	}
	c := &caseRun{Session: s, ctx: ctx, execution: x, room: room}
	err = c.run()
	switch {
	case ctx.Err() != nil:
		room.Leave()
		return nil, nil
	case err == nil && c.outcome.status == Fail && s.runner.Keep:
		c.outcome.kept, err = room.Keep()
	default:
		room.Leave()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot run an example: %w", err)
	}
	return c.outcome, nil
}

func (c *caseRun) run() error {
	archive, err := c.runner.archive(c.execution, c.workspace.Has, "")
	if err != nil {
		return err
	}
	if err := c.room.WriteScript(txtar.Format(archive)); err != nil {
		return err
	}
	t := new(recorder)
	t.Run("", func(t testscript.T) {
		testscript.RunT(t, testscript.Params{
			Files: []string{c.room.Script}, WorkdirRoot: c.workspace.Root(),
			Cmds: map[string]func(*testscript.TestScript, bool, []string){"call": c.call, "shell": c.shell},
		})
	})
	switch o := c.outcome; {
	case o == nil:
		return errors.New(strings.TrimSpace(t.log))
	case o.status == Pass && t.failed: // at the comparison, which is all that comes after the command
		o.status, o.reason, o.mismatch = Fail, c.runner.describeMismatch(c.ending, c.execution), true
	case o.status == Pass:
		o.output = ""
	}
	return nil
}

// call is the testscript command that starts a program of the implementation.
func (c *caseRun) call(ts *testscript.TestScript, _ bool, argv []string) {
	end, err := c.room.Call(c.ctx, argv, c.timeout(c.execution.timeout))
	ts.Check(err)
	c.finish(ts, end)
}

// shell is the testscript command that runs a file of shell.
func (c *caseRun) shell(ts *testscript.TestScript, _ bool, args []string) {
	command := strings.TrimSuffix(ts.ReadFile(args[0]), "\n")
	argv, isPlain := spec.Example{Command: command}.PlainCall()
	if isPlain && c.workspace.Has(argv[0]) { // it is here only because it has several lines
		c.call(ts, false, argv)
		return
	}
	shell := workspace.Shell{Timeout: c.timeout(c.execution.timeout), NoteMissing: c.runner.noteMissing}
	end, err := shell.Run(c.ctx, c.room, command)
	ts.Check(err)
	c.finish(ts, end)
}

// finish fails the case for a bad ending, as exec would, or else leaves the
// output for the next line to compare.
func (c *caseRun) finish(ts *testscript.TestScript, end workspace.Ending) {
	o := c.runner.judgeEnding(end, c.execution)
	c.ending, c.outcome = end, &o
	if o.status != Pass {
		ts.Fatalf("%s", o.reason)
	}
	_, _ = io.WriteString(ts.Stdout(), o.output) // which is memory
}

// A recorder is the testscript.T of one case. It runs subtests in place.
type recorder struct {
	failed bool
	log    string
}

// abort unwinds a case, as testing's FailNow does.
type abort struct{}

func (t *recorder) Run(_ string, f func(testscript.T)) {
	defer func() {
		if r := recover(); r != nil && r != (abort{}) {
			panic(r)
		}
	}()
	f(t)
}

func (t *recorder) FailNow() {
	t.failed = true
	panic(abort{})
}

func (t *recorder) Fatal(args ...any) {
	t.Log(args...)
	t.FailNow()
}

func (t *recorder) Skip(args ...any) { t.Fatal(args...) } // no case of ours skips itself
func (t *recorder) Log(args ...any)  { t.log += fmt.Sprint(args...) }
func (t *recorder) Parallel()        {}
func (t *recorder) Verbose() bool    { return false }
