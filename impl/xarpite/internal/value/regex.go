package value

import (
	"errors"
	"strings"
	"time"

	"github.com/dlclark/regexp2/v2"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

const (
	// matchTimeout ends a search that has started to backtrack exponentially.
	matchTimeout    = 10 * time.Second
	maxGroupNesting = 1000
)

// A Regex is a compiled regular expression.
type Regex struct {
	Pattern string
	Flags   Value // a string, or NULL
	Global  bool

	compiled *regexp2.Regexp
	runes    []rune // scratch space for the subject
}

// NewRegex compiles a pattern as JavaScript does in Unicode mode. The engines
// disagree on syntax, so what JavaScript refuses, such as \- or (?i), gets a
// second reading in the Perl style.
func NewRegex(pattern string, flags Value) (Value, error) {
	r := &Regex{Pattern: pattern, Flags: flags}
	var options regexp2.RegexOptions
	for i, flag := range r.flagText() {
		switch {
		case strings.ContainsRune(r.flagText()[:i], flag):
			return Null, Throwf("Duplicate flag: %c", flag)
		case flag == 'g':
			r.Global = true
		case flag == 'i':
			options |= regexp2.IgnoreCase
		case flag == 'm':
			options |= regexp2.Multiline
		default:
			return Null, Throwf("Invalid flag: %c", flag)
		}
	}
	if nesting(pattern) > maxGroupNesting {
		return Null, Errorf("a regular expression is nested more than %d deep", maxGroupNesting)
	}
	var err error
	if r.compiled, err = regexp2.Compile(pattern, options|regexp2.ECMAScript|regexp2.Unicode); err != nil {
		r.compiled, err = regexp2.Compile(pattern, options|regexp2.RE2, regexp2.OptionMaintainCaptureOrder())
	}
	if err != nil {
		return Null, Errorf("%v", err)
	}
	r.compiled.MatchTimeout = matchTimeout
	return r.Value(), nil
}

// nesting returns how deep a pattern's groups go, which regexp2 follows by recursion.
func nesting(pattern string) (deepest int) {
	depth, inClass := 0, false
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case inClass || c == '[':
			inClass = c != ']'
		case c == '(':
			depth++
			deepest = max(deepest, depth)
		case c == ')':
			depth--
		}
	}
	return deepest
}

func (r *Regex) flagText() string {
	text, _ := r.Flags.AsText()
	return text
}

func (r *Regex) String() string {
	return "/" + strings.NewReplacer("/", `\/`, `\`, `\\`).Replace(r.Pattern) + "/" + r.flagText()
}

// A Match is one match, at byte offsets in the subject.
type Match struct {
	Start, End int
	Groups     Value // the array that programs see
}

// Find returns up to limit matches; a negative limit means all of them.
func (r *Regex) Find(subject string, limit int) ([]Match, error) {
	r.runes = wtf8.AppendRunes(r.runes[:0], subject)
	offsets := runeOffsets{text: subject, ascii: len(r.runes) == len(subject)}
	var matches []Match
	err := r.compiled.FindRunesMatches(r.runes, 0, func(view regexp2.MatchView) bool {
		var match Match
		groups := make([]Value, view.GroupCount())
		for i := range groups {
			if index, length, ok := view.GroupRange(i); ok {
				start := offsets.of(index)
				end := offsets.of(index + length)
				groups[i] = Text(subject[start:end])
				if i == 0 {
					match.Start, match.End = start, end
				}
			}
		}
		match.Groups = NewArray(groups...)
		matches = append(matches, match)
		return len(matches) != limit
	})
	if errors.Is(err, regexp2.ErrMatchTimeout) {
		return nil, Errorf("%s took more than %v to match", r, matchTimeout)
	} else if err != nil {
		return nil, Errorf("%s: %v", r, err)
	}
	return matches, nil
}

// runeOffsets converts rune indices to byte offsets by walking from the last answer.
type runeOffsets struct {
	text          string
	ascii         bool
	index, offset int
}

func (o *runeOffsets) of(index int) int {
	if o.ascii {
		return index
	}
	for ; o.index < index; o.index++ {
		_, size := wtf8.Decode(o.text[o.offset:])
		o.offset += size
	}
	for ; o.index > index; o.index-- {
		for o.offset--; o.text[o.offset]&0xC0 == 0x80; o.offset-- {
		}
	}
	return o.offset
}
