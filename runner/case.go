package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// script is the testscript case for an execution. Its two commands are ours:
// the stock exec cannot end a process tree or cap its output. Text from the
// page is quoted onto one line, so none of it can read as script or archive.
func (x execution) script() string {
	return fmt.Sprintf("shell %s\noutput %s %s\n", quoteWord(strconv.Quote(x.command)), quoteWord(strconv.Quote(x.expected)), quoteWord(strconv.Quote(x.pattern)))
}

// quoteWord makes one line of text one word of a testscript.
func quoteWord(s string) string { return "'" + strings.ReplaceAll(s, "'", "''") + "'" }

// A caseRun is the state that the commands of one case share.
type caseRun struct {
	Runner
	ctx       context.Context
	workspace *workspace
	execution execution
	dir, home string
	ending    ending
	outcome   *outcome
}

// runCase returns no outcome if ctx was cancelled.
func (r Runner) runCase(ctx context.Context, ws *workspace, x execution) (*outcome, error) {
	file, dir := ws.borrow()
	if err := overwrite(file, x.script()); err != nil {
		return nil, err
	}
	c := &caseRun{Runner: r, ctx: ctx, workspace: ws, execution: x, dir: dir}
	t := new(recorder)
	t.Run("", func(t testscript.T) {
		testscript.RunT(t, testscript.Params{
			Files: []string{file}, WorkdirRoot: ws.root, Setup: c.setup,
			Cmds: map[string]func(*testscript.TestScript, bool, []string){"shell": c.shell, "output": c.output},
		})
	})
	if removeTree(dir); isSimple(x.command) && isUntouched(c.home) {
		ws.giveBack(file)
	} else {
		removeTree(c.home)
	}
	switch {
	case ctx.Err() != nil:
		return nil, nil
	case c.outcome == nil || t.failed != (c.outcome.status == Fail):
		return nil, errors.New("cannot run an example: " + strings.TrimSpace(t.log))
	}
	return c.outcome, nil
}

// setup makes the example's directory, and gives it testscript's temporary
// folder for a home.
func (c *caseRun) setup(env *testscript.Env) error {
	c.home, env.Cd = filepath.Join(env.WorkDir, ".tmp"), c.dir
	return os.Mkdir(c.dir, 0o777)
}

func unquoteAll(ts *testscript.TestScript, args []string) []string {
	for i, arg := range args {
		var err error
		args[i], err = strconv.Unquote(arg)
		ts.Check(err)
	}
	return args
}

func (c *caseRun) shell(ts *testscript.TestScript, _ bool, args []string) {
	cmd, err := c.workspace.command(unquoteAll(ts, args)[0], c.home, c.dir)
	ts.Check(err)
	c.ending, err = supervise(c.ctx, cmd, cmp.Or(c.execution.timeout, c.Timeout, DefaultTimeout), c.home)
	ts.Check(err)
	if statuses := readMark(c.home, crashMark); statuses != "" && c.ending.abnormal == "" {
		c.ending.abnormal = "a command was killed by a signal (statuses " + statuses + ")"
	}
	if name := readMark(c.home, absentMark); name != "" && c.ending.abnormal == "" {
		c.outcome = &outcome{status: Skip, reason: fmt.Sprintf("needs %s, which this implementation lacks (see --alias)", name)}
	}
}

func (c *caseRun) output(ts *testscript.TestScript, _ bool, args []string) {
	if c.outcome != nil {
		return
	}
	args = unquoteAll(ts, args)
	o := c.judge(c.ending, args[0], args[1])
	if c.outcome = &o; o.status == Fail {
		ts.Fatalf("%s", o.reason)
	}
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
