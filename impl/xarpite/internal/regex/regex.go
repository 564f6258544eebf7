// Package regex matches the language's regular expressions on text in WTF-8.
//
// Each official engine hands a pattern to its host, so there are three
// dialects. This package answers as Kotlin/Native and java.util.regex do
// wherever those two agree. A pattern with syntax from JavaScript that they
// refuse, such as [^], is matched by JavaScript's rules, as on the Node engine.
//
// A pattern is parsed into a tree (parse*.go), from which two backtracking
// engines are built. The general engine (program.go, general.go) matches any
// pattern. The quick engine (quick.go) is a shortcut for short searches without
// look-around or back-references. Both ask a scanner where a match could start.
// portable.go tells when the official engines would not agree on an answer.
//
// The engines are written here because no Go library has this dialect. The
// standard one lacks look-around and back-references, and regexp2 matches a
// look-behind from right to left, which captures other text.
package regex

// Flags change the meaning of a pattern, or of a part of one.
type Flags uint8

const (
	IgnoreCase Flags = 1 << iota
	Multiline

	// The rest can be set only inside a pattern.
	dotAll    // (?s): a dot matches a line break too
	unixLines // (?d): only LF is a line break
	comments  // (?x): white space and # comments are skipped
)

// A Regexp is a compiled pattern. It is not safe for concurrent use.
type Regexp struct {
	// Groups counts the capturing groups, and the whole match as group 0.
	Groups int
	// Portable is whether the specification promises the pattern's meaning.
	Portable bool
	// Charge, if set, is told of the work of a long search, which ends with any
	// error that Charge returns. A unit of work is about one character read.
	Charge func(work int) error

	source string
	flags  Flags
	tree   *tree

	quick    *quick     // nil if that engine does not support the pattern
	general  *general   // made when first needed
	dialects []*general // made when first needed, by IsPortableOn
}

// A SyntaxError says what is wrong with a malformed pattern.
type SyntaxError struct {
	Reason string
	// Portable is whether every official engine refuses the pattern too.
	Portable bool
}

func (e *SyntaxError) Error() string { return e.Reason }

// Compile parses a pattern. Any error is a *SyntaxError.
func Compile(pattern string, flags Flags) (*Regexp, error) {
	t, err := parse(pattern, flags, reference)
	if err == nil && t.needsJavaScript {
		t, err = parse(pattern, flags, javaScript)
	}
	if err != nil {
		return nil, err
	}
	return &Regexp{
		Groups: t.groups, Portable: t.portable,
		source: pattern, flags: flags, tree: t,
		quick: newQuick(t, len(pattern)),
	}, nil
}

// Find appends up to limit matches to spans; a negative limit means all of
// them. A match is the start and the end of each group, as byte offsets in the
// text. Both are -1 for a group that took no part. The error is ErrTimeout, ErrMemory or
// one from Charge.
func (r *Regexp) Find(spans []int, text string, limit int) ([]int, error) {
	if r.quick != nil {
		if found, ok := r.quick.find(spans, text, limit); ok {
			return found, nil
		}
	}
	if r.general == nil {
		r.general = newGeneral(r.tree)
	}
	return r.general.find(spans, text, limit, r.Charge)
}

// unset is the start and the end of a group that took no part.
const unset = -1

// afterMatch returns where the search for the next match starts.
func afterMatch(text string, start, end int) int {
	if start == end {
		return after(text, end)
	}
	return end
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

// isContinuation reports whether a byte of UTF-8 is not the first of its character.
func isContinuation(b byte) bool { return b&0xC0 == 0x80 }
