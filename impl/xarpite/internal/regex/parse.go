package regex

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// maxNesting bounds the groups and classes within one another, since the
// parser and the engines follow them by recursion.
const maxNesting = 1000

// parse reads a pattern as a dialect does. Any error is a *SyntaxError.
func parse(pattern string, flags Flags, d dialect) (*tree, error) {
	t, err := (&parser{flags: flags, dialect: d}).parse(pattern)
	if err == nil {
		return t, nil
	}
	// Classes such as [^] and [[] are unclosed, unless read as in JavaScript.
	t, flatErr := (&parser{flags: flags, dialect: d, flatClasses: true}).parse(pattern)
	if flatErr != nil {
		err.Portable = err.Portable && flatErr.Portable
		return nil, err
	}
	t.portable, t.needsJavaScript = false, true
	return t, nil
}

// A parser reads a pattern by recursive descent. It reports an error by a
// panic, which its parse method recovers.
type parser struct {
	dialect     dialect
	flatClasses bool // a class has no inner classes and no &&, and ends at its first ]

	rest       string // what is still to be read
	flags      Flags  // in force at this point
	depth      int
	groups     int              // opened so far, including group 0
	open       []int            // the capturing groups that are not closed yet
	names      map[string][]int // the groups of each name
	references []pendingReference

	traits // of what has been read
}

func (p *parser) parse(pattern string) (t *tree, err *SyntaxError) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *SyntaxError:
			err = failure
		default:
			panic(failure)
		}
	}()
	p.rest = expandQuotes(pattern)
	p.portable = p.rest == pattern // that is, it has no \Q
	p.usesUnicodeData = p.flags&IgnoreCase != 0
	p.groups = 1
	root := wrap(captureNode, p.choice())
	if p.rest != "" {
		p.fail("a ) closes no group")
	}
	p.resolveReferences()
	return &tree{root: root, groups: p.groups, dialect: p.dialect, traits: p.traits}, nil
}

func (p *parser) fail(format string, args ...any) {
	panic(&SyntaxError{Reason: fmt.Sprintf(format, args...), Portable: p.portable})
}

// failNotPortable is fail for syntax that some official engine accepts.
func (p *parser) failNotPortable(format string, args ...any) {
	p.notPortable()
	p.fail(format, args...)
}

// notPortable notes syntax that some official engine refuses, or reads otherwise.
func (p *parser) notPortable() { p.portable = false }

// fromJavaScript notes syntax that JavaScript has and the native engine lacks.
func (p *parser) fromJavaScript() { p.portable, p.needsJavaScript = false, true }

// accept consumes a prefix if it is there.
func (p *parser) accept(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

// isAt reports whether the next character is one of some ASCII characters.
func (p *parser) isAt(characters string) bool {
	return p.rest != "" && strings.IndexByte(characters, p.rest[0]) >= 0
}

// next consumes one character.
func (p *parser) next() rune {
	r, size := wtf8.Decode(p.rest)
	p.rest = p.rest[size:]
	return r
}

// takeWhile consumes up to limit of some ASCII characters, and any comments among them.
func (p *parser) takeWhile(characters string, limit int) string {
	var taken []rune
	for p.skipComments(); len(taken) < limit && p.isAt(characters); p.skipComments() {
		taken = append(taken, p.next())
	}
	return string(taken)
}

// takeUntil consumes the text up to a closing bracket, and the bracket.
func (p *parser) takeUntil(closing string) string {
	text, rest, found := strings.Cut(p.rest, closing)
	if !found {
		p.fail("missing closing %s", closing)
	}
	p.rest = rest
	return text
}

// skipComments skips white space and comments, if the flag x is on.
func (p *parser) skipComments() {
	for p.flags&comments != 0 && p.isAt(" \t\n\v\f\r#") {
		if p.next() == '#' {
			p.rest = strings.TrimLeftFunc(p.rest, not(p.lines().isBreak))
		}
	}
}

// lines returns the rules for line breaks under the flags in force.
func (p *parser) lines() lineRules {
	return lineRules{dialect: p.dialect, onlyLF: p.flags&unixLines != 0}
}

// descend enters a group or a class. The caller decrements depth when it leaves.
func (p *parser) descend() {
	p.depth++
	if p.depth > portableNesting {
		p.notPortable()
	}
	if p.depth > maxNesting {
		p.fail("its groups are nested more than %d deep", maxNesting)
	}
}

// choice reads alternatives, up to a ) or the end.
func (p *parser) choice() *node {
	branches := []*node{p.sequence()}
	for p.accept("|") {
		branches = append(branches, p.sequence())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return &node{kind: choiceNode, children: branches}
}

func (p *parser) sequence() *node {
	var parts []*node
	for p.skipComments(); p.rest != "" && !p.isAt("|)"); p.skipComments() {
		if atom := p.atom(); atom != nil {
			parts = append(parts, p.quantified(atom))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return &node{kind: sequenceNode, children: joinLiterals(parts)}
}

// joinLiterals makes one literal of each series of them.
func joinLiterals(parts []*node) (joined []*node) {
	var text strings.Builder
	for _, part := range parts {
		if part.kind != literalNode {
			joined = append(joined, part)
			text.Reset()
			continue
		}
		if text.Len() == 0 {
			joined = append(joined, part)
		}
		text.WriteString(part.text)
		joined[len(joined)-1].text = text.String()
	}
	return joined
}

// atom reads what a quantifier can follow. It returns nil for flags such as (?i).
func (p *parser) atom() *node {
	switch r := p.next(); r {
	case '(':
		return p.group()
	case '[':
		return oneOf(p.class())
	case '\\':
		return p.escape()
	case '.':
		if p.flags&dotAll != 0 {
			return oneOf(anyChar)
		}
		return oneOf(not(p.lines().isBreak))
	case '^':
		if p.flags&Multiline != 0 {
			return asserting(p.lines().atLineStart)
		}
		return &node{kind: textStartNode}
	case '$':
		if p.flags&Multiline != 0 {
			return asserting(p.lines().atLineEnd)
		}
		if p.dialect == javaScript {
			return asserting(atTextEnd)
		}
		return asserting(p.lines().atLastLineEnd)
	case '*', '+', '?':
		p.fail(`%c has nothing to repeat; write \%[1]c for the character`, r)
	case '{':
		p.count() // a malformed count is the clearer error, and every engine refuses it
		p.failNotPortable("a count has nothing to repeat")
	case ']', '}':
		p.notPortable()
		return p.character(r)
	default:
		return p.character(r)
	}
	return nil
}

func oneOf(set charSet) *node { return &node{kind: classNode, class: newClass(set)} }

func asserting(holds assertion) *node { return &node{kind: assertionNode, holds: holds} }

// character returns the node for a character that stands for itself.
func (p *parser) character(r rune) *node {
	hasOtherCase := p.flags&IgnoreCase != 0 && (unicode.SimpleFold(r) != r || fold(r) != r)
	// In a literal, two lone surrogates would join into a pair.
	if hasOtherCase || utf16.IsSurrogate(r) {
		return oneOf(p.setOf(r))
	}
	return &node{kind: literalNode, text: string(r)}
}

// setOf returns the characters that r matches under the flags in force.
func (p *parser) setOf(r rune) charSet {
	if p.flags&IgnoreCase == 0 {
		return between(r, r)
	}
	if hasIrregularCase(r) {
		p.notPortable()
	}
	folded := fold(r)
	return func(other rune) bool { return fold(other) == folded }
}

// quantified reads the quantifier after an atom, if there is one.
func (p *parser) quantified(atom *node) *node {
	p.skipComments()
	n := &node{kind: runNode, max: unbounded}
	switch {
	case p.accept("*"):
	case p.accept("+"):
		n.min = 1
	case p.accept("?"):
		n.max = 1
	case p.accept("{"):
		n.min, n.max = p.count()
	default:
		return atom
	}
	switch atom.kind {
	case classNode:
		n.class = atom.class
	case literalNode: // of one character, since literals are joined later
		r, _ := wtf8.Decode(atom.text)
		n.class = newClass(between(r, r))
	case assertionNode, textStartNode, lookAheadNode, lookBehindNode:
		p.notPortable()
	}
	if n.class == nil {
		n.kind, n.children = loopNode, []*node{atom}
	}
	p.skipComments()
	if p.accept("+") {
		p.notPortable()
		return wrap(atomicNode, n)
	}
	n.lazy = p.accept("?")
	return n
}

// count reads {n}, {n,} or {n,m}, after the brace.
func (p *parser) count() (least, most int) {
	if p.isAt("+-g") { // the native engine takes a sign, and the JVM takes \b{g}
		p.notPortable()
	}
	low := p.takeWhile(digits, unbounded)
	high := low
	if p.accept(",") {
		if p.isAt("+-") {
			p.notPortable()
		}
		high = p.takeWhile(digits, unbounded)
	}
	if low == "" || !p.accept("}") {
		p.fail(`{ must start a count such as {2} or {0,2}; write \{ for the character`)
	}
	least, most = p.number(low), unbounded
	if high != "" {
		most = p.number(high)
	}
	if least > most {
		p.fail("the count {%s,%s} is out of order", low, high)
	}
	return least, most
}

func (p *parser) number(text string) int {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		p.failNotPortable("the count %s is too large", text)
	}
	return int(n)
}
