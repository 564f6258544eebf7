package runner

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// maxExcerpt is how many bytes of an output a report holds.
const maxExcerpt = 64 << 10

// sharedLines returns the whole lines with which both texts begin.
func sharedLines(a, b string) string {
	same := 0
	for same < len(a) && same < len(b) && a[same] == b[same] {
		same++
	}
	return a[:strings.LastIndexByte(a[:same], '\n')+1]
}

// excerpts cuts long outputs at the same place, so that their difference is in view.
func excerpts(expected, actual string) (string, string) {
	if shared := sharedLines(expected, actual); len(shared) > maxExcerpt/2 {
		note := fmt.Sprintf("[%d equal lines are left out]\n", strings.Count(shared, "\n"))
		expected, actual = note+expected[len(shared):], note+actual[len(shared):]
	}
	return excerpt(expected), excerpt(actual)
}

// excerpt cuts output to maxExcerpt, and writes bytes that are not UTF-8 as \xNN, since JSON cannot hold them.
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
