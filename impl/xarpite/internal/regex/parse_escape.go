package regex

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

const (
	digits    = "0123456789"
	hexDigits = digits + "abcdefABCDEF"
	letters   = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

	// specials are the characters that every engine allows after a backslash.
	specials = `^$\.*+?()[]{}|/`
	// unusedLetters are those that no engine allows after a backslash.
	unusedLetters = "gijlmoqyCFIJKLMOTUY"
)

// expandQuotes rewrites each character between \Q and \E as an escape, so that
// the parser need not know of quotation.
func expandQuotes(pattern string) string {
	var expanded strings.Builder
	for {
		i := strings.IndexByte(pattern, '\\')
		if i < 0 || i == len(pattern)-1 {
			return expanded.String() + pattern
		}
		if pattern[i+1] != 'Q' {
			expanded.WriteString(pattern[:i+2])
			pattern = pattern[i+2:]
			continue
		}
		expanded.WriteString(pattern[:i])
		var quoted string
		quoted, pattern, _ = strings.Cut(pattern[i+2:], `\E`)
		for _, r := range wtf8.AppendRunes(nil, quoted) {
			fmt.Fprintf(&expanded, `\x{%X}`, r)
		}
	}
}

// escape reads what follows a backslash outside a class.
func (p *parser) escape() *node {
	if p.isAt("AzZGR") {
		p.notPortable()
	}
	switch {
	case p.accept("A"):
		return &node{kind: textStartNode}
	case p.accept("z"):
		return asserting(atTextEnd)
	case p.accept("Z"):
		return asserting(p.lines().atLastLineEnd)
	case p.accept("G"):
		return &node{kind: searchStartNode}
	case p.accept("b"):
		return asserting(p.dialect.wordBoundary())
	case p.accept("B"):
		return asserting(negate(p.dialect.wordBoundary()))
	case p.accept("R"):
		crlf := &node{kind: literalNode, text: "\r\n"}
		return &node{kind: choiceNode, children: []*node{crlf, oneOf(verticalSpace)}}
	case p.accept("k"):
		return p.namedReference()
	case p.isAt("123456789"):
		return p.numberedReference()
	case p.isAt(setLetters):
		return oneOf(p.setEscape())
	}
	return p.character(p.characterEscape())
}

// setLetters start the escapes that stand for a set of characters.
const setLetters = "dDwWsShHvVpP"

// setEscape reads an escape such as \d or \P{L}, after the backslash.
func (p *parser) setEscape() charSet {
	letter := p.next()
	var set charSet
	switch unicode.ToLower(letter) {
	case 'd':
		set = digit
	case 'w':
		set = word
	case 's':
		set = space
		if p.dialect == javaScript {
			set = javaScriptSpace
		}
	case 'h':
		p.notPortable()
		set = horizontalSpace
	case 'v':
		p.notPortable()
		set = verticalSpace
	case 'p':
		set = p.propertyEscape()
	}
	if unicode.IsUpper(letter) {
		return not(set)
	}
	return set
}

// propertyEscape reads \p{Lu} or \pL, after the p.
func (p *parser) propertyEscape() charSet {
	var name string
	p.skipComments()
	if p.accept("{") {
		name = p.takeUntil("}")
	} else {
		p.notPortable()
		name = p.takeWhile(letters, 1)
	}
	if unicode.Categories[name] == nil || name == "LC" || p.flags&IgnoreCase != 0 {
		p.notPortable()
	}
	set := property(name)
	if set == nil {
		p.fromJavaScript()
		set = javaScriptProperty(name)
	}
	if set == nil {
		p.fail(`\p{%s} is not a known property`, name)
	}
	p.usesUnicodeData = true
	if posixClasses[name] != "" { // whose letters have no other case beyond ASCII
		return intersection(between(0, unicode.MaxASCII), p.withFlags(set))
	}
	return p.withFlags(set)
}

// withFlags adds the other cases of a set's letters, if the flag i is on.
func (p *parser) withFlags(set charSet) charSet {
	switch {
	case p.flags&IgnoreCase == 0:
		return set
	case p.dialect == javaScript:
		return inAnySimpleFold(set)
	}
	return inAnyCase(set)
}

var controlEscapes = map[rune]rune{'t': '\t', 'n': '\n', 'r': '\r', 'f': '\f', 'a': '\a', 'e': '\x1B'}

// characterEscape reads an escape that stands for one character, after the backslash.
func (p *parser) characterEscape() rune {
	if p.rest == "" {
		p.fail(`it ends in a lone \`)
	}
	if !p.isAt(specials + unusedLetters + "tnrfcxu") {
		p.notPortable()
	}
	isReserved := p.isAt(letters + digits)
	r := p.next()
	switch {
	case controlEscapes[r] != 0:
		return controlEscapes[r]
	case r == '0':
		return p.octalEscape()
	case r == 'c':
		return p.controlEscape()
	case r == 'x':
		return p.hexEscape(2)
	case r == 'u':
		return p.unicodeEscape()
	case isReserved:
		p.fail(`\%c is not a known escape`, r)
	}
	return r
}

// octalEscape reads up to three digits after \0, as long as they fit in a byte.
func (p *parser) octalEscape() rune {
	limit := 2
	if p.isAt("0123") {
		limit = 3
	}
	octal := p.takeWhile("01234567", limit)
	if octal == "" {
		p.fromJavaScript()
	}
	var r rune
	for _, d := range octal {
		r = r*8 + d - '0'
	}
	return r
}

// controlEscape reads the letter of \cJ, which is Ctrl-J.
func (p *parser) controlEscape() rune {
	const controlBits = 0x1F
	if p.rest == "" {
		p.fail(`it ends in \c`)
	}
	r := p.next()
	if r < 'A' || r > 'Z' {
		p.notPortable()
	}
	return r & controlBits
}

// hexEscape reads a fixed number of hexadecimal digits, or any number in braces.
func (p *parser) hexEscape(width int) rune {
	var text string
	if p.accept("{") {
		p.notPortable()
		text = p.takeUntil("}")
	} else if text = p.takeWhile(hexDigits, width); len(text) < width {
		p.failNotPortable("an escape needs %d hexadecimal digits", width)
	}
	code, err := strconv.ParseUint(text, 16, 32)
	if err != nil || code > unicode.MaxRune {
		p.fail("{%s} is not a code point", text)
	}
	return rune(code)
}

// unicodeEscape reads \uHHHH, after the u. Two that make a surrogate pair are one character.
func (p *parser) unicodeEscape() rune {
	const width = 4
	if p.isAt("{") {
		p.fromJavaScript()
	}
	r := p.hexEscape(width)
	afterFirst := p.rest
	if utf16.IsSurrogate(r) && p.accept(`\u`) {
		if pair := utf16.DecodeRune(r, p.hexEscape(width)); pair != unicode.ReplacementChar {
			return pair
		}
	}
	p.rest = afterFirst
	return r
}
