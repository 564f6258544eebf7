package explore

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// Causes groups the findings that probably come from one bug. The first finding
// of each group is the simplest.
func Causes(findings []*Finding) (causes [][]*Finding) {
	simplestFirst := slices.SortedStableFunc(slices.Values(findings), func(a, b *Finding) int { return len(a.traits) - len(b.traits) })
	for _, f := range simplestFirst {
		i := slices.IndexFunc(causes, func(cause []*Finding) bool { return sameCause(cause[0], f) })
		if i < 0 {
			causes = append(causes, []*Finding{f})
		} else {
			causes[i] = append(causes[i], f)
		}
	}
	return causes
}

// covers reports whether an unshrunk program with the given symptom and traits could
// shrink to f: it has the symptom of f and every trait of f. For WrongNumberFormat the
// traits do not matter, since any program can print a number.
func (f *Finding) covers(symptom Symptom, traits []trait) bool {
	return f.Symptom == symptom && (symptom == WrongNumberFormat || isSubset(f.traits, traits))
}

// sameCause guesses whether found comes from the same bug as known. It assumes
// that found is shrunk, and so has only the traits that are needed to trigger the bug.
func sameCause(known, found *Finding) bool {
	if known.Symptom != found.Symptom && !(known.Symptom.isWrongAnswer() && found.Symptom.isWrongAnswer()) {
		return false
	}
	return isSimplerForm(known, found) || isSubexpression(found, known) || crashAlike(known, found) ||
		breakSameSection(known, found) || mishandleSameOperand(known, found)
}

// isSimplerForm reports whether known is a simpler form of found. For that, found must
// have every trait of known, and either have at most one more trait or break the same section.
func isSimplerForm(known, found *Finding) bool {
	if known.Symptom == WrongNumberFormat {
		return true
	}
	return isSubset(known.traits, found.traits) &&
		(len(found.traits) <= len(known.traits)+1 || found.Sections[0] == known.Sections[0])
}

// isSubexpression reports whether the script of found is an expression in the script of known,
// which can happen if known is an accepted example, since those are not shrunk.
func isSubexpression(found, known *Finding) bool {
	script := known.Program.Script()
	root, err := xarpite.Parse(script, known.Program.Mode())
	if err != nil {
		return false
	}
	withoutSpaces := strings.NewReplacer(" ", "").Replace
	for n := range nodesOf(root) {
		if len(n.Children) > 0 && withoutSpaces(script[n.Start:n.End]) == withoutSpaces(found.Program.Script()) {
			return true
		}
	}
	return false
}

// crashAlike reports whether two findings crash in the same way, under the same section.
func crashAlike(a, b *Finding) bool {
	return a.Symptom == Crashes && a.Example.Actual.Abnormal == b.Example.Actual.Abnormal && a.Sections[0] == b.Sections[0]
}

// breakSameSection reports whether two findings may break the same section, with traits that
// are nearly the same. It allows known to have more traits than found, since an
// accepted example need not be as small as possible.
func breakSameSection(known, found *Finding) bool {
	if !slices.Contains(found.Sections, known.Sections[0]) {
		return false
	}
	// Any two regular expressions have the same featureTrait, so compare the constructs inside them.
	if a, b := ofKind(known.traits, patternTrait), ofKind(found.traits, patternTrait); len(a) > 0 && len(b) > 0 {
		const minShared = 3 // if they share this many constructs, found may have one extra
		extra := len(without(b, a))
		return isSubset(a, b) || extra == 0 || extra == 1 && len(b)-extra >= minShared
	}
	return isSubset(found.traits, known.traits)
}

// mishandleSameOperand reports whether two findings have the same symptom on the
// same kind of unusual operand, and differ only in one builtin or operator. The two
// builtins or operators must be specified on the same page, since unrelated ones
// seldom share code.
func mishandleSameOperand(known, found *Finding) bool {
	onlyKnown := without(known.traits, found.traits)
	if known.Symptom != found.Symptom || len(ofKind(known.traits, operandTrait)) == 0 ||
		len(onlyKnown) != 1 || onlyKnown[0].kind != featureTrait {
		return false
	}
	return slices.ContainsFunc(without(found.traits, known.traits), func(t trait) bool {
		return pageOf(t.section) == pageOf(onlyKnown[0].section)
	})
}

func isSubset(some, all []trait) bool { return len(without(some, all)) == 0 }

func ofKind(traits []trait, kind traitKind) []trait {
	return slices.DeleteFunc(slices.Clone(traits), func(t trait) bool { return t.kind != kind })
}

// without returns the elements of traits that are not in excluded.
func without(traits, excluded []trait) []trait {
	return slices.DeleteFunc(slices.Clone(traits), func(t trait) bool { return slices.Contains(excluded, t) })
}
