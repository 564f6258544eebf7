package runner

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/spec"
)

// An outcome is the verdict on one execution.
type outcome struct {
	status Status
	reason string
	output string // as compared; kept only if it is not a pass
	// mismatch says that the output is the only thing wrong, so that expecting
	// it would make the example pass.
	mismatch bool
}

// comparable returns output as it is compared.
func (r Runner) comparable(output string) string {
	if r.Strict {
		return output
	}
	return spec.Normalize(output)
}

// judge gives the verdict on a command that has ended.
func (r Runner) judge(end ending, expected, pattern string) outcome {
	o := outcome{status: Fail, output: r.comparable(end.output)}
	expected = r.comparable(expected)
	matches := o.output == expected
	if pattern != "" {
		re, err := regexp.Compile(pattern)
		matches = err == nil && re.MatchString(o.output)
	}
	switch {
	case end.abnormal != "":
		o.reason, o.output = end.abnormal, strings.Clone(o.output[:min(len(o.output), maxExcerpt+1)])
	case end.status == 126:
		o.reason = "exit status 126: a command could not be run"
	case end.status == 127:
		o.reason = "exit status 127: a command was not found"
	case end.status != 0 && r.Strict:
		o.reason = fmt.Sprintf("exit status %d", end.status)
	case end.status != 0 && o.output == "":
		o.reason = fmt.Sprintf("exit status %d with no output", end.status)
	case matches:
		return outcome{status: Pass}
	default:
		o.reason, o.mismatch = describeMismatch(o.output, expected, pattern), true
		if end.status != 0 {
			o.reason += fmt.Sprintf(" (exit status %d)", end.status)
		}
	}
	return o
}

func describeMismatch(output, expected, pattern string) string {
	switch {
	case !utf8.ValidString(output):
		return "output differs, and is not UTF-8"
	case pattern != "":
		return "output does not match the pattern"
	}
	if line := strings.Count(sharedLines(output, expected), "\n") + 1; line > 1 {
		return fmt.Sprintf("output differs from its line %d", line)
	}
	return "output differs"
}

// maxExcerpt is how much of an output a report holds.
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

// excerpt makes output fit for a report, which must be UTF-8.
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
