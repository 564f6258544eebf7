package explore

import "slices"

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
	return isSimplerForm(known, found) || breakOneRule(known, found) || mishandleOneOperand(known, found)
}

// isSimplerForm reports whether found has every trait of known, and is about the same
// part of the language: it has at most one more trait, or may break the same section.
func isSimplerForm(known, found *Finding) bool {
	if known.Symptom == SpellsNumbers {
		return true
	}
	return isSubset(known.traits, found.traits) &&
		(len(found.traits) <= len(known.traits)+1 || slices.Contains(found.Sections, known.Sections[0]))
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
		return isSubset(a, b) || isSubset(b, a)
	}
	return isSubset(found.traits, known.traits)
}

// mishandleOneOperand reports whether two findings go wrong in the same way on the
// same kind of unusual operand, and differ only in one builtin or operator.
func mishandleOneOperand(known, found *Finding) bool {
	onlyKnown := without(known.traits, found.traits)
	return known.Symptom == found.Symptom && len(ofKind(known.traits, operandTrait)) > 0 &&
		len(onlyKnown) == 1 && onlyKnown[0].kind == featureTrait
}

func isSubset(some, all []trait) bool { return len(without(some, all)) == 0 }

func ofKind(traits []trait, kind traitKind) []trait {
	return slices.DeleteFunc(slices.Clone(traits), func(t trait) bool { return t.kind != kind })
}

// without returns the elements of traits that are not in excluded.
func without(traits, excluded []trait) []trait {
	return slices.DeleteFunc(slices.Clone(traits), func(t trait) bool { return slices.Contains(excluded, t) })
}
