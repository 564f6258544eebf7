package explore

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A Symptom is the way in which an implementation differs, as the end of a sentence about it.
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

func abnormalSymptom(reason string) Symptom {
	if strings.HasPrefix(reason, "timed out") {
		return Hangs
	}
	return Crashes
}

func symptomOf(shouldRefuse, refuses bool, expected, actual string) Symptom {
	switch {
	case shouldRefuse && refuses:
		return FailsOtherwise
	case shouldRefuse:
		return Accepts
	case refuses:
		return Refuses
	case haveSameNumbers(spec.Normalize(expected), spec.Normalize(actual)):
		return SpellsNumbers
	}
	return Prints
}

// isOneCause reports whether the symptom says enough, whatever features show it.
func (s Symptom) isOneCause() bool { return s == SpellsNumbers }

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
	x, _ := strconv.ParseFloat(a, 64) // the pattern has checked the form
	y, _ := strconv.ParseFloat(b, 64)
	return a == b || x == y && fraction.MatchString(a+b)
}
