package value

import (
	"iter"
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
	scratch  []int // the spans of one match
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
	groups := make([]Value, len(m)/2)
	for i := range groups {
		if start, end := m[2*i], m[2*i+1]; start >= 0 {
			groups[i] = Text(subject[start:end])
		}
	}
	return NewArray(groups...)
}

// First returns the first match, which is good until the next call, or an empty one.
func (r *Regex) First(subject string) (_ Match, err error) {
	r.scratch, err = r.compiled.Find(r.scratch[:0], subject, 1)
	return r.scratch, r.failure(err)
}

// Find returns up to limit matches; a negative limit means all of them.
func (r *Regex) Find(subject string, limit int) (iter.Seq[Match], error) {
	spans, err := r.compiled.Find(nil, subject, limit)
	return slices.Chunk(Match(spans), 2*r.compiled.Groups), r.failure(err)
}

func (r *Regex) failure(err error) error {
	if err == nil {
		return nil
	}
	return Errorf("%s: %v", r, err)
}
