package runner

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// noise is the set of lines that an implementation adds to otherwise correct output,
// such as a banner or a debug message. Each key is mask(line) or prefixOf(line).
type noise map[string]bool

// prefixOf returns the first word of a line, followed by a newline. The newline
// keeps it distinct from every result of mask.
func prefixOf(line string) string {
	first, _, _ := strings.Cut(mask(line), " ")
	return first + "\n"
}

// findNoise looks for noise in the failures whose output is correct except for extra lines.
func findNoise(failures []*failure) noise {
	const (
		// A line is noise only if it is added to at least this many otherwise correct outputs.
		minCorrectOutputs = 3
		// A line is not noise if more than this many failures print it for each otherwise
		// correct output. That excludes error messages, which rarely come with correct output.
		maxUsesPerCorrectOutput = 20
		// A first word is noise only if this many different lines start with it.
		minVariants = 5
	)
	uses, withCorrectOutput := map[string]int{}, map[string][]string{}
	for _, f := range failures {
		isOtherwiseCorrect := f.ending == "" && f.expected != "" && !f.redirectsStderr() && f.onlyAddsLines()
		expected := counts(linesOf(f.expected))
		for _, line := range distinct(f.extraLines()) {
			if expected[line] > 0 || !word.MatchString(line) {
				continue
			}
			for _, key := range []string{mask(line), prefixOf(line)} {
				uses[key]++
				if isOtherwiseCorrect {
					withCorrectOutput[key] = append(withCorrectOutput[key], mask(line))
				}
			}
		}
	}
	found := noise{}
	for key, masks := range withCorrectOutput {
		// Accept a prefix key only if the rest of the line has many variants,
		// as when it quotes the script. A mask key is always accepted.
		isUsableKey := slices.Contains(masks, key) || len(distinct(masks)) >= minVariants
		if isUsableKey && len(masks) >= minCorrectOutputs && uses[key] <= len(masks)*maxUsesPerCorrectOutput {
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
		wanted[line]--
		isExpected := wanted[line] >= 0
		if isExpected || n.keyOf(line) == "" {
			kept.WriteString(line)
			continue
		}
		s := symptom{noiseLine, n.keyOf(line)}
		f.symptoms = append(f.symptoms, s)
		f.descriptions[s] = "prints the extra line " + quote(strings.TrimSpace(line))
	}
	if f.has(noiseLine) {
		// Removing noise may leave blank lines at the start or end, which must not be compared.
		f.expected, f.actual = spec.Normalize(f.expected), spec.Normalize(kept.String())
	}
}
