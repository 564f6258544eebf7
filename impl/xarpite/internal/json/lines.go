package json

import (
	"strings"
)

// A Joiner gathers lines until they close every bracket that they open.
type Joiner struct {
	lines []string
	depth int
}

// Add takes a line, and returns the text gathered so far if that is complete.
func (j *Joiner) Add(line string) (text string, complete bool) {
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
	if j.depth > 0 && !inString {
		return "", false
	}
	return j.Rest(), true
}

// Rest returns whatever has been gathered, and starts afresh.
func (j *Joiner) Rest() string {
	text := strings.Join(j.lines, "\n")
	j.lines, j.depth = j.lines[:0], 0
	return text
}
