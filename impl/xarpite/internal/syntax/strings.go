package syntax

import (
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// literal collects the parts of a string literal.
type literal struct {
	start int
	text  []byte
	parts []Node
}

func (l *literal) embed(n *Embedding) {
	l.endText()
	l.parts = append(l.parts, n)
}

func (l *literal) endText() {
	if len(l.text) > 0 {
		l.parts = append(l.parts, &String{At(l.start), string(l.text)})
		l.text = l.text[:0]
	}
}

func (l *literal) node() Node {
	if l.parts == nil {
		return &String{At(l.start), string(l.text)}
	}
	l.endText()
	return &Template{At(l.start), l.parts}
}

// open starts a literal at its opening mark.
func (p *parser) open(mark string) literal {
	l := literal{start: p.pos}
	p.eat(mark)
	return l
}

// copyByte moves one byte into the literal, making every line end an LF.
func (p *parser) copyByte(l *literal, what string) {
	switch {
	case p.pos == len(p.src):
		panic(errorAt(l.start, "this %s is never closed", what))
	case p.eat("\r\n") || p.eat("\r"):
		l.text = append(l.text, '\n')
	default:
		l.text = append(l.text, p.src[p.pos])
		p.pos++
	}
}

// eatCodeEscape reads \xXX or \uXXXX if one comes next.
func (p *parser) eatCodeEscape(l *literal) bool {
	size := len(`\xXX`)
	if p.sees(`\u`) {
		size = len(`\uXXXX`)
	} else if !p.sees(`\x`) {
		return false
	}
	if len(p.rest()) < size {
		return false
	}
	code, err := strconv.ParseUint(p.rest()[2:size], 16, 16)
	if err != nil {
		return false
	}
	l.text = wtf8.AppendRune(l.text, rune(code))
	p.pos += size
	return true
}

func (p *parser) rawString() Node {
	for l := p.open("'"); ; {
		if p.eat("'") && !p.sees("'") {
			return l.node()
		}
		p.copyByte(&l, "string")
	}
}

func (p *parser) quotedName() string {
	l := p.open("`")
	for !p.eat("`") {
		if !p.eatCodeEscape(&l) {
			p.eat(`\`)
			p.copyByte(&l, "quoted name")
		}
	}
	return string(l.text)
}

func (p *parser) regex() Node {
	l := p.open("/")
	for !p.eat("/") {
		if p.sees(`\/`) {
			p.pos++
		} else if p.sees(`\`) {
			p.copyByte(&l, "regular expression")
		}
		p.copyByte(&l, "regular expression")
	}
	flags := p.pos
	for p.pos < len(p.src) && isNamePart(p.src[p.pos]) {
		p.pos++
	}
	return &Regex{At(l.start), string(l.text), p.src[flags:p.pos]}
}

func (p *parser) templateString() Node {
	l := p.open(`"`)
	for !p.eat(`"`) {
		switch at := At(p.pos); {
		case p.sees("$%") && !p.sees("$%>"):
			format := p.format()
			l.embed(&Embedding{at, format, p.factor()})
		case p.eat("$"):
			if !p.startsOperand(p.pos) || prefixAt(p.rest()) != "" {
				panic(errorAt(int(at), `a name, a literal or brackets must follow $; write \$ for the sign itself`))
			}
			l.embed(&Embedding{at, nil, p.embeddedFactor()})
		case p.eatCodeEscape(&l):
		case p.eat(`\`) && p.pos < len(p.src):
			i := strings.IndexByte(`"$\trn`, p.src[p.pos])
			if i < 0 {
				panic(errorAt(int(at), `unknown escape; the known ones are \" \$ \\ \t \r \n \xXX \uXXXX`))
			}
			l.text = append(l.text, "\"$\\\t\r\n"[i])
			p.pos++
		default:
			p.copyByte(&l, "string")
		}
	}
	return l.node()
}

// format reads `$%-08.2f`, up to the bracket that must follow it.
func (p *parser) format() *Format {
	p.eat("$%")
	flags := p.span("-+ 0")
	f := &Format{
		Left: strings.Contains(flags, "-"), Plus: strings.Contains(flags, "+"),
		Space: strings.Contains(flags, " "), Zero: strings.Contains(flags, "0"),
		Width: max(p.count(), 0), Precision: -1,
	}
	if p.eat(".") {
		f.Precision = p.count()
		if f.Precision < 0 {
			panic(p.unexpected("a precision"))
		}
	}
	if p.pos == len(p.src) || strings.IndexByte("dxXfs", p.src[p.pos]) < 0 {
		panic(p.unexpected("one of the conversions d, x, X, f and s"))
	}
	f.Verb = p.src[p.pos]
	p.pos++
	if !p.sees("(") && !p.sees("[") && !p.sees("{") {
		panic(p.unexpected("a bracket after the format"))
	}
	return f
}

// count reads a width or a precision; it is -1 if there is none.
func (p *parser) count() int {
	const maxCount = 100_000_000
	start := p.pos
	digits := p.span("0123456789")
	if digits == "" {
		return -1
	}
	n, err := strconv.Atoi(digits)
	if err != nil || n > maxCount {
		panic(errorAt(start, "a width or precision is at most %d", maxCount))
	}
	return n
}

func (p *parser) span(set string) string {
	s := p.rest()
	s = s[:len(s)-len(strings.TrimLeft(s, set))]
	p.pos += len(s)
	return s
}

func (p *parser) embeddedString() Node {
	l := p.open("%>")
	for p.embeddedContent(&l) {
	}
	p.eat("<%")
	return l.node()
}

// embeddedScript parses a whole source as the inside of an embedded string.
func (p *parser) embeddedScript() Node {
	if p.sees("#!") {
		for p.pos < len(p.src) && !p.eat("\r\n") && !p.eat("\n") && !p.eat("\r") {
			p.pos++
		}
	}
	l := p.open("")
	for p.pos < len(p.src) {
		if !p.embeddedContent(&l) {
			panic(errorAt(p.pos, "<%% must be followed by =, # or %%"))
		}
	}
	return l.node()
}

// embeddedContent reads one piece of an embedded string, or none at its end.
func (p *parser) embeddedContent(l *literal) bool {
	switch at := At(p.pos); {
	case p.eat("<%%"):
		l.text = append(l.text, "<%"...)
	case p.sees("<%="):
		l.embed(&Embedding{at, nil, p.enclosed(len("<%="), "%>", (*parser).stream)})
	case p.eat("<%#"):
		end := strings.Index(p.rest(), "%>")
		if end < 0 {
			panic(errorAt(int(at), "this comment is never closed"))
		}
		p.pos += end + len("%>")
	case p.sees("<%"):
		return false
	default:
		p.copyByte(l, "string")
	}
	return true
}
