package dosato

import "strconv"

func (p *parser) list(closing string) (items []expression) {
	for more := !p.eat(closing); more; {
		items = append(items, p.expression())
		more = p.eat(",")
		if !more {
			p.expect(closing)
		}
	}
	return items
}

func evaluate(m *machine, expressions []expression) []value {
	values := make([]value, len(expressions))
	for i, e := range expressions {
		values[i] = e(m)
	}
	return values
}

// expression lets a cast at its start cover all of it.
func (p *parser) expression() expression {
	if cast, ok := p.cast(); ok {
		return cast(p.nested(p.expression))
	}
	return p.binary(0)
}

func (p *parser) nested(parse func() expression) expression {
	p.depth++
	if p.depth > maxDepth {
		panic(p.peek().beyond("Nesting this deep"))
	}
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) cast() (func(expression) expression, bool) {
	if len(p.tokens) < 4 || p.tokens[0].text != "(" || !among(p.tokens[1].text, typeNames) || p.tokens[2].text != ")" {
		return nil, false
	}
	to := p.tokens[1]
	p.tokens = p.tokens[3:]
	return func(operand expression) expression {
		return func(m *machine) value { return convert(to, to.text, operand(m)) }
	}, true
}

// levels lists the binary operators, loosest first.
var levels = [...]string{"== !=", "< > <= >=", "+ -", "* / %", "#"}

func (p *parser) binary(level int) expression {
	if level == len(levels) {
		return p.unary()
	}
	first := p.binary(level + 1)
	var ops []token
	var operands []expression
	for among(p.peek().text, levels[level]) {
		ops, operands = append(ops, p.next()), append(operands, p.binary(level+1))
	}
	if ops == nil {
		return first
	}
	return func(m *machine) value {
		v := first(m)
		for i, op := range ops {
			v = operate(op, v, operands[i](m))
		}
		return v
	}
}

func (p *parser) unary() expression {
	if cast, ok := p.cast(); ok {
		return cast(p.nested(p.unary))
	}
	t := p.peek()
	switch {
	case p.eat("-"):
		operand := p.nested(p.unary)
		return func(m *machine) value { return negate(t, operand(m)) }
	case p.eat("("):
		inner := p.nested(p.expression)
		p.expect(")")
		return inner
	case p.eat("["):
		return p.nested(func() expression {
			items := p.list("]")
			return func(m *machine) value { return &array{evaluate(m, items)} }
		})
	case t.text == "" || among(t.text, ", ) ] make set do"):
		panic(t.fault(emptyExpression, "An expression is missing"))
	}
	if v, ok := literal(t); ok {
		p.next()
		return func(*machine) value { return v }
	}
	p.name()
	if p.peek().text == "(" {
		panic(t.beyond("The function " + t.text))
	}
	return func(m *machine) value { return m.variable(t).value }
}

func literal(t token) (value, bool) {
	switch first := t.text[0]; {
	case first == '"':
		return unquote(t.text), true
	case first == '\'':
		return char(unquote(t.text)[0]), true
	case '0' <= first && first <= '9':
		if n, err := strconv.ParseUint(t.text, 10, 64); err == nil {
			return int64(n), true
		}
		x, _ := strconv.ParseFloat(t.text, 64)
		return x, true
	}
	v, ok := map[string]value{"true": true, "false": false, "null": nil}[t.text]
	return v, ok
}
