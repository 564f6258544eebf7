package json

import (
	"strings"
	"unicode"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A Joiner gathers lines until they close every bracket that they open.
type Joiner struct {
	lines []string
	depth int
}

// Add takes a line, and returns the text gathered so far if that is complete.
// It skips a blank line.
func (j *Joiner) Add(line string) (text string, complete bool, err error) {
	if IsBlank(line) {
		return "", false, nil
	}
	inString := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case inString:
		case c == '[' || c == '{':
			j.depth++
		case c == ']' || c == '}':
			j.depth--
			if j.depth < 0 {
				return "", false, value.Errorf("invalid JSON: the line %.40q closes a bracket that is not open", line)
			}
		}
	}
	j.lines = append(j.lines, line)
	switch {
	case inString:
		return "", false, value.Errorf("invalid JSON: the line %.40q ends inside a string", line)
	case j.depth > 0:
		return "", false, nil
	}
	return j.Rest(), true, nil
}

// Rest returns whatever has been gathered, and starts afresh.
func (j *Joiner) Rest() string {
	text := strings.Join(j.lines, "\n")
	j.lines, j.depth = j.lines[:0], 0
	return text
}

// IsBlank reports whether a line has only white space. That is Kotlin's: unlike
// Go's, it has U+001C to U+001F and lacks U+0085.
func IsBlank(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool {
		isSpace := unicode.IsSpace(r) && r != '\u0085' || '\x1c' <= r && r <= '\x1f'
		return !isSpace
	})
}
