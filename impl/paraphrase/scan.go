package paraphrase

import (
	"errors"
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

type scanner struct {
	rest   string
	line   int
	number *regexp.Regexp
}

type token struct {
	text string
	line int
}

const space = " \t\r\n"

func newScanner(source string) *scanner {
	s := &scanner{source, 1, regexp.MustCompile(`^(?:([-+]?(?:0[xX][0-9a-fA-F]+|\d+))(L{0,2})|([-+]?(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?)([fd]?))$`)}
	if strings.HasPrefix(source, "#") {
		s.skipLine()
	}
	return s
}

func (s *scanner) take(n int) string {
	taken := s.rest[:n]
	s.rest, s.line = s.rest[n:], s.line+strings.Count(taken, "\n")
	return taken
}

func (s *scanner) takeUntil(set string) string {
	if n := strings.IndexAny(s.rest, set); n >= 0 {
		return s.take(n)
	}
	return s.take(len(s.rest))
}

func (s *scanner) skipLine() { s.takeUntil("\n") }

// next returns the next token outside comments, or io.EOF.
func (s *scanner) next() (token, error) {
	for comment := (token{}); ; {
		s.take(len(s.rest) - len(strings.TrimLeft(s.rest, space)))
		t, inComment := token{line: s.line}, comment.text != ""
		switch {
		case s.rest == "" && inComment:
			return comment, errors.New("the comment is never closed")
		case s.rest == "":
			return t, io.EOF
		case !inComment && (s.rest[0] == '"' || s.rest[0] == '\''):
			return s.quoted(t)
		}
		t.text = s.takeUntil(space)
		switch {
		case inComment && t.text == "*/":
			comment = token{}
		case inComment:
		case t.text == "/*":
			comment = t
		case t.text == "//":
			s.skipLine()
		default:
			return t, nil
		}
	}
}

func (s *scanner) quoted(t token) (token, error) {
	for i := 1; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		if s.rest[i] == s.rest[0] {
			t.text = s.take(i + 1)
			return t, nil
		} else if s.rest[i] == '\\' && s.rest[0] == '"' {
			i++
		}
	}
	t.text = s.takeUntil("\n")
	return t, errors.New("the string is never closed")
}

var errBeyond = errors.New("unknown word, or one beyond the array chapter, which is all that this interpreter covers")

// literal returns the value of a token, reading on if it opens a list.
func (s *scanner) literal(t token, depth int) (value, error) {
	switch text := t.text; {
	case text == "true" || text == "false":
		return text == "true", nil
	case text[0] == '\'':
		return text[1 : len(text)-1], nil
	case text[0] == '"':
		return strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\\`, `\`, `\"`, `"`, `\'`, `'`).Replace(text[1 : len(text)-1]), nil
	case text[0] == '`' && len(text) > 1:
		return symbol(text[1:]), nil
	case text == "(":
		return s.list(depth + 1)
	}
	match := s.number.FindStringSubmatch(t.text)
	if match == nil {
		return nil, errBeyond
	} else if match[1] != "" {
		return integer(match[1], match[2]), nil
	}
	exact, _ := strconv.ParseFloat(match[3], 64)
	// The real interpreter rounds even a double's literal to 32 bits.
	if rounded := float32(exact); match[4] == "f" || match[4] == "" && float64(rounded) == exact {
		return rounded, nil
	}
	return float64(float32(exact)), nil
}

func integer(digits, suffix string) value {
	base := 10 // even after a leading zero
	if strings.ContainsAny(digits, "xX") {
		base = 0
	}
	n, _ := new(big.Int).SetString(digits, base)
	switch {
	case suffix == "LL" || !n.IsInt64():
		return n
	case suffix == "L" || n.Int64() != int64(int32(n.Int64())):
		return n.Int64()
	}
	return int32(n.Int64())
}

func (s *scanner) list(depth int) (value, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	l := &list{}
	for {
		t, err := s.next()
		if err == io.EOF {
			return nil, errors.New("the list is never closed")
		} else if err != nil || t.text == ")" {
			return l, err
		}
		item, err := s.literal(t, depth)
		if err != nil {
			return nil, err
		}
		l.items = append(l.items, item)
	}
}
