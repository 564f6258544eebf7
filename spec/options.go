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
	skip    string
	timeout time.Duration
	match   string
}

func (o *options) parse(comment string) error {
	_, rest, hasColon := strings.Cut(comment, ":")
	rest, closed := strings.CutSuffix(strings.TrimSpace(rest), "-->")
	if rest = strings.TrimSpace(rest); !hasColon || !closed || rest == "" {
		return errors.New("options are written <!-- xa-conform: OPTION... -->, on lines of their own")
	}
	for rest != "" {
		end := strings.IndexAny(rest+" ", " \t,")
		word := rest[:end]
		rest = strings.TrimLeft(rest[end:], " \t,")
		switch name, setting, _ := strings.Cut(word, "="); {
		case word == "skip":
			quoted, _ := strconv.QuotedPrefix(rest)
			if o.skip, _ = strconv.Unquote(quoted); strings.TrimSpace(o.skip) == "" {
				return errors.New(`skip needs a reason, as in skip "needs a network"`)
			}
			rest = strings.TrimLeft(rest[len(quoted):], " \t,")
		case name == "timeout":
			if o.timeout, _ = time.ParseDuration(setting); o.timeout <= 0 {
				return fmt.Errorf("%q needs a length of time, as in timeout=60s", word)
			}
		case word == "match=glob" || word == "match=regex":
			o.match = setting
		default:
			return fmt.Errorf(`unknown option %q; there are skip "why", timeout=60s, match=glob and match=regex`, word)
		}
	}
	return nil
}

func (o options) apply(e *Example) error {
	e.Skip, e.Timeout = o.skip, o.timeout
	body := strings.TrimSuffix(Normalize(e.Expected), "\n")
	switch {
	case o.match == "" || body == "":
		return nil
	case o.match == "glob":
		body = globPattern(body)
	}
	// Compiled on its own first, so that `a)|(b` cannot break out of the anchors.
	_, err := regexp.Compile(body)
	if e.Pattern = wholeOutput(body); err == nil {
		_, err = regexp.Compile(e.Pattern)
	}
	if err != nil {
		return fmt.Errorf("the expected output is not a regular expression: %w", err)
	}
	return nil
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
