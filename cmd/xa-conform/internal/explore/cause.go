package explore

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// Causes groups the findings that probably come from one fault. The first finding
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

// covers reports whether an unshrunk program with that symptom and those traits
// could shrink to f: it goes wrong in the same way, and has every trait of f.
func (f *Finding) covers(symptom Symptom, traits []trait) bool {
	return f.Symptom == symptom && (symptom == SpellsNumbers || isSubset(f.traits, traits))
}

// sameCause guesses whether found comes from the same fault as known. The guess
// rests on shrinking: found has only the traits that it needs in order to differ.
func sameCause(known, found *Finding) bool {
	if known.Symptom != found.Symptom && !(known.Symptom.isWrongAnswer() && found.Symptom.isWrongAnswer()) {
		return false
	}
	return isSimplerForm(known, found) || isPartOf(found, known) || crashAlike(known, found) ||
		breakOneRule(known, found) || mishandleOneOperand(known, found)
}

// isSimplerForm reports whether found has every trait of known, and is about the same
// part of the language: it has at most one more trait, or breaks the same section.
func isSimplerForm(known, found *Finding) bool {
	if known.Symptom == SpellsNumbers {
		return true
	}
	return isSubset(known.traits, found.traits) &&
		(len(found.traits) <= len(known.traits)+1 || found.Sections[0] == known.Sections[0])
}

// isPartOf reports whether the script of found is an expression in the script of known,
// which can be so if known is an accepted example.
func isPartOf(found, known *Finding) bool {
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

// breakOneRule reports whether two findings may break the same section, with traits that
// are nearly the same. It allows known to have more traits than found, since an
// accepted example need not be as small as possible.
func breakOneRule(known, found *Finding) bool {
	if !slices.Contains(found.Sections, known.Sections[0]) {
		return false
	}
	// All regular expressions share their features, so only their patterns tell them apart.
	if a, b := ofKind(known.traits, patternTrait), ofKind(found.traits, patternTrait); len(a) > 0 && len(b) > 0 {
		const minShared = 3 // with so many constructs in common, found may have one of its own
		own := len(without(b, a))
		return isSubset(a, b) || own == 0 || own == 1 && len(b)-own >= minShared
	}
	return isSubset(found.traits, known.traits)
}

// mishandleOneOperand reports whether two findings go wrong in the same way on the
// same kind of unusual operand, and differ only in one builtin or operator. Both of
// those must be specified on one page, since unrelated ones seldom share code.
func mishandleOneOperand(known, found *Finding) bool {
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
