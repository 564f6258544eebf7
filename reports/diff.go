package reports

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// Printable spells out, as in <U+001B>, every character of s that a terminal
// would act on or not show, line ends included.
func Printable(s string) string {
	return spellOut(s, func(r rune) bool { return !unicode.IsGraphic(r) })
}

// printableLines is Printable for text that keeps its lines and tabs.
func printableLines(s string) string {
	return spellOut(s, func(r rune) bool { return !unicode.IsGraphic(r) && r != '\n' && r != '\t' })
}

// comparablyPrintable also spells out whatever makes two different lines look
// the same: unusual spaces, combining accents and a space at the end.
func comparablyPrintable(line string) string {
	trimmed := strings.TrimRight(line, " ")
	return spellOut(trimmed, func(r rune) bool {
		// The block of combining accents, and the combining marks of kana.
		combining := 0x300 <= r && r <= 0x36F || r == 0x3099 || r == 0x309A
		return !unicode.IsPrint(r) || combining || unicode.In(r, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
	}) + strings.Repeat("<SPACE>", len(line)-len(trimmed))
}

func spellOut(s string, hidden func(rune) bool) string {
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02X`, s[0])
		case !hidden(r):
			b.WriteRune(r)
		case r == '\t':
			b.WriteString("<TAB>")
		case r == '\r':
			b.WriteString("<CR>")
		default:
			fmt.Fprintf(&b, "<%U>", r)
		}
		s = s[size:]
	}
	return b.String()
}

// The limits of a diff. The JSON report has the whole outputs.
const (
	maxDiffLines = 40
	maxDiffWidth = 1000
)

// diffLines returns a unified diff from the expected output to the actual one.
func diffLines(r *runner.Result) []string {
	unified := diff.Diff("expected", []byte(withMatchedLines(r)), "actual", []byte(r.Actual))
	if r.Status == runner.Skip || len(unified) == 0 {
		return nil
	}
	const header = 4 // "diff", "---", "+++" and the first "@@"
	lines := strings.Split(strings.TrimSuffix(string(unified), "\n"), "\n")[header:]
	lines = cutStackTraces(lines)
	var shown []string
	for i, line := range lines {
		if i == maxDiffLines {
			return append(shown, fmt.Sprintf("\\ and %s more", plural(len(lines)-i, "line")))
		}
		if len(line) > maxDiffWidth {
			line = strings.ToValidUTF8(line[:maxDiffWidth], "") + "[...]"
		}
		shown = append(shown, diffLine(line))
	}
	return shown
}

// stackFrame matches an added line of a diff that is a frame of a stack trace,
// as Java, Kotlin, Node, Python, Go, Rust and Ruby print one.
var stackFrame = regexp.MustCompile(`^\+\s+(at |File "|from \S+:\d|/\S+:\d|\d+: )`)

// cutStackTraces keeps only the first frames of each long stack trace in a diff.
func cutStackTraces(lines []string) (kept []string) {
	const keptLines, minCutLines = 2, 2
	for i := 0; i < len(lines); i++ {
		if !stackFrame.MatchString(lines[i]) {
			kept = append(kept, lines[i])
			continue
		}
		last := i // some languages put other lines between the frames
		for j := i; j < len(lines) && lines[j][0] == '+'; j++ {
			if stackFrame.MatchString(lines[j]) {
				last = j
			}
		}
		trace := lines[i : last+1]
		if cut := len(trace) - keptLines; cut >= minCutLines {
			trace = append(trace[:keptLines:keptLines], fmt.Sprintf(`\ and %d more lines of this stack trace`, cut))
		}
		kept, i = append(kept, trace...), last
	}
	return kept
}

// diffLine puts a space after the - or +, or else an expected -1 would read as --1.
func diffLine(line string) string {
	sign, text := line[:1], comparablyPrintable(line[1:])
	if sign == "@" || sign == `\` {
		return sign + text
	}
	return sign + " " + text
}

// withMatchedLines returns the expected output, with each line of a pattern
// that did match replaced by what it matched.
func withMatchedLines(r *runner.Result) string {
	if r.Match == "" {
		return r.Expected
	}
	const maxLines = 500 // since every pattern is tried on every line
	patterns, actual := slices.Collect(strings.Lines(r.Expected)), slices.Collect(strings.Lines(r.Actual))
	if max(len(patterns), len(actual)) > maxLines {
		return r.Expected
	}
	// longest[i][j] is the most lines that can be paired from patterns[i:] and actual[j:].
	longest, matches := make([][]int, len(patterns)+1), map[[2]int]bool{}
	longest[len(patterns)] = make([]int, len(actual)+1)
	for i, line := range slices.Backward(patterns) {
		pattern, err := spec.LinePattern(r.Match, strings.TrimSuffix(line, "\n")) // a group may span lines
		longest[i] = make([]int, len(actual)+1)
		for j, output := range slices.Backward(actual) {
			longest[i][j] = max(longest[i+1][j], longest[i][j+1])
			if err == nil && pattern.MatchString(strings.TrimSuffix(output, "\n")) {
				longest[i][j], matches[[2]int{i, j}] = longest[i+1][j+1]+1, true
			}
		}
	}
	for i, j := 0, 0; i < len(patterns) && j < len(actual); {
		switch {
		case matches[[2]int{i, j}]:
			patterns[i] = actual[j]
			i, j = i+1, j+1
		case longest[i][j] == longest[i+1][j]:
			i++
		default:
			j++
		}
	}
	return strings.Join(patterns, "")
}

// followUps returns the lines that say what to try next.
func followUps(r *runner.Result) (lines []string) {
	if r.Hint != "" {
		lines = append(lines, "hint: "+Printable(r.Hint))
	}
	if r.Kept != "" {
		lines = append(lines, "kept: "+Printable(r.Kept))
	}
	if r.Rerun != "" {
		lines = append(lines, "rerun: "+Printable(r.Rerun))
	}
	return lines
}

// explanation is a result's command, diff and follow-ups as plain text.
func explanation(r *runner.Result) string {
	return strings.Join(slices.Concat([]string{"$ " + printableLines(r.Command)}, diffLines(r), followUps(r)), "\n")
}
