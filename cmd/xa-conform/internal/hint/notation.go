package hint

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A notation is how another tool, such as cram, mdx, scrut or trycmd, writes
// something in expected output that is not literal text.
type notation struct {
	pattern *regexp.Regexp // for one line
	meaning string
	option  string // ours for the same thing; $1 is the pattern's first group
	usage   string // what else to change
}

var statusNotations = []notation{
	{regexp.MustCompile(`^\[([1-9]\d{0,2})\]$`), "an exit status", "status=$1", "delete that line"},
	{regexp.MustCompile(`^\? (\d{1,3})$`), "an exit status", "status=$1", "delete that line"},
	{regexp.MustCompile(`^\? fail(?:ed)?$`), "an exit status", "status=N", "delete that line"},
}

var patternNotations = []notation{
	{regexp.MustCompile(`\(glob[?*+]?\)$`), "a glob", "match=glob", "delete that word"},
	{regexp.MustCompile(`\((?:re|regex)[?*+]?\)$`), "a regular expression", "match=regex", "delete that word"},
	{regexp.MustCompile(`^\s*(?:\.\.\.|…|\[\.\.\.\])$`), "any lines", "match=regex", "write (?s:.*) in its place; match=glob has * for one line"},
	{regexp.MustCompile(`\[\.\.\]|\.\.\.|…`), "any text", "match=glob", "write * in its place"},
}

// statusHint is for an exit status that is written for another tool.
func (f Failure) statusHint() string {
	expected := strings.Split(strings.TrimSpace(f.Example.Expected), "\n")
	// Where the only line is [1] and something else was printed, it is an array.
	if f.Example.Status != nil || len(expected) == 1 && strings.TrimSpace(f.Actual) != "" {
		return ""
	}
	return f.findNotation(statusNotations, []string{expected[0], expected[len(expected)-1]})
}

// patternHint is for a wildcard or a pattern that is written for another tool.
func (f Failure) patternHint() string {
	if f.Example.Pattern != "" {
		return ""
	}
	return f.findNotation(patternNotations, strings.Split(f.Example.Expected, "\n"))
}

// commentHint is for a "#" line of a console fence that was read as output although
// it is a comment, or the other way round.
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
		return `if a "#" line is a comment, put it above a command and after a blank line, or write it after "$ "`
	case expectedComments < actualComments:
		return `"#" lines above the next command may have been read as a comment; if they are output, end the fence after them`
	}
	return ""
}

// splitComments returns the lines that are neither blank nor start with "#", and
// the number of those that do start with it.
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

// findNotation explains the first of notations that is in one of the expected
// lines. It passes over one that the actual output has too, since that is literal.
func (f Failure) findNotation(notations []notation, expected []string) string {
	actual := strings.Split(f.Actual, "\n")
	for _, n := range notations {
		i := slices.IndexFunc(expected, n.pattern.MatchString)
		if i < 0 || slices.ContainsFunc(actual, n.pattern.MatchString) {
			continue
		}
		found := n.pattern.FindString(expected[i])
		option := n.pattern.ReplaceAllString(found, n.option)
		return fmt.Sprintf("if %q stands for %s, put <!-- xa-conform: %s --> above the fence and %s", strings.TrimSpace(found), n.meaning, option, n.usage)
	}
	return ""
}
