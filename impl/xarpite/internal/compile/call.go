package compile

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Spec: function.md#lambdas
func (c *compiler) lambda(params []syntax.Param, body syntax.Node) Code {
	lambda := &value.Definition{Params: len(params)}
	scope := c.push()
	scope.lambda = lambda
	for _, param := range params {
		scope.declare(param.Name)
		lambda.ByFormula = append(lambda.ByFormula, param.Formula)
	}
	if !slices.Contains(lambda.ByFormula, true) {
		lambda.ByFormula = nil
	}
	lambda.Body = c.body(body)
	lambda.FrameSize = scope.size
	c.pop()
	return func(f *Frame) (Value, error) { return value.NewClosure(lambda, f.Keep()), nil }
}

// params reads the left side of ->, which was parsed as an expression.
func (c *compiler) params(n syntax.Node) (params []syntax.Param) {
	items := []syntax.Node{n}
	if block, ok := n.(*syntax.Block); ok {
		items = block.Items
	}
	if len(items) == 1 {
		if list, ok := items[0].(*syntax.Comma); ok {
			items = list.Items
		}
	}
	for _, item := range items {
		call, byFormula := item.(*syntax.Call)
		if byFormula && !call.Partial && len(call.Args) == 0 {
			item = call.Callee
		}
		if name, ok := item.(*syntax.Ident); ok {
			params = append(params, syntax.Param{Name: name.Name, Formula: byFormula})
		} else if !isEmpty(item) {
			panic(c.errorAt(item, "a parameter must be a name, or name()"))
		}
	}
	return params
}

// asClosure recognises brackets that hold `params => body`.
func asClosure(items []syntax.Node) (*syntax.Closure, bool) {
	if len(items) != 1 {
		return nil, false
	}
	closure, ok := items[0].(*syntax.Closure)
	return closure, ok
}

// Spec: function.md#calls-with-a-closure
func (c *compiler) arguments(items []syntax.Node) []Code {
	if closure, ok := asClosure(items); ok {
		return []Code{c.lambda(closure.Params, closure.Body)}
	}
	return c.exprs(items)
}

func (c *compiler) callNode(n *syntax.Call) Code {
	if member, ok := n.Callee.(*syntax.Binary); ok && !n.Partial && (member.Op == "::" || member.Op == "?::") {
		return c.methodCall(n, member)
	}
	rt, callee, args, at := c.rt, c.expr(n.Callee), c.arguments(n.Args), c.at(n)
	if !n.Partial {
		return c.call(n, callee, args)
	}
	return func(f *Frame) (Value, error) {
		target, err := callee(f)
		if err != nil {
			return null, err
		}
		v, err := rt.Partial(target, appendFormulas(nil, f, args))
		return v, at.Annotate(err)
	}
}

// Spec: function.md#infix-calls
func (c *compiler) infix(n *syntax.Infix) Code {
	code := c.call(n, c.name(n.Function), []Code{c.expr(n.Left), c.expr(n.Right)})
	if n.Negated {
		return boxed(negated(c.truth(code, n)))
	}
	return code
}

// Spec: function.md#calls
func (c *compiler) call(n syntax.Node, callee Code, args []Code) Code {
	if c.shortcuts {
		return c.quickCall(n, callee, args)
	}
	rt, at := c.rt, c.at(n)
	return func(f *Frame) (Value, error) {
		target, err := callee(f)
		if err != nil {
			return null, err
		}
		v, err := apply(rt, target, nil, f, args)
		return v, at.Annotate(err)
	}
}

// apply calls callee with the values in leading and then args. It makes formulas
// only for a callee that wants them, since they keep the frame.
func apply(rt *ops.Runtime, callee Value, leading []Value, f *Frame, args []Code) (Value, error) {
	if !rt.IsEager(callee) {
		return rt.CallFormulas(callee, appendFormulas(value.Formulas(leading...), f, args))
	}
	values, err := appendValues(append(make([]Value, 0, 4), leading...), f, args)
	if err != nil {
		return null, err
	}
	return rt.Call(callee, values...)
}

func appendValues(values []Value, f *Frame, args []Code) ([]Value, error) {
	for _, arg := range args {
		v, err := arg(f)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}

func appendFormulas(formulas []value.Formula, f *Frame, args []Code) []value.Formula {
	formulas = slices.Grow(formulas, len(args))
	for _, arg := range args {
		formulas = append(formulas, value.Formula{Code: arg, Env: f.Keep()})
	}
	return formulas
}
