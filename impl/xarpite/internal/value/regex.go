package value

import (
	"errors"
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
	meter    Meter // or nil
	scratch  []int // the spans of the last search
}

// A Meter watches a run for a tool such as explore.
type Meter interface {
	// Unspecified reports that the program depends on what the language leaves open.
	Unspecified()
	// Charge counts work, and fails when the program has done too much.
	Charge(work int) error
}

// NewRegex compiles a pattern. The meter may be nil, which makes searches faster.
//
// Spec: regex.md#regexnew
func NewRegex(pattern string, flags Value, meter Meter) (Value, error) {
	r := &Regex{Pattern: pattern, Flags: flags, meter: meter}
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
	if malformed, ok := errors.AsType[*regex.SyntaxError](err); ok {
		if meter != nil && !malformed.Portable {
			meter.Unspecified()
		}
		return Null, Errorf("malformed regular expression: %v", err)
	}
	if meter != nil {
		compiled.Charge = meter.Charge
		if !compiled.Portable {
			meter.Unspecified()
		}
	}
	r.compiled = compiled
	return r.Value(), nil
}

func (r *Regex) flagText() string {
	text, _ := r.Flags.AsText()
	return text
}

// String returns the text that a script sees, in the form of a literal.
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

// First returns the first match, or an empty Match if there is none. The next
// search overwrites it.
func (r *Regex) First(subject string) (Match, error) {
	err := r.search(subject, 1)
	return r.scratch, err
}

// Matches are the matches of one search.
type Matches struct {
	spans []int
	size  int // of each Match in spans
}

// Len returns the number of matches.
func (m Matches) Len() int { return len(m.spans) / m.size }

// All yields the matches from left to right.
func (m Matches) All(yield func(Match) bool) {
	for rest := m.spans; len(rest) > 0 && yield(rest[:m.size]); {
		rest = rest[m.size:]
	}
}

// Find returns up to limit matches; a negative limit means all of them.
func (r *Regex) Find(subject string, limit int) (Matches, error) {
	err := r.search(subject, limit)
	return Matches{slices.Clone(r.scratch), 2 * r.compiled.Groups}, err
}

// search puts up to limit matches in r.scratch.
func (r *Regex) search(subject string, limit int) (err error) {
	r.scratch, err = r.compiled.Find(r.scratch[:0], subject, limit)
	switch {
	case err == regex.ErrTimeout || err == regex.ErrMemory:
		return Unspecifiedf("%s: %v", r, err)
	case err == nil && r.meter != nil && !r.compiled.IsPortableOn(subject, limit, r.scratch):
		r.meter.Unspecified()
	}
	return err
}
