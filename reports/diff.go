package reports

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/xa-conform/xa-conform/runner"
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

// The most of a diff that is shown; the JSON report has the rest.
const (
	maxDiffLines = 40
	maxDiffWidth = 1000
)

// diffLines returns a unified diff from the expected output to the actual one.
func diffLines(r *runner.Result) []string {
	unified := diff.Diff("expected", []byte(r.Expected), "actual", []byte(r.Actual))
	if r.Status == runner.Skip || len(unified) == 0 {
		return nil
	}
	const header = 4 // "diff", "---", "+++" and the first "@@"
	lines := strings.Split(strings.TrimSuffix(string(unified), "\n"), "\n")[header:]
	var shown []string
	for i, line := range lines {
		if i == maxDiffLines {
			return append(shown, fmt.Sprintf("\\ and %s more", plural(len(lines)-i, "line")))
		}
		if len(line) > maxDiffWidth {
			line = strings.ToValidUTF8(line[:maxDiffWidth], "") + "[...]"
		}
		shown = append(shown, line[:1]+comparablyPrintable(line[1:]))
	}
	return shown
}

// explanation is a result's command, diff and rerun line as plain text.
func explanation(r *runner.Result) string {
	lines := append([]string{"$ " + printableLines(r.Command)}, diffLines(r)...)
	if r.Rerun != "" {
		lines = append(lines, "rerun: "+Printable(r.Rerun))
	}
	return strings.Join(lines, "\n")
}
