// Package regex has the language's regular expressions: JavaScript's, in
// Unicode mode, on text in WTF-8.
//
// The regexp2 library parses every pattern and can match every pattern. Most
// are matched by a quicker engine that works from the same tree.
package regex

import (
	"errors"
	"fmt"
	"time"

	"github.com/dlclark/regexp2/v2"
	"github.com/dlclark/regexp2/v2/syntax"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

const (
	// timeout ends a search that has started to backtrack exponentially.
	timeout = 10 * time.Second
	// maxBacktrack is in words, of which a repeated group takes a few each time.
	maxBacktrack = 1 << 26
)

// Flags change the meaning of a whole pattern.
type Flags = syntax.RegexOptions

const (
	IgnoreCase = syntax.IgnoreCase
	Multiline  = syntax.Multiline
)

// A Regexp is a compiled pattern. It is not safe for concurrent use.
type Regexp struct {
	// Groups counts the capturing groups, and the whole match as group 0.
	Groups int

	source  string // in the library's dialect
	options syntax.RegexOptions
	quick   *quick          // nil if the pattern is beyond it
	full    *regexp2.Regexp // made when first needed
	runes   []rune          // the subject, as full wants it
}

// Compile returns an error that says what is wrong with a malformed pattern.
func Compile(pattern string, flags Flags) (*Regexp, error) {
	source, err := standardize(pattern)
	if err != nil {
		return nil, err
	}
	options := flags | syntax.ECMAScript | syntax.Unicode
	tree, err := syntax.Parse(source, syntax.ParseOptions{RegexOptions: options})
	if malformed, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, fmt.Errorf(string(malformed.Code), malformed.Args...)
	} else if err != nil {
		return nil, err
	}
	return &Regexp{Groups: tree.Captop, source: source, options: options, quick: newQuick(tree, len(source))}, nil
}

// Find appends up to limit matches to spans; a negative limit means all of
// them. A match is the start and the end of each group, as byte offsets in the
// subject. Both are -1 for a group that took no part.
func (r *Regexp) Find(spans []int, subject string, limit int) ([]int, error) {
	if r.quick != nil {
		if found, ok := r.quick.find(spans, subject, limit); ok {
			return found, nil
		}
	}
	return r.findFully(spans, subject, limit)
}

func (r *Regexp) findFully(spans []int, subject string, limit int) ([]int, error) {
	if r.full == nil {
		full, err := regexp2.Compile(r.source, regexp2.RegexOptions(r.options), regexp2.OptionMaxBacktrackingStackSize(maxBacktrack))
		if err != nil {
			return nil, err
		}
		full.MatchTimeout = timeout
		r.full = full
	}
	r.runes = wtf8.AppendRunes(r.runes[:0], subject)
	offsets := runeOffsets{text: subject}
	err := r.full.FindRunesMatches(r.runes, 0, func(match regexp2.MatchView) bool {
		for group := range r.Groups {
			if index, length, ok := match.GroupRange(group); ok {
				spans = append(spans, offsets.of(index), offsets.of(index+length))
			} else {
				spans = append(spans, -1, -1)
			}
		}
		limit--
		return limit != 0
	})
	if errors.Is(err, regexp2.ErrMatchTimeout) {
		return nil, fmt.Errorf("it took more than %v to match", timeout) // the library's message quotes the whole subject
	}
	return spans, err
}

// runeOffsets converts rune indices to byte offsets by walking from the last answer.
type runeOffsets struct {
	text          string
	index, offset int
}

func (o *runeOffsets) of(index int) int {
	for ; o.index < index; o.index++ {
		o.offset = after(o.text, o.offset)
	}
	for ; o.index > index; o.index-- {
		o.offset = before(o.text, o.offset)
	}
	return o.offset
}

// after returns where the character at an offset ends. The end of the text counts as one byte.
func after(text string, at int) int {
	at++
	for at < len(text) && isContinuation(text[at]) {
		at++
	}
	return at
}

// before returns where the character that ends at an offset starts.
func before(text string, at int) int {
	at--
	for isContinuation(text[at]) {
		at--
	}
	return at
}

func isContinuation(b byte) bool { return b&0xC0 == 0x80 }
