package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/xa-conform/xa-conform/runner/internal/workspace"
	"github.com/xa-conform/xa-conform/spec"
)

// A caseRun is one execution on its way through testscript.
type caseRun struct {
	*Session
	ctx       context.Context
	execution execution
	room      *workspace.Room
	steps     []workspace.Ending // of its fence's shell, if that has run already

	ending  workspace.Ending
	outcome *outcome // once the command has run
}

// runJob gives its tasks their outcomes, unless ctx is cancelled.
func (s *Session) runJob(ctx context.Context, j job) error {
	room, err := s.workspace.Enter()
	if err != nil {
		return err
	}
	outcomes, err := s.runCases(ctx, room, j)
	if ctx.Err() != nil {
		room.Leave()
		return nil
	}
	kept := ""
	if s.runner.Keep && slices.ContainsFunc(outcomes, func(o *outcome) bool { return o.status == Fail }) {
		kept, err = room.Keep()
	} else {
		room.Leave()
	}
	if err != nil {
		return fmt.Errorf("cannot run an example: %w", err)
	}
	for i, o := range outcomes {
		o.kept = kept
		j[i].outcome = o
	}
	return nil
}

func (s *Session) runCases(ctx context.Context, room *workspace.Room, j job) (outcomes []*outcome, err error) {
	var steps []workspace.Ending
	if last := slices.MaxFunc(j, func(a, b *task) int { return len(a.before) - len(b.before) }); last.oneShell {
		if steps, err = s.bash(last.execution).RunSteps(ctx, room, last.steps()); err != nil {
			return nil, err
		}
	}
	for _, t := range j {
		c := &caseRun{Session: s, ctx: ctx, execution: t.execution, room: room, steps: steps}
		if err := c.run(); err != nil {
			return nil, err
		}
		outcomes = append(outcomes, c.outcome)
	}
	return outcomes, nil
}

func (s *Session) bash(x execution) workspace.Shell {
	return workspace.Shell{Timeout: s.timeout(x.timeout), NoteMissing: s.runner.noteMissing}
}

func (c *caseRun) run() error {
	archive, err := c.runner.archive(c.execution, c.workspace.Has, "")
	if err != nil {
		return err
	}
	if err := c.room.WriteScript(archive); err != nil {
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
	if c.execution.oneShell {
		c.finish(ts, c.steps[len(c.execution.steps())-1])
		return
	}
	command := strings.TrimSuffix(ts.ReadFile(args[0]), "\n")
	argv, isPlain := spec.Example{Command: command}.PlainCall()
	if isPlain && c.workspace.Has(argv[0]) { // it is here only because it has several lines
		c.call(ts, false, argv)
		return
	}
	end, err := c.bash(c.execution).Run(c.ctx, c.room, command)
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
