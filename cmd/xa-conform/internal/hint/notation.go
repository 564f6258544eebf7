package hint

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A notation is special syntax in expected output, such as a wildcard, that belongs to
// another tool such as cram, mdx, scrut or trycmd.
type notation struct {
	pattern *regexp.Regexp // matches the notation in one line
	meaning string
	option  string // the equivalent xa-conform option; $1 is the first group of pattern
	edit    string // what the author must change in the expected output
}

var statusNotations = []notation{
	{regexp.MustCompile(`^\[([1-9]\d{0,2})\]$`), "an exit status", "status=$1", "delete that line"},
	{regexp.MustCompile(`^\? (\d{1,3})$`), "an exit status", "status=$1", "delete that line"},
	{regexp.MustCompile(`^\? fail(?:ed)?$`), "an exit status", "status=N", "delete that line"},
}

var patternNotations = []notation{
	{regexp.MustCompile(`\(glob[?*+]?\)$`), "a glob", "match=glob", "delete that word"},
	{regexp.MustCompile(`\((?:re|regex)[?*+]?\)$`), "a regular expression", "match=regex", "delete that word"},
	{regexp.MustCompile(`^\s*(?:\.\.\.|…|\[\.\.\.\])$`), "any lines", "match=regex", "replace it with (?s:.*); for a single line, match=glob and * also work"},
	{regexp.MustCompile(`\[\.\.\]|\.\.\.|…`), "any text", "match=glob", "replace it with *"},
}

// statusHint looks for an exit status in the notation of another tool. Those tools
// put it in the first or the last line.
func (f Failure) statusHint() string {
	expected := strings.Split(strings.TrimSpace(f.Example.Expected), "\n")
	// If the command printed something, a single expected line such as [1] is
	// probably an array and not an exit status.
	isProbablyOutput := len(expected) == 1 && strings.TrimSpace(f.Actual) != ""
	if f.Example.Status != nil || isProbablyOutput {
		return ""
	}
	return f.findNotation(statusNotations, []string{expected[0], expected[len(expected)-1]})
}

// patternHint looks for a wildcard or a pattern in the notation of another tool.
func (f Failure) patternHint() string {
	if f.Example.Pattern != "" {
		return ""
	}
	return f.findNotation(patternNotations, strings.Split(f.Example.Expected, "\n"))
}

// commentHint looks for a misread "#" line in a console fence: a comment that was read
// as output, or output that was read as a comment.
func (f Failure) commentHint() string {
	if !f.IsConsole {
		return ""
	}
	expected, expectedComments := splitComments(f.Example.Expected)
	actual, actualComments := splitComments(f.Actual)
	switch {
	case !slices.Equal(expected, actual):
		return ""
	case expectedComments > actualComments:
		return `if a "#" line is a comment, write it as "$ # text"`
	case expectedComments < actualComments:
		return `"#" lines above the next command may have been read as a comment; if they are output, end the fence after them`
	}
	return ""
}

// splitComments counts the lines that start with "#", and returns the other lines.
// It drops blank lines.
func splitComments(output string) (others []string, comments int) {
	for line := range strings.Lines(output) {
		if strings.HasPrefix(line, "#") {
			comments++
		} else if text := strings.TrimSpace(line); text != "" {
			others = append(others, text)
		}
	}
	return others, comments
}

// findNotation returns a hint for the first of notations that occurs in expected. It
// ignores a notation that also occurs in the actual output, because that is literal text.
func (f Failure) findNotation(notations []notation, expected []string) string {
	actual := strings.Split(f.Actual, "\n")
	for _, n := range notations {
		i := slices.IndexFunc(expected, n.pattern.MatchString)
		if i < 0 || slices.ContainsFunc(actual, n.pattern.MatchString) {
			continue
		}
		found := n.pattern.FindString(expected[i])
		option := n.pattern.ReplaceAllString(found, n.option)
		return fmt.Sprintf("if %q stands for %s, put <!-- xa-conform: %s --> above the fence and %s", strings.TrimSpace(found), n.meaning, option, n.edit)
	}
	return ""
}
