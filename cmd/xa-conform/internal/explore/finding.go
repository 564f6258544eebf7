package explore

import (
	"context"
	"slices"

	"github.com/xa-conform/xa-conform/impl/generate"
)

// A Finding is a difference that has been shrunk and confirmed.
type Finding struct {
	Program *generate.Program
	Symptom Symptom
	Example Example

	// Sections are the sections of the specification that the implementation may
	// break, the most likely first. There is at least one.
	Sections []*Section

	traits     []trait
	timesSeen  int  // how many differences were shrunk to this finding
	isAccepted bool // it is an example of Explorer.Accepted, and is not reported
}

// An Accepted is an example of a known bug, from a page that the user gave to --accept.
type Accepted struct {
	Program *generate.Program
	Section *Section // the section that the user's page links to, or nil
}

func (e *Explorer) newFinding(d difference) *Finding {
	return &Finding{
		Program: d.program, Symptom: d.symptom, Example: *d.example,
		Sections: e.Rules.closestTo(d), traits: traitsOf(d.program), timesSeen: 1,
	}
}

// addAccepted makes a finding of each accepted example on which the implementation
// differs. The example of a bug that the implementation does not have is ignored.
//
// The examples are not shrunk. If one of them failed because of some other bug,
// shrinking would end at that other bug, which would then never be reported.
func (e *Explorer) addAccepted(ctx context.Context) error {
	var programs []*generate.Program
	for _, a := range e.Accepted {
		programs = append(programs, a.Program)
	}
	found, err := e.caller.compare(ctx, sortedByMode(programs))
	if err != nil {
		return err
	}
	for _, a := range e.Accepted {
		if differenceOf(a.Program, found) == nil {
			continue
		}
		d, err := e.caller.compareAlone(ctx, a.Program, e.Timeout)
		if err != nil {
			return err
		}
		if d != nil {
			f := e.newFinding(*d)
			f.isAccepted = true
			if a.Section != nil {
				f.Sections = []*Section{a.Section}
			}
			e.findings = append(e.findings, f)
		}
	}
	return nil
}

// examine shrinks and records the differences, shortest first. It takes a few at a
// time, since a new finding may explain many of the rest, which then need no shrinking.
func (e *Explorer) examine(ctx context.Context, differences []difference) error {
	atOnce := 3 // fixed, so that the result does not depend on the number of jobs
	if e.FailFast {
		atOnce = 1
	}
	slices.SortStableFunc(differences, func(a, b difference) int { return compareLength(a.program, b.program) })
	for {
		differences = slices.DeleteFunc(differences, e.countIfKnown)
		e.summary.Unexamined = len(differences)
		if e.Progress != nil {
			e.Progress(e.summary)
		}
		if len(differences) == 0 || e.mayStopEarly() {
			return nil
		}
		shrunk := make([]*difference, min(atOnce, len(differences)))
		err := inParallel(len(shrunk), e.Session.Jobs(), func(i int) (err error) {
			shrunk[i], err = e.shrinkAndConfirm(ctx, differences[i].program)
			return err
		})
		for _, d := range shrunk {
			switch {
			case d != nil:
				e.record(e.newFinding(*d))
				e.summary.Unexamined--
			case err == nil:
				e.summary.Unconfirmed++
			}
		}
		if err != nil {
			return err
		}
		differences = differences[len(shrunk):]
	}
}

// countIfKnown reports whether an earlier finding explains an unshrunk difference.
// If that finding is accepted, it counts the difference in Summary.Accepted.
// Shrinking is most of the cost for a slow implementation, so it is skipped once a
// finding has been seen minTimesSeen times. Once is enough for a hang, which is very
// slow to shrink, and for WrongNumberFormat, whose differences all count as one cause.
func (e *Explorer) countIfKnown(d difference) bool {
	const minTimesSeen = 3
	traits := traitsOf(d.program)
	for _, f := range e.findings {
		isEstablished := f.timesSeen >= minTimesSeen || f.Symptom == WrongNumberFormat || f.Symptom == Hangs
		if isEstablished && f.covers(d.symptom, traits) {
			if f.isAccepted {
				e.summary.Accepted++
			}
			return true
		}
	}
	return false
}

// wouldHang reports whether p has all the traits of a program that is known to hang.
func (e *Explorer) wouldHang(p *generate.Program) bool {
	return slices.ContainsFunc(e.findings, func(f *Finding) bool { return f.Symptom == Hangs && f.covers(Hangs, traitsOf(p)) })
}

// record adds a finding, unless it is accepted or an earlier one is a simpler form of it.
func (e *Explorer) record(found *Finding) {
	for _, f := range e.findings {
		if f.isAccepted && sameCause(f, found) {
			f.timesSeen++
			e.summary.Accepted++
			return
		}
	}
	for i, f := range e.findings {
		if f.Symptom == found.Symptom && !f.isAccepted && isSimplerForm(f, found) {
			f.timesSeen++
			if isSimplerForm(found, f) && compareLength(found.Program, f.Program) < 0 {
				found.timesSeen = f.timesSeen
				e.findings[i] = found
			}
			return
		}
	}
	// The new finding may be a simpler form of earlier ones.
	e.findings = slices.DeleteFunc(e.findings, func(f *Finding) bool {
		isReplaced := f.Symptom == found.Symptom && !f.isAccepted && isSimplerForm(found, f)
		if isReplaced {
			found.timesSeen += f.timesSeen
		}
		return isReplaced
	})
	e.findings = append(e.findings, found)
}
