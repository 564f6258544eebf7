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
		return p.insideBrackets((*parser).templateString)
	case s[0] == '/' && !p.sees("//"): // which is no comment after the $ of a string
		return p.regex()
	case s[0] == ':' && !p.sees("::"):
		return p.insideBrackets((*parser).colon)
	case p.sees("%>"):
		return p.insideBrackets((*parser).embeddedString)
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
	jump := p.bareJump(label)
	if next := p.skipSpace(p.pos); p.startsOperand(next) || strings.HasPrefix(p.src[next:], ",") {
		p.pos = next
		jump.Value = p.nested((*parser).comma)
	}
	return jump
}

// bareJump parses a !! without its operand.
func (p *parser) bareJump(label *Ident) *Jump {
	if label != nil && p.src[label.Pos()] == '`' { // Spec: grammar.md#quoted-identifiers
		p.unspecified()
	}
	at := At(p.pos)
	p.eat("!!")
	return &Jump{at, label, &Empty{at}}
}

// embeddedFactor parses the factor after the $ of a template. If that is a jump,
// what follows the !! may be text and no expression. So it tries a whole operand,
// then a single factor, and then none.
//
// Spec: grammar.md#string-tokens
func (p *parser) embeddedFactor() Node {
	start := p.pos
	var label *Ident
	if startsName(p.rest()) {
		label = p.name()
		p.pos = p.skipInline(p.pos)
	}
	if !p.sees("!!") {
		p.pos = start
		return p.factor()
	}
	jump := p.bareJump(label)
	forms := []func(*parser) Node{(*parser).comma, (*parser).factor}
	for at := p.pos; p.failedOperands[at] < len(forms); p.failedOperands[at]++ {
		if operand := p.try(forms[p.failedOperands[at]]); operand != nil {
			if p.failedOperands[at] > 0 {
				p.unspecified()
			}
			jump.Value = operand
			return p.since(start, jump)
		}
	}
	// A quote here only closes the template. Any other start of an operand was not a whole one.
	next := p.skipSpace(p.pos)
	if rest := p.src[next:]; strings.HasPrefix(rest, ",") || p.startsOperand(next) && !strings.HasPrefix(rest, `"`) {
		p.unspecified()
	}
	return p.since(start, jump)
}

// try parses after any spaces. On a syntax error it returns nil and consumes nothing.
func (p *parser) try(parse func(*parser) Node) Node {
	before := *p
	defer func() {
		switch failure := recover().(type) {
		case nil:
			p.tentative = before.tentative
		case *Error:
			if p.brackets > portableBrackets { // trying again from so deep would take quadratic time
				panic(failure)
			}
			*p = before
		default:
			panic(failure)
		}
	}()
	p.pos, p.tentative = p.skipSpace(p.pos), true
	return p.nested(parse)
}

// colon parses the prefix colon, or an indent block if the line ends after it.
func (p *parser) colon() Node {
	block := &Block{At: At(p.pos)}
	p.pos = p.skipSpace(p.pos + 1)
	if p.pos < len(p.src) && !isLineEnd(p.src[p.pos]) {
		operand := p.conditional()
		if _, isName := operand.(*Ident); isName { // it may stand where only a name should
			p.unspecified()
		}
		return operand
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
	n := p.insideBrackets(content)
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
	if closure := p.closureHead(); closure != nil {
		closure.Body = &Block{closure.At, p.items()}
		return &Block{Items: []Node{closure}}
	}
	p.pos = start
	return &Block{Items: p.items()}
}

// closureHead reads through `a, b() =>`. It returns nil if something else comes next.
func (p *parser) closureHead() *Closure {
	var params []Param
	commas, afterName, hasColon := 0, false, false
	for ; ; p.blank() {
		if !afterName && !p.sees("::") && p.eat(":") { // a prefix colon, which changes nothing
			hasColon = true
			if p.pos = p.skipSpace(p.pos); !startsName(p.rest()) {
				return nil
			}
		}
		switch at := At(p.pos); {
		case p.eat("=>"):
			if hasColon {
				p.unspecified()
			}
			return &Closure{At: at, Params: params, HasSpareComma: commas > 0 && commas >= len(params)}
		case p.eat(","):
			commas++
			afterName = false
		case !afterName && startsName(p.rest()):
			name := p.name().Name
			p.pos = p.skipSpace(p.pos)
			params = append(params, Param{name, p.eatEmptyPair("(", ")")})
			afterName = true
		default:
			return nil
		}
	}
}
