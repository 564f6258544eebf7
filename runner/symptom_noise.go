package runner

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// noise is the set of lines that an implementation adds to right answers, such
// as a banner or a debug message. A key is the mask or the prefix of a line.
type noise map[string]bool

// prefixOf returns the first word of a line, in a form that no mask has.
func prefixOf(line string) string {
	first, _, _ := strings.Cut(mask(line), " ")
	return first + "\n"
}

// findNoise looks for noise in the failures that have the right answer and some more lines.
func findNoise(failures []*failure) noise {
	const (
		minRightAnswers = 3
		// An error message can stand beside a right answer too, but only seldom.
		maxUsesPerRightAnswer = 20
	)
	uses, besideRightAnswer := map[string]int{}, map[string][]string{}
	for _, f := range failures {
		isRight := f.ending == "" && f.expected != "" && !f.redirectsStderr() && f.onlyAddsLines()
		expected := counts(linesOf(f.expected))
		for _, line := range distinct(f.extraLines()) {
			if expected[line] > 0 || !word.MatchString(line) {
				continue
			}
			for _, key := range []string{mask(line), prefixOf(line)} {
				uses[key]++
				if isRight {
					besideRightAnswer[key] = append(besideRightAnswer[key], mask(line))
				}
			}
		}
	}
	found := noise{}
	for key, masks := range besideRightAnswer {
		// A prefix is for lines whose rest keeps changing, as when they quote the script.
		isSpecific := slices.Contains(masks, key) || len(distinct(masks)) >= minWidespread
		if isSpecific && len(masks) >= minRightAnswers && uses[key] <= len(masks)*maxUsesPerRightAnswer {
			found[key] = true
		}
	}
	return found
}

// keyOf returns the key under which a line is noise, or "" if it is not.
func (n noise) keyOf(line string) string {
	for _, key := range []string{prefixOf(line), mask(line)} {
		if n[key] {
			return key
		}
	}
	return ""
}

// removeNoise takes the noise lines out of the actual output, and notes them as symptoms.
func (f *failure) removeNoise(n noise) {
	if len(n) == 0 {
		return
	}
	wanted := counts(linesOf(f.expected))
	var kept strings.Builder
	for line := range strings.Lines(f.actual) {
		if wanted[line]--; wanted[line] >= 0 || n.keyOf(line) == "" {
			kept.WriteString(line)
			continue
		}
		s := symptom{noiseLine, n.keyOf(line)}
		f.symptoms = append(f.symptoms, s)
		f.samples[s] = "prints the extra line " + quote(strings.TrimSpace(line))
	}
	if f.has(noiseLine) {
		// Blank lines at either end are not compared, and the noise may have kept some in.
		f.expected, f.actual = spec.Normalize(f.expected), spec.Normalize(kept.String())
	}
}
