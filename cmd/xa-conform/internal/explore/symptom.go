package explore

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/xa-conform/xa-conform/spec"
)

// A Symptom is the way in which an implementation differs. Its value completes the
// sentence "The implementation …".
type Symptom string

// The symptoms. To fail is to end in an error of the language, which a script can
// catch. To crash is to end abnormally, such as by a signal.
const (
	Hangs             Symptom = "hangs"
	Crashes           Symptom = "crashes"
	UnexpectedError   Symptom = "fails where the reference does not"
	MissingError      Symptom = "succeeds where the reference fails"
	WrongError        Symptom = "fails in another way"
	WrongNumberFormat Symptom = "spells a number differently"
	WrongOutput       Symptom = "prints something else"
)

// symptomOf returns the symptom of a call that neither hung nor crashed.
func symptomOf(shouldFail, fails bool, expected, actual string) Symptom {
	switch {
	case shouldFail && fails:
		return WrongError
	case shouldFail:
		return MissingError
	case fails:
		return UnexpectedError
	case haveSameNumbers(spec.Normalize(expected), spec.Normalize(actual)):
		return WrongNumberFormat
	}
	return WrongOutput
}

// isWrongAnswer reports whether s is an ordinary wrong value or error. One bug
// often shows as several of these symptoms, depending on the operands.
func (s Symptom) isWrongAnswer() bool { return s != Hangs && s != Crashes && s != WrongNumberFormat }

// mayShrinkTo reports whether a difference with symptom s may be replaced by a smaller
// one with the symptom other. Two changes of symptom are not allowed:
//
//   - To WrongNumberFormat. Nearly any program has a smaller one that prints a number,
//     so this would hide every other bug.
//   - To Hangs. The smaller program may only have been delayed on a busy machine.
func (s Symptom) mayShrinkTo(other Symptom) bool {
	return other == s || other != WrongNumberFormat && other != Hangs
}

var (
	numberPattern = regexp.MustCompile(`-?\d+(\.\d+)?([eE][-+]?\d+)?`)
	floatMarker   = regexp.MustCompile(`[.eE]`)
)

// haveSameNumbers reports whether two texts differ only in how they format numbers,
// such as 2.0 and 2, or 1.0E7 and 10000000.
func haveSameNumbers(a, b string) bool {
	return slices.Equal(numberPattern.Split(a, -1), numberPattern.Split(b, -1)) &&
		slices.EqualFunc(numberPattern.FindAllString(a, -1), numberPattern.FindAllString(b, -1), isSameNumber)
}

// isSameNumber reports whether a and b are the same text, or the same floating-point
// value. Two integers must be the same text, since float64 would round long ones.
func isSameNumber(a, b string) bool {
	x, _ := strconv.ParseFloat(a, 64) // a and b match numberPattern, so the syntax is valid
	y, _ := strconv.ParseFloat(b, 64)
	if floatMarker.MatchString(a) && floatMarker.MatchString(b) {
		return x == y && math.Signbit(x) == math.Signbit(y) // 0.0 and -0.0 are two values
	}
	return a == b || x == y && floatMarker.MatchString(a+b)
}
