package spec

import (
	"strings"
)

// Normalize removes what a comparison ignores: spaces at the end of a line,
// and blank lines at either end. Every line of the result ends in a newline.
func Normalize(output string) string {
	var b strings.Builder
	for line := range strings.SplitSeq(output, "\n") {
		b.WriteString(strings.TrimRight(line, " "))
		b.WriteByte('\n')
	}
	if trimmed := strings.Trim(b.String(), "\n"); trimmed != "" {
		return trimmed + "\n"
	}
	return ""
}
