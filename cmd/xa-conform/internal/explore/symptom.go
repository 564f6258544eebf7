package explore

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/xa-conform/xa-conform/spec"
)

// A Symptom is the way in which an implementation differs. Its value completes the
// sentence "The implementation …".
type Symptom string

const (
	Hangs          Symptom = "hangs"
	Crashes        Symptom = "crashes"
	Refuses        Symptom = "fails where the reference does not"
	Accepts        Symptom = "accepts what the reference refuses"
	FailsOtherwise Symptom = "fails in another way"
	SpellsNumbers  Symptom = "spells a number differently"
	Prints         Symptom = "prints something else"
)

// symptomOf returns the symptom of a call that neither hung nor crashed.
func symptomOf(shouldFail, fails bool, expected, actual string) Symptom {
	switch {
	case shouldFail && fails:
		return FailsOtherwise
	case shouldFail:
		return Accepts
	case fails:
		return Refuses
	case haveSameNumbers(spec.Normalize(expected), spec.Normalize(actual)):
		return SpellsNumbers
	}
	return Prints
}

// isWrongAnswer reports whether s is an ordinary wrong value or error. One fault
// often shows as several of these symptoms, depending on the operands.
func (s Symptom) isWrongAnswer() bool { return s != Hangs && s != Crashes && s != SpellsNumbers }

// mayShrinkTo reports whether a difference with symptom s may be replaced by a smaller
// one with another symptom. Nearly any program has a smaller one that prints a
// number, so shrinking to SpellsNumbers would hide every other fault. A hang may be
// only a delay on a busy machine.
func (s Symptom) mayShrinkTo(other Symptom) bool {
	return other == s || other != SpellsNumbers && other != Hangs
}

var (
	number   = regexp.MustCompile(`-?\d+(\.\d+)?([eE][-+]?\d+)?`)
	fraction = regexp.MustCompile(`[.eE]`)
)

// haveSameNumbers reports whether two texts differ only as 2.0 and 2, or 1.0E7 and 10000000, do.
func haveSameNumbers(a, b string) bool {
	return slices.Equal(number.Split(a, -1), number.Split(b, -1)) &&
		slices.EqualFunc(number.FindAllString(a, -1), number.FindAllString(b, -1), isSameNumber)
}

func isSameNumber(a, b string) bool {
	x, _ := strconv.ParseFloat(a, 64) // a and b match the pattern number
	y, _ := strconv.ParseFloat(b, 64)
	return a == b || x == y && fraction.MatchString(a+b)
}
