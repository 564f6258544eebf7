package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// MaxNesting bounds brackets, prefix operators and right-to-left chains, which
// the parser follows by recursion.
const MaxNesting = 10_000

// portableBrackets is how deep every implementation must let brackets nest.
//
// Spec: grammar.md#limits
const portableBrackets = 20

// Options selects a variant of the grammar.
type Options struct {
	SpacedHash bool // # starts a comment only after white space (API version 5)
	Embedded   bool // the source is the inside of a %>…<% string

	// Span, if set, is told the source range of each factor, suffix and comma
	// list. Any other node reaches as far as its operator and its children.
	Span func(n Node, start, end int)
	// OnUnspecified, if set, is called for a form that the grammar leaves open.
	OnUnspecified func()
}

// An Error is a syntax error at a byte offset.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{Offset: offset, Message: "syntax error: " + fmt.Sprintf(format, args...)}
}

// parser is a recursive-descent parser over characters: the meaning of / % and
// a line end depends on the place, so there is no separate lexer. Its methods
// panic with an *Error, which Parse recovers.
type parser struct {
	src      string
	options  Options
	pos      int
	nesting  int // levels of recursion
	brackets int // those of them that are brackets, blocks or strings

	indent int // of the innermost indent block; 0 inside brackets, where any indent goes

	line           lineAhead
	ahead          token
	aheadOf        [2]int         // the pos and indent at which ahead was read
	notBlock       map[int]bool   // a line end after a colon, whose next lines are no indent block
	notConditional map[int]bool   // a ? at the start of a line that has no : to go with it
	failedOperands map[int]int    // how many forms of operand do not fit after a !! in a template
	tentative      bool           // one of those three is being tried
	remembered     map[int]parsed // the brackets read meanwhile, by offset
}

type parsed struct {
	node Node
	end  int
}

// A token is an operator found at an offset.
type token struct {
	operator
	at          int
	crossedLine bool
}

// Parse parses a whole script.
func Parse(src string, options Options) (script *Block, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	p := &parser{
		src: src, options: options, aheadOf: [2]int{-1},
		notBlock: map[int]bool{}, notConditional: map[int]bool{}, failedOperands: map[int]int{}, remembered: map[int]parsed{},
	}
	if options.Embedded {
		return &Block{Items: []Node{p.embeddedScript()}}, nil
	}
	items := p.items()
	p.blank()
	if p.pos < len(src) {
		panic(p.unexpected("an operator or the end of the statement"))
	}
	return &Block{Items: items}, nil
}

func (p *parser) rest() string       { return p.src[p.pos:] }
func (p *parser) sees(s string) bool { return strings.HasPrefix(p.src[p.pos:], s) }

func (p *parser) eat(s string) bool {
	found := p.sees(s)
	if found {
		p.pos += len(s)
	}
	return found
}

func (p *parser) unexpected(wanted string) *Error {
	found := "the end of the script"
	if r, size := utf8.DecodeRuneInString(p.rest()); size > 0 {
		found = fmt.Sprintf("%q", r)
	}
	return errorAt(p.pos, "expected %s, found %s", wanted, found)
}

// since passes n, which began at start and has just been read, to Options.Span.
func (p *parser) since(start int, n Node) Node {
	if p.options.Span != nil {
		p.options.Span(n, start, p.pos)
	}
	return n
}

func (p *parser) unspecified() {
	if p.options.OnUnspecified != nil {
		p.options.OnUnspecified()
	}
}

// nested runs one step of recursion.
func (p *parser) nested(parse func(*parser) Node) Node {
	p.nesting++
	if p.nesting > MaxNesting {
		p.unspecified()
		panic(errorAt(p.pos, "nested more than %d deep", MaxNesting))
	}
	n := parse(p)
	p.nesting--
	return n
}

// insideBrackets is nested for the content of brackets, a block or a string.
func (p *parser) insideBrackets(parse func(*parser) Node) Node {
	p.brackets++
	if p.brackets > portableBrackets {
		p.unspecified()
	}
	n := p.nested(parse)
	p.brackets--
	return n
}

// peek returns the operator after the operand just parsed; its level is
// levelNone if the expression ends here.
func (p *parser) peek() token {
	if here := [2]int{p.pos, p.indent}; p.aheadOf != here {
		at, crossedLine := p.skipBlank(p.pos)
		op := followerAt(p.src[at:])
		if crossedLine && !op.startLine {
			op.level = levelNone
		}
		p.ahead, p.aheadOf = token{op, at, crossedLine}, here
	}
	return p.ahead
}

// take consumes a binary operator and the blanks after it.
func (p *parser) take(op token) At {
	p.pos = op.at + len(op.text)
	p.blank()
	return At(op.at)
}

// startsOperand looks ahead for the operand that is optional after , ; and !!.
func (p *parser) startsOperand(pos int) bool {
	for op := prefixAt(p.src[pos:]); op != ""; op = prefixAt(p.src[pos:]) {
		pos, _ = p.skipBlank(pos + len(op))
	}
	s := p.src[pos:]
	return s != "" && (isNamePart(s[0]) || strings.IndexByte("([{\"'`/:", s[0]) >= 0 || strings.HasPrefix(s, "!!") || strings.HasPrefix(s, "%>"))
}

// items parses expressions separated by semicolons or line ends. A missing one
// is kept as Empty: it is NULL in an argument list and at the end of a block.
func (p *parser) items() []Node {
	var items []Node
	for p.blank(); ; {
		if !p.sees(";") && !p.endsItems(p.pos) {
			items = append(items, p.stream())
		} else if p.sees(";") || len(items) > 0 {
			items = append(items, &Empty{At(p.pos)})
		}
		if at := p.skipSpace(p.pos); strings.HasPrefix(p.src[at:], ";") {
			p.pos = at + 1
			if next, crossedLine := p.skipBlank(p.pos); crossedLine && p.endsItems(next) {
				// Stay on this line, since an indent block must end at the end of a line.
				return append(items, &Empty{At(p.pos)})
			}
			p.blank()
			continue
		}
		next, crossedLine := p.skipBlank(p.pos)
		if !crossedLine || p.endsItems(next) {
			return items
		}
		p.pos = next
	}
}

func (p *parser) endsItems(pos int) bool {
	return pos == len(p.src) || strings.IndexByte(")]}\r\n", p.src[pos]) >= 0
}
