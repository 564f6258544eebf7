package runner

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// This file describes one failed example as a list of symptoms, such as "a token
// is missing". Symptoms do not depend on the example's subject, so cause_group.go
// can use them to group the failures of different examples.

// A symptom is one way in which a result differs from what was expected.
type symptom struct {
	kind symptomKind
	text string
}

type symptomKind int

const (
	badEnding      symptomKind = iota // text says how the command ended
	noiseLine                         // the output has a noise line; text is its key in the noise set
	errorsOnStdout                    // a command that redirects standard error has extra lines
	otherNotation                     // something is printed in another notation; text is notation.name
	removedToken                      // the token in text is printed less often than expected
	addedToken                        // the token in text is printed more often than expected
	reordered                         // the tokens that were neither added nor removed are in another order
)

// A failure is an example that failed, together with its translations.
type failure struct {
	results []*Result // all have the same command, outputs and reason, so results[0] represents them

	ending string // how the command ended; "" if only the output is wrong
	// expected and actual are the outputs, without noise lines and differences of notation.
	expected, actual string
	symptoms         []symptom          // sorted
	descriptions     map[symptom]string // the summary text for each noiseLine and otherNotation symptom
	message          string             // the line of actual that looks like an error message, if any
}

func (f *failure) has(kind symptomKind) bool {
	return slices.ContainsFunc(f.symptoms, func(s symptom) bool { return s.kind == kind })
}

func newFailure(r *Result) *failure {
	f := &failure{results: []*Result{r}, ending: endingIn(r.Reason), descriptions: map[symptom]string{}}
	if !timeoutReason.MatchString(f.ending) { // the output before a timeout varies from run to run, so it is ignored
		f.expected, f.actual = expectedWithMatches(r.Detail), r.Actual
		f.normalizeNotations(controlNotations)
	}
	return f
}

// These patterns parse Detail.Reason. A stored report has no other field that says how a command ended.
var (
	signalReason  = regexp.MustCompile(`killed by signal (\d+) \([^)]*\)`)
	timeoutReason = regexp.MustCompile(`timed out`)
	outputReason  = regexp.MustCompile(`^output (differs|does not match)`)
)

// endingIn returns what a Reason says about how the command ended, without the program's name.
func endingIn(reason string) string {
	if outputReason.MatchString(reason) {
		return ""
	}
	if strings.HasPrefix(reason, "exit status 0, not ") {
		return "exit status 0, where an error status is expected"
	}
	return cmp.Or(signalReason.FindString(reason), timeoutReason.FindString(reason), reason)
}

// findSymptoms fills in f's symptoms and message.
func (f *failure) findSymptoms(n noise) {
	f.removeNoise(n)
	f.message = messageIn(f.extraLines(), f.expected+f.results[0].Command)
	f.normalizeNotations(valueNotations)
	f.compareTokens()
	if f.ending != "" {
		f.symptoms = append(f.symptoms, symptom{badEnding, f.ending})
	}
	slices.SortFunc(f.symptoms, func(a, b symptom) int { return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.text, b.text)) })
	f.symptoms = slices.Compact(f.symptoms)
}

// variablePart matches what may change from call to call in a line: a path, a number or a hash.
var variablePart = regexp.MustCompile(`\S*/\S+|\b\d[\w.]*|\b[0-9a-f]{6,}\b`)

// mask replaces the variable parts of a line with "...". If that would leave no
// word, it returns the line without replacing them.
func mask(line string) string {
	line = strings.TrimSpace(line)
	if masked := variablePart.ReplaceAllString(line, "..."); word.MatchString(masked) {
		return masked
	}
	return line
}

func linesOf(text string) []string { return slices.Collect(strings.Lines(text)) }

// extraLines returns the lines of the actual output that are not expected.
func (f *failure) extraLines() []string { return subtract(linesOf(f.actual), linesOf(f.expected)) }

// onlyAddsLines reports whether the output has all the expected lines in order, and also extra lines.
func (f *failure) onlyAddsLines() bool {
	return f.expected != f.actual && isSubsequence(linesOf(f.expected), linesOf(f.actual))
}

// onlyDropsLines reports whether some expected lines are missing, and nothing else is wrong with the output.
func (f *failure) onlyDropsLines() bool {
	return f.expected != f.actual && isSubsequence(linesOf(f.actual), linesOf(f.expected))
}

func (f *failure) redirectsStderr() bool { return strings.Contains(f.results[0].Command, "2>") }

var (
	// ignoredSyntax matches the uses of | and > that do not process output: quoted
	// text, redirections to /dev/null or to a descriptor, and the operator ||.
	ignoredSyntax    = regexp.MustCompile(`'[^']*'|> ?/dev/null|>&\d|\|\|`)
	outputProcessing = regexp.MustCompile(`[|>]|[$<]\(`)
)

// processesOutput reports whether the command seems to have a pipe, a substitution or a redirection to a file.
func (f *failure) processesOutput() bool {
	return outputProcessing.MatchString(ignoredSyntax.ReplaceAllString(f.results[0].Command, ""))
}

func (f *failure) crashesOrHangs() bool {
	return signalReason.MatchString(f.ending) || timeoutReason.MatchString(f.ending)
}

var (
	word  = regexp.MustCompile(`\pL+`)
	token = regexp.MustCompile(`(?s)\pL+|\d+|.`)
)

// tokensOf splits text into words, numbers and single other characters.
func tokensOf(text string) []string { return token.FindAllString(text, -1) }

func isNumber(token string) bool { return '0' <= token[0] && token[0] <= '9' }

// anyNumber replaces the text of an added number when no token was removed. Failures
// that add different numbers, such as time stamps, then have the same symptom.
const anyNumber = "<number>"

// compareTokens adds symptoms for the remaining differences in the output.
//
// It compares how often each token occurs, and does not align the outputs as a
// diff would. So one bug gives the same symptoms regardless of where and how
// often it appears in the output.
func (f *failure) compareTokens() {
	if f.expected == f.actual {
		return
	}
	if f.ending == "" && f.redirectsStderr() && f.onlyAddsLines() {
		f.symptoms = append(f.symptoms, symptom{kind: errorsOnStdout})
		return
	}
	wanted, printed := tokensOf(f.expected), tokensOf(f.actual)
	removed, added := distinct(subtract(wanted, printed)), distinct(subtract(printed, wanted))
	changed := counts(slices.Concat(removed, added))
	isChanged := func(text string) bool { return changed[text] > 0 }
	if !slices.Equal(slices.DeleteFunc(wanted, isChanged), slices.DeleteFunc(printed, isChanged)) {
		f.symptoms = append(f.symptoms, symptom{kind: reordered})
	}
	if slices.ContainsFunc(added, word.MatchString) { // added words bring spaces with them, which are not a separate symptom
		added = slices.DeleteFunc(added, func(text string) bool { return strings.TrimSpace(text) == "" })
	}
	removed, added = f.takeExitStatus(removed, added)
	for _, text := range removed {
		f.symptoms = append(f.symptoms, symptom{removedToken, text})
	}
	for _, text := range added {
		if len(removed) == 0 && isNumber(text) {
			text = anyNumber
		}
		f.symptoms = append(f.symptoms, symptom{addedToken, text})
	}
}

// takeExitStatus handles a command that prints its exit status, as with `echo $?`.
// A wrong number there is part of f.ending, and not a difference in the output.
// It returns removed and added without that number.
func (f *failure) takeExitStatus(removed, added []string) (_, _ []string) {
	const signalBase = 128 // a shell adds this to the number of the signal that killed a command
	isStatus := func(text string) bool {
		_, err := strconv.ParseUint(text, 10, 8) // an exit status has 8 bits
		return err == nil
	}
	if !f.printsStatus() {
		return removed, added
	}
	if killed := signalReason.FindStringSubmatch(f.ending); killed != nil {
		signal, _ := strconv.Atoi(killed[1])
		if i := slices.Index(added, strconv.Itoa(signalBase+signal)); i >= 0 {
			return slices.DeleteFunc(removed, isStatus), slices.Delete(added, i, i+1)
		}
	}
	if f.ending == "" && len(added) == 1 && len(removed) == 1 && isStatus(added[0]) && isStatus(removed[0]) {
		f.ending = endingIn(fmt.Sprintf("exit status %s, not %s", added[0], removed[0]))
		return nil, nil
	}
	return removed, added
}

func (f *failure) printsStatus() bool {
	command := f.results[0].Command
	return strings.Contains(command, "$?") || strings.Contains(command, "PIPESTATUS")
}

var errorWord = regexp.MustCompile(`(?i)error|exception|panic|fatal`)

// messageIn returns the line that looks most like an error message, or "" if there
// is none. known contains the command and its expected output. A word that occurs
// there is not evidence of an error.
func messageIn(lines []string, known string) string {
	const minNewWords = 2 // for a line without an errorWord to count as a message
	knownWords := counts(word.FindAllString(strings.ToLower(known), -1))
	first := ""
	for _, line := range lines {
		newWords := slices.DeleteFunc(word.FindAllString(strings.ToLower(line), -1), func(w string) bool { return knownWords[w] > 0 })
		switch isIndented := line[0] == ' ' || line[0] == '\t'; {
		case isIndented: // a stack frame or an excerpt of the script
		case errorWord.MatchString(line) && len(newWords) > 0:
			return strings.TrimSpace(line)
		case len(newWords) >= minNewWords && strings.Contains(line, " "):
			first = cmp.Or(first, strings.TrimSpace(line))
		}
	}
	return first
}

func counts(items []string) map[string]int {
	count := map[string]int{}
	for _, item := range items {
		count[item]++
	}
	return count
}

// subtract returns the multiset difference of items and others, in the order of items.
func subtract(items, others []string) []string {
	available := counts(others)
	return slices.DeleteFunc(slices.Clone(items), func(item string) bool {
		available[item]--
		return available[item] >= 0
	})
}

func distinct(items []string) []string { return slices.Compact(slices.Sorted(slices.Values(items))) }

func isSubsequence(part, whole []string) bool {
	for _, item := range whole {
		if len(part) > 0 && part[0] == item {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// expectedWithMatches returns the expected output. If it is a pattern, each pattern
// line is replaced by the next actual line that matches it. Only the lines that do
// not match then differ.
func expectedWithMatches(d *Detail) string {
	if d.Match == "" {
		return d.Expected
	}
	expected, actual := linesOf(d.Expected), linesOf(d.Actual)
	for i, line := range expected {
		pattern, err := spec.LinePattern(d.Match, strings.TrimSuffix(line, "\n"))
		if err != nil { // one line of a multi-line regular expression may be invalid alone
			continue
		}
		if j := slices.IndexFunc(actual, func(text string) bool { return pattern.MatchString(strings.TrimRight(text, "\r\n")) }); j >= 0 {
			expected[i], actual = actual[j], actual[j+1:]
		}
	}
	return strings.Join(expected, "")
}
