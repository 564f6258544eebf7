package value

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/regex"
)

// A Regex is a compiled regular expression.
type Regex struct {
	Pattern string
	Flags   Value // a string, or NULL
	Global  bool

	compiled *regex.Regexp
	scratch  []int // the spans of the last search
}

// NewRegex compiles a pattern.
//
// Spec: regex.md#regexnew
func NewRegex(pattern string, flags Value) (Value, error) {
	r := &Regex{Pattern: pattern, Flags: flags}
	var options regex.Flags
	for i, flag := range r.flagText() {
		switch {
		case strings.ContainsRune(r.flagText()[:i], flag):
			return Null, Throwf("Duplicate flag: %c", flag)
		case flag == 'g':
			r.Global = true
		case flag == 'i':
			options |= regex.IgnoreCase
		case flag == 'm':
			options |= regex.Multiline
		default:
			return Null, Throwf("Invalid flag: %c", flag)
		}
	}
	compiled, err := regex.Compile(pattern, options)
	if err != nil {
		return Null, Errorf("malformed regular expression: %v", err)
	}
	r.compiled = compiled
	return r.Value(), nil
}

func (r *Regex) flagText() string {
	text, _ := r.Flags.AsText()
	return text
}

func (r *Regex) String() string {
	return "/" + strings.NewReplacer("/", `\/`, `\`, `\\`, "\n", `\n`, "\r", `\r`).Replace(r.Pattern) + "/" + r.flagText()
}

// A Match is the start and the end of each group, as byte offsets in the
// subject. Both are -1 for a group that took no part.
type Match []int

// Groups returns the array that programs see.
func (m Match) Groups(subject string) Value {
	groups := MakeArray(len(m) / 2)
	for ; len(m) > 0; m = m[2:] {
		group := Null
		if m[0] >= 0 {
			group = Text(subject[m[0]:m[1]])
		}
		groups.buffer = append(groups.buffer, group)
	}
	return groups.Value()
}

// First returns the first match, which is good until the next call, or an empty one.
func (r *Regex) First(subject string) (_ Match, err error) {
	r.scratch, err = r.compiled.Find(r.scratch[:0], subject, 1)
	return r.scratch, r.failure(err)
}

// Matches are the matches of one search.
type Matches struct {
	spans []int
	size  int // of each Match in spans
}

func (m Matches) Len() int { return len(m.spans) / m.size }

func (m Matches) All(yield func(Match) bool) {
	for rest := m.spans; len(rest) > 0 && yield(rest[:m.size]); {
		rest = rest[m.size:]
	}
}

// Find returns up to limit matches; a negative limit means all of them.
func (r *Regex) Find(subject string, limit int) (_ Matches, err error) {
	r.scratch, err = r.compiled.Find(r.scratch[:0], subject, limit)
	return Matches{slices.Clone(r.scratch), 2 * r.compiled.Groups}, r.failure(err)
}

func (r *Regex) failure(err error) error {
	if err == nil {
		return nil
	}
	return Errorf("%s: %v", r, err)
}
