package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/spec"
)

// Update replaces the expected output of each failed example in run with its actual
// output, and rewrites the pages. It returns the number of updated examples, and a
// map from the id of each other failed example to the reason for refusing it.
//
// Update refuses an example in which any command failed, unless the example has the
// option status=N or r.ForceUpdate is set. Without r.ForceUpdate it also refuses a result
// that has a Hint, because the page may be right. It always refuses an example if a
// program crashed or did not start, or if a second run prints different output.
func (r Runner) Update(ctx context.Context, impl Implementation, pages []*spec.Page, run Run) (updated int, refusals map[string]string, err error) {
	// The runs that confirm the outputs keep no directories, and do not stop early.
	r.Keep = false
	r.Stop = nil
	session, err := r.Open(impl)
	if err != nil {
		return 0, nil, err
	}
	u := updater{Session: session, pages: map[string]*spec.Page{}, refusals: map[string]string{}}
	for _, page := range pages {
		u.pages[page.File] = page
	}
	outputs, err := u.confirm(ctx, u.candidates(ctx, run))
	if err := errors.Join(err, session.Close(), ctx.Err()); err != nil {
		return 0, u.refusals, err
	}
	for _, page := range pages {
		pageOutputs := outputs[page.File]
		if pageOutputs == nil {
			continue
		}
		if pageErr := r.updatePage(page, pageOutputs); pageErr != nil {
			err = errors.Join(err, pageErr)
		} else {
			updated += len(pageOutputs)
		}
	}
	return updated, u.refusals, err
}

// updatePage writes new expected outputs, given by example id, to a page.
// If r.UpdateDiff is set, it only writes the diff there.
func (r Runner) updatePage(page *spec.Page, outputs map[string]string) error {
	if r.UpdateDiff == nil {
		return page.Update(outputs)
	}
	before, readErr := os.ReadFile(page.File)
	after, err := page.Rewrite(outputs)
	if err := errors.Join(readErr, err); err != nil {
		return err
	}
	_, err = r.UpdateDiff.Write(diff.Diff(page.File, before, page.File, after))
	return err
}

// An updater is the state of one call of Update.
type updater struct {
	*Session
	pages    map[string]*spec.Page // by file
	refusals map[string]string     // the reason for refusing each example, by example id
}

// candidates returns the failed examples that may be updated, with their output as Expected.
// It adds the other failed examples to u.refusals.
func (u updater) candidates(ctx context.Context, run Run) (candidates []spec.Example) {
	unstarted := u.unstartedPrograms(ctx, run)
	refusedLine := map[fence]int{} // the line of the first refused example in each fence
	for _, result := range run.Results {
		if result.Status != Fail || result.example == nil {
			continue
		}
		reason := u.refusal(result, unstarted)
		fence := fenceOf(result.example)
		line, followsRefused := refusedLine[fence]
		if reason == "" && followsRefused && result.example.OneShell && !u.runner.ForceUpdate {
			reason = fmt.Sprintf("it shares a shell with line %d, which was refused; --force records the output anyway", line)
		}
		if reason != "" {
			u.refusals[result.ID] = reason
			refusedLine[fence] = cmp.Or(refusedLine[fence], result.Line)
			continue
		}
		candidate := *result.example
		candidate.Expected = result.outcome.output
		candidates = append(candidates, candidate)
	}
	return candidates
}

// unstartedPrograms finds the programs that may never have started, and maps each
// name to the reason. The output of such a program may be only a start-up error.
func (u updater) unstartedPrograms(ctx context.Context, run Run) map[string]string {
	unstarted := map[string]string{}
	for name, worked := range callsThatWorked(run.Results) {
		if worked {
			continue
		}
		if _, hasProbe := u.impl.Probes[name]; hasProbe {
			unstarted[name] = u.probe(ctx, name) // "" if the program does start
		} else {
			unstarted[name] = fmt.Sprintf("no call of %s succeeded in this run, so it may not have started", name)
		}
	}
	return unstarted
}

// refusal says why a failed example must not be updated, or returns "".
func (u updater) refusal(result Result, unstarted map[string]string) string {
	e, o := result.example, result.outcome
	for _, call := range o.calls {
		if unstarted[call.Name] != "" {
			return unstarted[call.Name]
		}
	}
	if !o.mismatch {
		return result.Reason
	}
	for _, call := range o.calls {
		if call.Kind == process.Exited && (call.Status == process.StatusCannotRun || call.Status == process.StatusNotFound) {
			return fmt.Sprintf("%s exited with status %d, which means that it could not start", call.Name, call.Status)
		}
	}
	if err := u.pages[result.File].CanExpect(*e, o.output); err != nil {
		return err.Error()
	}
	if u.runner.ForceUpdate {
		return ""
	}
	if line := unexpectedMatch(startError, e.Expected, o.output); line != "" {
		return fmt.Sprintf("a command could not start: %.200q; --force records the output anyway", line)
	}
	if failure := describeCommandFailure(e, o); failure != "" && !expectsFailure(e) {
		return failure + "; if that is right, use --force, or give the example the option status=N"
	}
	if result.Hint != "" {
		return "the page may be right: " + result.Hint + "; --force records the output anyway"
	}
	if o.output == "" && len(o.calls) == 0 {
		return "it prints nothing now, and may need files (--files) or an earlier command (one-shell); --force records the output anyway"
	}
	return ""
}

// expectsFailure reports whether e has the option status=N, with N other than 0.
func expectsFailure(e *spec.Example) bool { return e.Status != nil && *e.Status != 0 }

// These patterns detect common failures by their error messages. Exit statuses are
// not enough: even updater.audit, which traps each failing command, misses one that
// runs in a child shell or on the left of ||.
var (
	// startError matches the messages with which a shell, env, xargs and similar tools fail to start a command.
	startError = regexp.MustCompile(`(?m)^.*: (command )?not found$` +
		`|^(bash|environment|env|xargs|timeout|nice|nohup): .*: (No such file or directory|Permission denied|cannot execute.*)$`)
	// toolError matches the usual error messages of bash and of POSIX tools.
	toolError = regexp.MustCompile(`(?m)^(bash: .*|[\w./-]+: .*` +
		`(No such file or directory|Permission denied|(Not|Is) a directory|File exists|(invalid|illegal|unrecognized) option).*)$`)
)

// describeCommandFailure says how an example's command failed, or returns "" if it seems to have succeeded.
func describeCommandFailure(e *spec.Example, o *outcome) string {
	if o.exitStatus != 0 {
		return fmt.Sprintf("the command failed with exit status %d", o.exitStatus)
	}
	for _, call := range o.calls {
		if call.Kind == process.Exited && call.Status != 0 {
			return fmt.Sprintf("%s failed with exit status %d", call.Name, call.Status)
		}
	}
	if line := unexpectedMatch(toolError, e.Expected, o.output); line != "" {
		return fmt.Sprintf("a command failed: %.200q", line)
	}
	return ""
}

// unexpectedMatch returns a line of output that matches pattern and is not in expected, or "".
func unexpectedMatch(pattern *regexp.Regexp, expected, output string) string {
	for _, line := range pattern.FindAllString(output, -1) {
		if !strings.Contains(expected, line) {
			return line
		}
	}
	return ""
}

// confirm runs the candidates again, and checks them with updater.audit. It returns, by
// file and example id, the outputs that were the same both times and passed that check.
// It adds the other candidates to u.refusals.
func (u updater) confirm(ctx context.Context, candidates []spec.Example) (map[string]map[string]string, error) {
	secondRun, runErr := u.run(ctx, candidates)
	auditRefusals, auditErr := u.audit(ctx, candidates)
	outputs := map[string]map[string]string{}
	for _, result := range secondRun.Results {
		switch e := result.example; {
		case auditRefusals[e.ID] != "":
			u.refusals[e.ID] = auditRefusals[e.ID]
		case result.Status != Pass:
			u.refusals[e.ID] = "its output changes from run to run"
		default:
			if outputs[e.File] == nil {
				outputs[e.File] = map[string]string{}
			}
			outputs[e.File][e.ID] = e.Expected
		}
	}
	return outputs, errors.Join(runErr, auditErr)
}
