package explore

import (
	"context"
	"slices"
)

// A Finding is one way in which some features go wrong, with the smallest example of it.
type Finding[P Program] struct {
	Program P
	Symptom Symptom
	Example Example

	reduced    int // the programs that were shrunk to show it
	isAccepted bool
}

// explains reports whether d looks like a case of f.
func (f *Finding[P]) explains(d difference[P]) bool {
	if f.Symptom != d.symptom {
		return false
	}
	return f.Symptom.isOneCause() || isSubset(f.Program.Features(), d.program.Features())
}

// isEstablished reports whether what looks like a case of f can be taken for
// one without shrinking it, which is most of the cost of a slow program.
func (f *Finding[P]) isEstablished() bool {
	const enough = 3
	return f.reduced >= enough || f.Symptom.isOneCause() || f.Symptom == Hangs
}

func isSubset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(name string) bool { return !slices.Contains(all, name) })
}

// Causes groups the findings that probably have one cause: those whose features
// include another's, whatever their symptoms.
func Causes[P Program](findings []*Finding[P]) (causes [][]*Finding[P]) {
	simplestFirst := slices.SortedStableFunc(slices.Values(findings), func(a, b *Finding[P]) int {
		return len(a.Program.Features()) - len(b.Program.Features())
	})
	for _, f := range simplestFirst {
		i := slices.IndexFunc(causes, func(cause []*Finding[P]) bool {
			return !cause[0].Symptom.isOneCause() && isSubset(cause[0].Program.Features(), f.Program.Features())
		})
		if i < 0 || f.Symptom.isOneCause() {
			causes = append(causes, []*Finding[P]{f})
		} else {
			causes[i] = append(causes[i], f)
		}
	}
	return causes
}

func (e *Explorer[P]) wouldHang(p P) bool {
	return slices.ContainsFunc(e.findings, func(f *Finding[P]) bool { return f.explains(difference[P]{program: p, symptom: Hangs}) })
}

// accept takes the causes of the accepted programs, if they still differ, for known.
func (e *Explorer[P]) accept(ctx context.Context) error {
	found, err := e.caller.differences(ctx, byMode(e.Accepted))
	for _, d := range found {
		e.findings = append(e.findings, &Finding[P]{Program: d.program, Symptom: d.symptom, reduced: 1, isAccepted: true})
	}
	return err
}

// examine puts each difference down to a cause. It shrinks a few at a time,
// since each cause that it learns may explain the rest.
func (e *Explorer[P]) examine(ctx context.Context, differences []difference[P]) error {
	wave := 3
	if e.FailFast {
		wave = 1
	}
	slices.SortStableFunc(differences, func(a, b difference[P]) int { return len(a.program.String()) - len(b.program.String()) })
	for {
		differences = slices.DeleteFunc(differences, e.recognise)
		e.summary.Unexamined = len(differences)
		e.tellProgress()
		if len(differences) == 0 || e.hasEnough() {
			return nil
		}
		reduced := make([]*difference[P], min(wave, len(differences)))
		err := inParallel(len(reduced), e.Session.Jobs(), func(i int) (err error) {
			reduced[i], err = e.reduce(ctx, differences[i])
			return err
		})
		for _, d := range reduced {
			switch {
			case d != nil:
				e.record(*d)
				e.summary.Unexamined--
			case err == nil:
				e.summary.Unconfirmed++
			}
		}
		if err != nil {
			return err
		}
		differences = differences[len(reduced):]
	}
}

// recognise counts d as a case of an established finding, if it looks like one.
func (e *Explorer[P]) recognise(d difference[P]) bool {
	i := slices.IndexFunc(e.findings, func(f *Finding[P]) bool { return f.isEstablished() && f.explains(d) })
	if i >= 0 {
		e.countIfAccepted(e.findings[i])
	}
	return i >= 0
}

func (e *Explorer[P]) countIfAccepted(f *Finding[P]) {
	if f.isAccepted {
		e.summary.Accepted++
	}
}

// record adds a difference that has been reduced.
func (e *Explorer[P]) record(d difference[P]) {
	own := &Finding[P]{Program: d.program, Symptom: d.symptom, Example: *d.example}
	i := slices.IndexFunc(e.findings, func(f *Finding[P]) bool { return f.explains(d) })
	if i < 0 {
		i = len(e.findings)
		e.findings = append(e.findings, own)
	}
	f := e.findings[i]
	f.reduced++
	e.countIfAccepted(f)
	if f.isAccepted {
		return
	}
	if own.explains(f.difference()) && len(d.program.String()) < len(f.Program.String()) {
		f.Program, f.Example = own.Program, own.Example
	}
	// It may be the simpler form of some that came before it.
	e.findings = slices.DeleteFunc(e.findings, func(other *Finding[P]) bool {
		if other == f || other.isAccepted || !f.explains(other.difference()) {
			return false
		}
		f.reduced += other.reduced
		return true
	})
}

func (f *Finding[P]) difference() difference[P] {
	return difference[P]{f.Program, f.Symptom, &f.Example}
}
