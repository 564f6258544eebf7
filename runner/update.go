package runner

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/spec"
)

// Update rewrites the pages so that the failed examples of run expect what they
// printed. It returns how many it rewrote, and by id why it refused the others.
// Each is run again first: output that changes would only fail the next time.
func (r Runner) Update(ctx context.Context, impl Implementation, pages []*spec.Page, run Run) (updated int, refusals map[string]string, err error) {
	r.noteMissing, r.Keep, r.Stop = true, false, nil
	session, err := r.Open(impl)
	if err != nil {
		return 0, nil, err
	}
	u := update{Session: session, pages: map[string]*spec.Page{}, refusals: map[string]string{}}
	for _, page := range pages {
		u.pages[page.File] = page
	}
	outputs, err := u.confirm(ctx, u.candidates(ctx, run))
	if err := errors.Join(err, session.Close(), ctx.Err()); err != nil {
		return 0, u.refusals, err
	}
	for _, page := range pages {
		own := outputs[page.File]
		if own == nil {
			continue
		}
		if failure := page.Update(own); failure != nil {
			err = errors.Join(err, failure)
		} else {
			updated += len(own)
		}
	}
	return updated, u.refusals, err
}

type update struct {
	*Session
	pages    map[string]*spec.Page // by file
	refusals map[string]string     // by id
}

// candidates returns the failed examples as they would be once updated.
func (u update) candidates(ctx context.Context, run Run) (candidates []spec.Example) {
	unstarted := u.unstartedPrograms(ctx, run)
	for _, result := range run.Results {
		if result.Status != Fail || result.example == nil {
			continue
		}
		if why := u.objection(result, unstarted); why != "" {
			u.refusals[result.ID] = why
			continue
		}
		candidate := *result.example
		candidate.Expected = result.outcome.output
		candidates = append(candidates, candidate)
	}
	return candidates
}

// unstartedPrograms says, by name, why a program is not known to have started.
// Its output could then be its launcher's complaint.
func (u update) unstartedPrograms(ctx context.Context, run Run) map[string]string {
	unstarted := map[string]string{}
	for name, worked := range callsThatWorked(run.Results) {
		switch _, hasProbe := u.impl.Probes[name]; {
		case worked:
		case hasProbe:
			unstarted[name] = u.probe(ctx, name)
		default:
			unstarted[name] = fmt.Sprintf("no call of %s succeeded in this run, so it may not have started", name)
		}
	}
	return unstarted
}

// complaint is how the shells, env, xargs and the like say that they cannot start a command.
var complaint = regexp.MustCompile(`(?m)^.*: (command )?not found$|^(bash|environment|env|xargs|timeout|nice|nohup): .*: (No such file or directory|Permission denied|cannot execute.*)$`)

// objection says why the output of a failed example must not be recorded, or returns "".
func (u update) objection(result Result, unstarted map[string]string) string {
	o := result.outcome
	for _, call := range o.calls {
		if unstarted[call.Name] != "" {
			return unstarted[call.Name]
		}
	}
	if !o.mismatch {
		return result.Reason
	}
	for _, call := range o.calls {
		if call.Fate == relay.Ended && (call.Status == 126 || call.Status == 127) {
			return fmt.Sprintf("%s exited with status %d, which means that it could not start", call.Name, call.Status)
		}
	}
	if line := complaint.FindString(o.output); line != "" && !complaint.MatchString(result.example.Expected) {
		return fmt.Sprintf("a command could not start: %.200q", line)
	}
	if err := u.pages[result.File].CanExpect(*result.example, o.output); err != nil {
		return err.Error()
	}
	return ""
}

// confirm runs the candidates, and returns by file and id the outputs that hold.
func (u update) confirm(ctx context.Context, candidates []spec.Example) (map[string]map[string]string, error) {
	again, err := u.run(ctx, candidates)
	outputs := map[string]map[string]string{}
	for _, result := range again.Results {
		e, missing := result.example, result.outcome.missing
		hidesErrors := strings.Contains(e.Command, "2>") || strings.Contains(e.Command, "&>")
		switch {
		case missing != "":
			u.refusals[e.ID] = fmt.Sprintf("the command %s was not found; --alias %[1]s=PROGRAM supplies it", missing)
		case result.Status != Pass:
			u.refusals[e.ID] = "its output changes from run to run"
		case e.Expected == "" && hidesErrors && len(result.outcome.calls) == 0:
			u.refusals[e.ID] = "it prints nothing now and hides its errors, so a command may be missing"
		default:
			if outputs[e.File] == nil {
				outputs[e.File] = map[string]string{}
			}
			outputs[e.File][e.ID] = e.Expected
		}
	}
	return outputs, err
}
