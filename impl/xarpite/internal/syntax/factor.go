package syntax

import "strings"

// factor parses the tightest level: literals, names, brackets and jumps.
func (p *parser) factor() Node {
	start := p.pos
	return p.since(start, p.bareFactor())
}

func (p *parser) bareFactor() Node {
	at := At(p.pos)
	switch s := p.rest(); {
	case s == "":
	case isDigit(s[0]):
		digits := p.digits(isDigit)
		s = p.rest()
		if len(s) > 1 && s[0] == '.' && isDigit(s[1]) {
			p.pos++
			digits += "." + p.digits(isDigit)
		}
		return &Number{at, digits, 10}
	case len(s) > 2 && s[:2] == "H#" && isHexDigit(s[2]):
		p.pos += 2
		return &Number{at, p.digits(isHexDigit), 16}
	case startsName(s):
		name := p.name()
		if next := p.skipInline(p.pos); strings.HasPrefix(p.src[next:], "!!") {
			p.pos = next
			return p.jump(name)
		}
		return name
	case s[0] == '(':
		return &Block{at, p.bracketed(")")}
	case s[0] == '[':
		return &Array{at, p.bracketed("]")}
	case s[0] == '{':
		return &Object{at, nil, p.bracketed("}")}
	case s[0] == '\'':
		return p.rawString()
	case s[0] == '"':
		return p.nested((*parser).templateString)
	case s[0] == '/' && !p.sees("//"): // which is no comment after the $ of a string
		return p.regex()
	case s[0] == ':' && !p.sees("::"):
		return p.nested((*parser).colon)
	case p.sees("%>"):
		return p.nested((*parser).embeddedString)
	case p.sees("!!"):
		return p.jump(nil)
	}
	panic(p.unexpected("an expression"))
}

func (p *parser) digits(accept func(byte) bool) string {
	start := p.pos
	for p.pos < len(p.src) && (accept(p.src[p.pos]) || p.src[p.pos] == '_') {
		p.pos++
	}
	return strings.ReplaceAll(p.src[start:p.pos], "_", "")
}

func (p *parser) name() *Ident {
	start := p.pos
	if p.sees("`") {
		return &Ident{At(start), p.quotedName()}
	}
	for p.pos < len(p.src) && isNamePart(p.src[p.pos]) {
		p.pos++
	}
	return &Ident{At(start), p.src[start:p.pos]}
}

func (p *parser) jump(label *Ident) Node {
	at := At(p.pos)
	p.eat("!!")
	next := p.skipSpace(p.pos)
	if !p.startsOperand(next) && !strings.HasPrefix(p.src[next:], ",") {
		return &Jump{at, label, &Empty{at}}
	}
	p.pos = next
	return &Jump{at, label, p.nested((*parser).comma)}
}

// colon parses the prefix colon, or an indent block if the line ends after it.
func (p *parser) colon() Node {
	block := &Block{At: At(p.pos)}
	p.pos = p.skipSpace(p.pos + 1)
	if p.pos < len(p.src) && !isLineEnd(p.src[p.pos]) {
		return p.conditional()
	}
	if _, indent := p.nextLine(p.pos); indent > p.indent && !p.notBlock[p.pos] {
		block.Items = p.indented(indent)
	}
	return block
}

// indented parses the lines of an indent block. Unless they are whole statements
// up to the end of a line, the block is empty and they belong to what is around it.
//
// Spec: statement.md#indent-blocks
func (p *parser) indented(indent int) (items []Node) {
	before := *p
	defer func() {
		if p.indent == 0 && items == nil {
			return // the error is within brackets, which would fail again
		}
		failure := recover()
		if _, malformed := failure.(*Error); failure != nil && !malformed {
			panic(failure)
		}
		if items == nil {
			*p = before
			p.notBlock[p.pos] = true
		}
	}()
	p.indent, p.tentative = indent, true
	lines := p.items()
	if end := p.skipSpace(p.pos); end < len(p.src) && !isLineEnd(p.src[end]) {
		return nil
	}
	p.indent, p.tentative = before.indent, before.tentative
	return lines
}

// bracketed parses from an opening bracket through its closing one.
func (p *parser) bracketed(closing string) []Node {
	return p.enclosed(1, closing, (*parser).bracketContent).(*Block).Items
}

// enclosed parses content between an opening mark of the given size and closing.
func (p *parser) enclosed(openingSize int, closing string, content func(*parser) Node) Node {
	start, outerIndent := p.pos, p.indent
	if known, ok := p.remembered[start]; ok {
		p.pos = known.end
		return known.node
	}
	p.pos += openingSize
	p.indent = 0
	p.blank()
	n := p.nested(content)
	p.blank()
	if p.pos == len(p.src) {
		panic(errorAt(start, "this %s is never closed", p.src[start:start+openingSize]))
	}
	if !p.eat(closing) {
		panic(p.unexpected("an operator or " + closing))
	}
	p.indent = outerIndent
	if p.tentative {
		p.remembered[start] = parsed{n, p.pos}
	}
	return n
}

func (p *parser) bracketContent() Node {
	start := p.pos
	if params, ok := p.closureParams(); ok {
		at := At(p.pos - len("=>"))
		return &Block{Items: []Node{&Closure{at, params, &Block{at, p.items()}}}}
	}
	p.pos = start
	return &Block{Items: p.items()}
}

// closureParams reads through `a, b() =>` if that is what comes next.
func (p *parser) closureParams() (params []Param, ok bool) {
	for afterName := false; ; p.blank() {
		switch {
		case p.eat("=>"):
			return params, true
		case p.eat(","):
			afterName = false
		case !afterName && startsName(p.rest()):
			name := p.name().Name
			p.pos = p.skipSpace(p.pos)
			params = append(params, Param{name, p.eatEmptyPair("(", ")")})
			afterName = true
		default:
			return nil, false
		}
	}
}
