package regex

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// maxNesting bounds the groups within groups, which are followed by recursion.
const maxNesting = 1000

// standardize rewrites a pattern for the library's JavaScript mode, and refuses
// what that mode would take from .NET.
//
// Scripts written for the other official engines use a few things that
// JavaScript refuses. These are accepted, since each has one meaning wherever
// it is accepted and changes nothing around it: \A and \z, the flags i, m and s
// in (?i) or (?i:…), a backslash before any character but a letter or a digit,
// a lone ] or }, and a hyphen beside a class such as \w.
func standardize(pattern string) (string, error) {
	s := standardizer{rest: pattern}
	for s.rest != "" {
		if err := s.token(); err != nil {
			return "", err
		}
	}
	return s.out.String(), nil
}

type standardizer struct {
	rest string
	out  strings.Builder

	depth      int  // of groups
	inClass    bool // between [ and ]
	innerClass bool // whether a class has held a [
	dotAll     bool // whether a group has named the flag s
}

// keep copies n bytes.
func (s *standardizer) keep(n int) {
	s.out.WriteString(s.rest[:n])
	s.rest = s.rest[n:]
}

// quote writes the next character so that it stands for itself.
func (s *standardizer) quote() {
	r, size := wtf8.Decode(s.rest)
	fmt.Fprintf(&s.out, `\u{%X}`, r)
	s.rest = s.rest[size:]
}

// allBut replaces n bytes with a negated class. The library would spell out the
// same set, and take 50 ms to ignore the case of its million characters.
func (s *standardizer) allBut(n int, excluded string) {
	s.out.WriteString("[^" + excluded + "]")
	s.rest = s.rest[n:]
}

func (s *standardizer) token() error {
	r, size := wtf8.Decode(s.rest)
	switch {
	case r == '\\':
		return s.escape()
	case utf16.IsSurrogate(r):
		s.quote()
	case s.inClass && r == '[':
		s.innerClass = true
		s.quote()
	case s.inClass && r == '-' && startsShorthand(s.rest[1:]):
		s.quote()
	case s.inClass || r == '[':
		s.inClass = r != ']'
		s.keep(size)
	case r == ']' && s.innerClass:
		return errors.New("a class within a class, such as [[:alpha:]], is not supported")
	case r == '{' && !startsCount(s.rest[1:]):
		return errors.New(`{ must start a count such as {2} or {0,2}; write \{ for the character`)
	case r == '.' && !s.dotAll:
		s.allBut(size, `\n\r\u2028\u2029`)
	case r == '(':
		return s.group()
	case r == ')':
		s.depth--
		s.keep(size)
	default:
		s.keep(size)
	}
	return nil
}

func (s *standardizer) escape() error {
	if len(s.rest) == 1 {
		return errors.New(`it ends in a lone \`)
	}
	switch c := s.rest[1]; {
	case c == 'G' || c == 'Z':
		return fmt.Errorf(`unrecognized escape sequence \%c`, c)
	case !isAlphanumeric(c):
		s.rest = s.rest[1:]
		s.quote()
	case !s.inClass && (c == 'D' || c == 'S' || c == 'W'):
		s.allBut(2, strings.ToLower(s.rest[:2]))
	case startsShorthand(s.rest) || strings.HasPrefix(s.rest, `\u{`):
		s.keep(2)
		if c == 'p' || c == 'P' || c == 'u' {
			s.keep(strings.IndexByte(s.rest, '}') + 1)
		}
		if c != 'u' && strings.HasPrefix(s.rest, "-") {
			s.quote()
		}
	default:
		s.keep(2)
	}
	return nil
}

func (s *standardizer) group() error {
	s.depth++
	if s.depth > maxNesting {
		return fmt.Errorf("its groups are nested more than %d deep", maxNesting)
	}
	if kind, special := strings.CutPrefix(s.rest, "(?"); special {
		afterFlags := strings.TrimLeft(kind, "ims-")
		if !startsWithAny(kind, "=!<") && !startsWithAny(afterFlags, ":)") {
			return fmt.Errorf("a group that starts with %.3s is not supported", s.rest)
		}
		s.dotAll = s.dotAll || strings.Contains(strings.TrimSuffix(kind, afterFlags), "s")
	}
	s.keep(1)
	return nil
}

// startsShorthand reports whether text starts with an escape that is a class.
func startsShorthand(text string) bool {
	letter, escaped := strings.CutPrefix(text, `\`)
	return escaped && startsWithAny(letter, "dDsSwWpP")
}

// startsCount reports whether text starts with n}, n,} or n,m}.
func startsCount(text string) bool {
	const digits = "0123456789"
	rest := strings.TrimPrefix(strings.TrimLeft(text, digits), ",")
	return startsWithAny(text, digits) && startsWithAny(strings.TrimLeft(rest, digits), "}")
}

func startsWithAny(text, characters string) bool {
	return text != "" && strings.Contains(characters, text[:1])
}

func isAlphanumeric(c byte) bool {
	return strings.IndexByte("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", c) >= 0
}
