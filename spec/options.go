package spec

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// options say how the examples of one fence are run. They come from a comment
// such as <!-- xa-conform: skip "why" timeout=60s -->.
type options struct {
	skip     string
	timeout  time.Duration
	match    string
	status   *int
	oneShell bool
}

// toolName is a regular expression for the name with which our options start.
const toolName = `(?i:xa[-_]?conform)`

func (o *options) parseComment(comment string) error {
	_, rest, hasColon := strings.Cut(comment, ":")
	rest, closed := strings.CutSuffix(strings.TrimSpace(rest), "-->")
	rest = strings.TrimSpace(rest)
	if !hasColon || !closed || rest == "" {
		return errors.New("options are written <!-- xa-conform: OPTION... -->, on lines of their own")
	}
	return o.parseList(rest)
}

// parseList takes in options that are separated by spaces or commas.
func (o *options) parseList(rest string) error {
	const separators = " \t,"
	for rest != "" {
		end := strings.IndexAny(rest+" ", separators)
		word := rest[:end]
		rest = strings.TrimLeft(rest[end:], separators)
		if word != "skip" {
			if err := o.set(word); err != nil {
				return err
			}
			continue
		}
		quoted, _ := strconv.QuotedPrefix(rest)
		o.skip, _ = strconv.Unquote(quoted)
		if isBlank(o.skip) {
			return errors.New(`skip needs a reason, as in skip "needs a network"`)
		}
		rest = strings.TrimLeft(rest[len(quoted):], separators)
	}
	return nil
}

// set takes in one option other than skip, such as timeout=60s.
func (o *options) set(option string) error {
	switch name, value, _ := strings.Cut(option, "="); {
	case name == "timeout":
		o.timeout, _ = time.ParseDuration(value)
		if o.timeout <= 0 {
			return fmt.Errorf("%q needs a length of time, as in timeout=60s", option)
		}
	case option == "match=glob" || option == "match=regex":
		o.match = value
	case name == "status":
		status, err := strconv.ParseUint(value, 10, 8)
		if err != nil {
			return fmt.Errorf("%q needs an exit status from 0 to 255, as in status=1", option)
		}
		o.status = new(int(status))
	case option == "one-shell":
		o.oneShell = true
	default:
		return fmt.Errorf(`unknown option %q; there are skip "why", timeout=60s, match=glob, match=regex, status=N and one-shell`, option)
	}
	return nil
}

// apply gives the options to an example.
func (o options) apply(e *Example) error {
	e.Skip, e.Timeout, e.Status, e.OneShell = o.skip, o.timeout, o.status, o.oneShell
	body := strings.TrimSuffix(Normalize(e.Expected), "\n")
	switch {
	case o.match == "" || body == "":
		return nil
	case o.match == "glob":
		body = globPattern(body)
	}
	// Compiled on its own first, so that `a)|(b` cannot break out of the anchors.
	_, err := regexp.Compile(body)
	e.Pattern, e.Match = wholeOutput(body), o.match
	if err == nil {
		_, err = regexp.Compile(e.Pattern)
	}
	if err != nil {
		return fmt.Errorf("the expected output is not a regular expression: %w", err)
	}
	return nil
}

// LinePattern compiles one line of an expected output that is a pattern, so that
// a diff can tell which lines match. The argument match is the example's Match.
func LinePattern(match, line string) (*regexp.Regexp, error) {
	if match == "glob" {
		line = globPattern(line)
	}
	return regexp.Compile(`\A(?:` + line + `)\z`)
}

// wholeOutput makes a pattern match only a whole output. Inside the pattern, ^ and
// $ match at the ends of each line.
func wholeOutput(pattern string) string { return `\A(?m:` + pattern + `)\n\z` }

// globPattern turns a glob into a regular expression. * and ? match within a line,
// and \ makes the next character literal.
func globPattern(glob string) string {
	var pattern strings.Builder
	escaped := false
	for _, r := range glob {
		switch {
		case escaped || !strings.ContainsRune(`\*?`, r):
			pattern.WriteString(regexp.QuoteMeta(string(r)))
		case r == '*':
			pattern.WriteString(".*")
		case r == '?':
			pattern.WriteString(".")
		}
		escaped = r == '\\' && !escaped
	}
	if escaped {
		pattern.WriteString(`\\`)
	}
	return pattern.String()
}
