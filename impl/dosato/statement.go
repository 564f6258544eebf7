package dosato

func (p *parser) program() (statements []statement) {
	for p.peek().text != "" {
		switch {
		case p.eat("make"):
			statements = append(statements, p.declaration())
		case p.eat("set"):
			statements = append(statements, p.assignment())
		case p.eat("do"):
			statements = append(statements, p.call())
		default:
			panic(p.unexpected("make, set or do"))
		}
	}
	return statements
}

func (p *parser) declaration() statement {
	typeName := "var"
	if among(p.peek().text, typeNames) {
		typeName = p.next().text
	}
	name := p.name()
	p.expect("=")
	initial := p.expression()
	return func(m *machine) {
		if m.variables[name.text] != nil || among(name.text, takenNames) {
			panic(name.fault(declaredTwice, "The name %s is declared already", name.text))
		}
		m.variables[name.text] = &variable{typeName, convert(name, typeName, initial(m))}
	}
}

func (m *machine) variable(name token) *variable {
	v := m.variables[name.text]
	if v == nil {
		panic(name.fault(unknownName, "Unknown name %s", name.text))
	}
	return v
}

func (p *parser) assignment() statement {
	name := p.name()
	var marks []token
	var indices []expression
	for p.peek().text == "#" {
		marks, indices = append(marks, p.next()), append(indices, p.unary())
	}
	if !among(p.peek().text, "= += -= *= /= %= ++ --") {
		panic(p.unexpected("an assignment"))
	}
	op := p.next()
	combine := p.combination(op)
	return func(m *machine) {
		v := m.variable(name)
		place, typeName := &v.value, v.typeName
		for i, index := range indices {
			place, typeName = element(marks[i], *place, index(m)), "var"
		}
		*place = convert(op, typeName, combine(m, *place))
	}
}

// combination parses the rest of an assignment into the way from the old value to the new.
func (p *parser) combination(op token) func(m *machine, old value) value {
	arithmetic := token{op.text[:1], op.offset}
	if op.text == "++" || op.text == "--" {
		return func(_ *machine, old value) value {
			if !isNumber(old) {
				panic(op.fault(noStepOperator, "%s is not defined for %s", op.text, typeOf(old)))
			}
			return operate(arithmetic, old, int64(1))
		}
	}
	right := p.expression()
	if op.text == "=" {
		return func(m *machine, _ value) value { return right(m) }
	}
	return func(m *machine, old value) value { return operate(arithmetic, old, right(m)) }
}

func (p *parser) call() statement {
	name := p.name()
	if name.text != "say" && name.text != "sayln" {
		panic(name.beyond("The function " + name.text))
	}
	p.expect("(")
	args := p.list(")")
	return func(m *machine) {
		for _, v := range evaluate(m, args) {
			m.out.WriteString(format(v))
		}
		if name.text == "sayln" {
			m.out.WriteByte('\n')
		}
	}
}
