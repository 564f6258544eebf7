package dosato

import (
	"slices"
	"strings"
)

// The parser turns each construct straight into a function that runs it.
type (
	statement  func(*machine)
	expression func(*machine) value
)

type parser struct {
	tokens []token
	depth  int
}

const maxDepth = 10_000

func among(text, words string) bool { return slices.Contains(strings.Fields(words), text) }

const (
	typeNames = "array int long float double string bool char var"
	// otherWords are real Dosato, and deserve better than "unexpected".
	otherWords = "define return if when while for loop switch match const include import break continue class enum inherit implement" +
		" then else catch object function byte short uint ulong ubyte ushort { ! && || ^ & | ? . ~ << >> ** ->"
	// takenNames are built-in functions. The chapter itself declares "values".
	takenNames = "say sayln keys entries len sum count min max map range push pop copy end"
)

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) next() token {
	t := p.tokens[0]
	if len(p.tokens) > 1 {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) eat(text string) bool {
	found := p.peek().text == text
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.eat(text) {
		panic(p.unexpected(text))
	}
}

func (p *parser) unexpected(wanted string) fault {
	t := p.peek()
	if among(t.text, otherWords) {
		return t.beyond(t.text)
	} else if t.text == "" {
		return t.fault(unexpectedToken, "Expected %s before the end", wanted)
	}
	return t.fault(unexpectedToken, "Expected %s, not %s", wanted, t.text)
}

func (p *parser) name() token {
	if t := p.peek(); !t.isName() || among(t.text, "make set do true false null "+typeNames+" "+otherWords) {
		panic(p.unexpected("a name"))
	}
	return p.next()
}
