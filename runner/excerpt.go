package runner

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// maxExcerpt is how many bytes of an output a report contains.
const maxExcerpt = 64 << 10

// commonLeadingLines returns the longest common prefix of a and b that consists of whole lines.
func commonLeadingLines(a, b string) string {
	same := 0
	for same < len(a) && same < len(b) && a[same] == b[same] {
		same++
	}
	return a[:strings.LastIndexByte(a[:same], '\n')+1]
}

// excerpts shortens two outputs for a report. If they start with many equal lines,
// it removes those lines, so that the first difference is not cut off.
func excerpts(expected, actual string) (string, string) {
	if shared := commonLeadingLines(expected, actual); len(shared) > maxExcerpt/2 {
		note := fmt.Sprintf("[%d equal lines are left out]\n", strings.Count(shared, "\n"))
		expected, actual = note+expected[len(shared):], note+actual[len(shared):]
	}
	return excerpt(expected), excerpt(actual)
}

// excerpt cuts output to maxExcerpt, and writes bytes that are not UTF-8 as \xNN, because JSON cannot contain them.
func excerpt(output string) string {
	var b strings.Builder
	for output != "" && b.Len() < maxExcerpt {
		r, size := utf8.DecodeRuneInString(output)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&b, `\x%02X`, output[0])
		} else {
			b.WriteString(output[:size])
		}
		output = output[size:]
	}
	if output != "" {
		b.WriteString("\n[the rest is left out]\n")
	}
	return b.String()
}
