package syntax

// stream parses the loosest level. Pipes group to the right and execution
// pipes to the left, and an assignment takes everything on its right.
func (p *parser) stream() Node {
	left := p.comma()
	if p.peek().level == levelAssign {
		return p.rightOf(left, (*parser).stream)
	}
	for {
		switch p.peek().level {
		case levelPipe:
			left = p.rightOf(left, (*parser).pipeOperand)
		case levelExec:
			left = p.rightOf(left, (*parser).execOperand)
		default:
			return left
		}
	}
}

func (p *parser) pipeOperand() Node {
	left := p.execOperand()
	if p.peek().level == levelPipe {
		return p.rightOf(left, (*parser).pipeOperand)
	}
	return left
}

func (p *parser) execOperand() Node {
	left := p.comma()
	if p.peek().level == levelAssign {
		return p.rightOf(left, (*parser).stream)
	}
	return left
}

// rightOf joins left, the next operator and the operand after it.
func (p *parser) rightOf(left Node, operand func(*parser) Node) Node {
	op := p.peek()
	at := p.take(op)
	return &Binary{at, op.text, left, p.nested(operand)}
}

func (p *parser) comma() Node {
	var items []Node
	start := p.pos
	if !p.sees(",") {
		first := p.conditional()
		if p.peek().level != levelComma {
			return first
		}
		items = append(items, first)
	}
	at := At(p.peek().at)
	commas := 0
	for op := p.peek(); op.level == levelComma; op = p.peek() {
		commas++
		p.pos = op.at + 1
		if next, _ := p.skipBlank(p.pos); p.startsOperand(next) {
			p.pos = next
			items = append(items, p.conditional())
		}
	}
	return p.since(start, &Comma{at, items, commas >= len(items)})
}

func (p *parser) conditional() Node {
	left := p.binary(levelOr)
	op := p.peek()
	if op.level != levelConditional || p.notConditional[op.at] {
		return left
	}
	if op.text != "?" {
		return p.rightOf(left, (*parser).conditional)
	}
	end := p.pos
	at := p.take(op)
	outer := p.tentative
	p.tentative = outer || op.crossedLine
	then := p.nested((*parser).conditional)
	p.tentative = outer
	if colon := p.peek(); colon.text == ":" {
		p.take(colon)
		return &Conditional{at, left, then, p.nested((*parser).conditional)}
	}
	if !op.crossedLine {
		p.blank()
		panic(p.unexpected("the : of a conditional"))
	}
	// The ? was a prefix operator starting a statement. Remembering that,
	// and the brackets parsed since, keeps backtracking linear.
	p.notConditional[op.at] = true
	p.pos = end
	return left
}

// binary parses the left-to-right levels from loosest up, by precedence climbing.
func (p *parser) binary(loosest level) Node {
	left := p.prefixed()
	for op := p.peek(); loosest <= op.level && op.level <= levelMultiply; op = p.peek() {
		switch op.level {
		case levelCompare:
			chain := &Comparison{At: At(op.at), First: left}
			for ; op.level == levelCompare; op = p.peek() {
				chain.Links = append(chain.Links, Link{p.take(op), op.text, p.binary(levelCompare + 1)})
			}
			left = chain
		case levelInfix:
			p.pos = op.at
			negated := p.eat("!")
			function := p.name()
			p.since(function.Pos(), function)
			p.blank()
			left = &Infix{At(op.at), function, negated, left, p.binary(levelInfix + 1)}
		default:
			left = &Binary{p.take(op), op.text, left, p.binary(op.level + 1)}
		}
	}
	return left
}

func (p *parser) prefixed() Node {
	if op := prefixAt(p.rest()); op != "" {
		at := p.take(token{operator: operator{text: op}, at: p.pos})
		return &Prefix{at, op, p.nested((*parser).prefixed)}
	}
	left := p.postfixed()
	if p.peek().level == levelPower {
		return p.rightOf(left, (*parser).prefixed)
	}
	return left
}

func (p *parser) postfixed() Node {
	start := p.pos
	x := p.factor()
	for op := p.peek(); op.level == levelPostfix; op = p.peek() {
		at := At(op.at)
		p.pos = op.at
		switch op.text {
		case "(":
			x = &Call{at, x, false, p.bracketed(")")}
		case "[":
			x = &Call{at, x, true, p.bracketed("]")}
		case "{":
			x = &Object{at, x, p.bracketed("}")}
		case "++", "--":
			p.eat(op.text)
			x = &Postfix{at, op.text, x}
		default:
			x = p.member(x, op)
		}
		p.since(start, x)
	}
	return x
}

// member parses what follows . ?. :: or ?::.
func (p *parser) member(x Node, op token) Node {
	at := p.take(op)
	if op.text == "." {
		if prefix := prefixAt(p.src[op.at+1:]); prefix != "" { // no space may come between
			p.eat(prefix)
			return &Prefix{at, prefix, x}
		}
		if p.eatEmptyPair("[", "]") {
			return &Postfix{at, ".[]", x}
		}
		if p.eatEmptyPair("{", "}") {
			return &Postfix{at, ".{}", x}
		}
	}
	if p.pos < len(p.src) && isDigit(p.src[p.pos]) {
		// a.0.1 is two steps, not a decimal.
		key := &Number{At: At(p.pos), Base: 10}
		key.Digits = p.digits(isDigit)
		return &Binary{at, op.text, x, p.since(key.Pos(), key)}
	}
	if p.sees("!!") { // Spec: grammar.md#postfix-forms-of-prefix-operators
		p.unspecified()
	}
	return &Binary{at, op.text, x, p.factor()}
}

func (p *parser) eatEmptyPair(opening, closing string) bool {
	start := p.pos
	if p.eat(opening) {
		p.blank()
		if p.eat(closing) {
			return true
		}
	}
	p.pos = start
	return false
}
