package spec

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// options are those of a comment such as <!-- xa-conform: skip "why" timeout=60s -->.
type options struct {
	skip     string
	timeout  time.Duration
	match    string
	status   *int
	oneShell bool
}

func (o *options) parse(comment string) error {
	_, rest, hasColon := strings.Cut(comment, ":")
	rest, closed := strings.CutSuffix(strings.TrimSpace(rest), "-->")
	rest = strings.TrimSpace(rest)
	if !hasColon || !closed || rest == "" {
		return errors.New("options are written <!-- xa-conform: OPTION... -->, on lines of their own")
	}
	for rest != "" {
		end := strings.IndexAny(rest+" ", " \t,")
		word := rest[:end]
		rest = strings.TrimLeft(rest[end:], " \t,")
		switch name, setting, _ := strings.Cut(word, "="); {
		case word == "skip":
			quoted, _ := strconv.QuotedPrefix(rest)
			o.skip, _ = strconv.Unquote(quoted)
			if strings.TrimSpace(o.skip) == "" {
				return errors.New(`skip needs a reason, as in skip "needs a network"`)
			}
			rest = strings.TrimLeft(rest[len(quoted):], " \t,")
		case name == "timeout":
			o.timeout, _ = time.ParseDuration(setting)
			if o.timeout <= 0 {
				return fmt.Errorf("%q needs a length of time, as in timeout=60s", word)
			}
		case word == "match=glob" || word == "match=regex":
			o.match = setting
		case name == "status":
			status, err := strconv.ParseUint(setting, 10, 8)
			if err != nil {
				return fmt.Errorf("%q needs an exit status from 0 to 255, as in status=1", word)
			}
			o.status = new(int(status))
		case word == "one-shell":
			o.oneShell = true
		default:
			return fmt.Errorf(`unknown option %q; there are skip "why", timeout=60s, match=glob, match=regex, status=N and one-shell`, word)
		}
	}
	return nil
}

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

// LinePattern compiles one line of an example's expected output on its own, for
// a diff. match is the example's Match.
func LinePattern(match, line string) (*regexp.Regexp, error) {
	if match == "glob" {
		line = globPattern(line)
	}
	return regexp.Compile(`\A(?:` + line + `)\z`)
}

// wholeOutput anchors a pattern, in which ^ and $ are the ends of a line.
func wholeOutput(pattern string) string { return `\A(?m:` + pattern + `)\n\z` }

// globPattern translates * and ?, which stay within a line, and \ before any character.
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
