package json

import (
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A Joiner gathers lines until they close every bracket that they open.
type Joiner struct {
	lines []string
	depth int
}

// Add takes a line, and returns the text gathered so far if that is complete.
func (j *Joiner) Add(line string) (text string, complete bool, err error) {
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
		}
	}
	j.lines = append(j.lines, line)
	switch {
	case inString:
		return "", false, value.Errorf("invalid JSON: the line %.40q ends inside a string", line)
	case j.depth < 0:
		return "", false, value.Errorf("invalid JSON: the line %.40q closes a bracket that is not open", line)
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
