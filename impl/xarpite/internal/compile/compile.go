// Package compile turns a syntax tree into Go closures whose variables are
// resolved to frame slots.
//
// [Script] is the entry point. Each kind of node has a method on compiler that
// returns its closure, a [Code]. The closures decide the order of evaluation and
// handle scopes; what an operator does with its values is in package ops.
// shortcut.go has the fast paths, and meter.go the counting of steps.
package compile

import (
	"errors"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/scheduler"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

type (
	Value = value.Value
	Frame = value.Frame
	Code  = value.Code
)

var null Value

// Globals is the mount that every script starts with.
type Globals interface {
	Lookup(name string) (value.Formula, bool)
	Names() []string
}

// Options says how to read a script.
type Options struct {
	APIVersion int
	Embedded   bool // it is the inside of an embedded string
	Statements bool // its last item is a statement too

	noShortcuts bool // for the test that they change nothing
}

const (
	// maxHeight bounds chains such as 1 + 1 + …, which the parser reads in a loop.
	maxHeight = 200_000
	// guardEvery is how many nested operators count as one level of recursion.
	guardEvery = 32
)

// compiler's methods panic with a failure, which Script recovers.
type compiler struct {
	rt        *ops.Runtime
	source    *value.Source
	globals   Globals
	options   Options
	scope     *scope
	height    int
	shortcuts bool
}

type failure struct{ err error }

// Script compiles a whole source; the result runs in a nil frame.
func Script(rt *ops.Runtime, source *value.Source, globals Globals, options Options) (code Code, err error) {
	tree, err := syntax.Parse(source.Text, syntax.Options{
		SpacedHash: options.APIVersion >= 5, Embedded: options.Embedded, OnUnspecified: rt.Scheduler.Unspecified,
	})
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, value.Position{Source: source, Offset: bad.Offset}.Annotate(value.Errorf("%s", bad.Message))
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			err = r.err
		default:
			panic(r)
		}
	}()
	c := &compiler{rt: rt, source: source, globals: globals, options: options, scope: &scope{}, shortcuts: !options.noShortcuts}
	if options.Statements {
		tree.Items = append(tree.Items, &syntax.Empty{})
	}
	return annotated(c.expr(tree), value.Position{Source: source}), nil
}

// at returns a node's position. It is a pointer to keep closures small.
func (c *compiler) at(n syntax.Node) *value.Position {
	return &value.Position{Source: c.source, Offset: n.Pos()}
}

func (c *compiler) errorAt(n syntax.Node, format string, args ...any) failure {
	return failure{c.at(n).Annotate(value.Errorf(format, args...))}
}

// annotated adds a position to the errors of code.
func annotated(code Code, at value.Position) Code {
	return func(f *Frame) (Value, error) {
		v, err := code(f)
		return v, at.Annotate(err)
	}
}

func constant(v Value) Code {
	return func(*Frame) (Value, error) { return v, nil }
}

func (c *compiler) expr(n syntax.Node) Code { return c.descend(n, c.node) }

// descend compiles one level down, so that no nesting escapes the limits.
func (c *compiler) descend(n syntax.Node, compile func(syntax.Node) Code) Code {
	c.height++
	if c.height > maxHeight {
		panic(c.errorAt(n, "this expression chains more than %d operators", maxHeight))
	}
	code := compile(n)
	if c.height%guardEvery == 0 {
		code = c.deeper(code)
	}
	if c.rt.Scheduler.Metered() {
		code = c.metered(n, code)
	}
	c.height--
	return code
}

// deeper makes running code count as a level of recursion.
func (c *compiler) deeper(code Code) Code {
	s := c.rt.Scheduler
	return func(f *Frame) (Value, error) { return scheduler.Descend(s, code, f) }
}

func (c *compiler) exprs(nodes []syntax.Node) []Code {
	codes := make([]Code, len(nodes))
	for i, n := range nodes {
		codes[i] = c.expr(n)
	}
	return codes
}

func (c *compiler) node(n syntax.Node) Code {
	switch n := n.(type) {
	case *syntax.Empty:
		return constant(null)
	case *syntax.Number:
		return constant(number(n))
	case *syntax.String:
		return constant(value.Text(n.Text))
	case *syntax.Regex:
		return c.regex(n)
	case *syntax.Template:
		return c.template(n)
	case *syntax.Ident:
		return c.name(n)
	case *syntax.Block:
		return c.block(n, c.expr)
	case *syntax.Array:
		return c.array(n)
	case *syntax.Object:
		return c.object(n)
	case *syntax.Call:
		return c.callNode(n)
	case *syntax.Infix:
		return c.infix(n)
	case *syntax.Prefix:
		return c.prefix(n)
	case *syntax.Postfix:
		return c.postfix(n)
	case *syntax.Binary:
		return c.binary(n)
	case *syntax.Comparison:
		return boxed(c.comparison(n))
	case *syntax.Conditional:
		return c.conditional(n)
	case *syntax.Comma:
		return c.comma(n)
	case *syntax.Jump:
		return c.jump(n)
	}
	panic(c.misplacedArrow(n))
}

func (c *compiler) misplacedArrow(n syntax.Node) failure {
	return c.errorAt(n, "=> belongs after |, or first in the brackets of a call or a catch")
}

// Spec: number.md#literals
func number(n *syntax.Number) Value {
	if strings.Contains(n.Digits, ".") {
		x, _ := strconv.ParseFloat(n.Digits, 64) // out of range gives Infinity, as wanted
		return value.Double(x)
	}
	v, _ := value.ParseInteger(n.Digits, n.Base)
	return v
}

// negativeNumber reads a minus as a part of the literal, so -2147483648 is an
// INT. It subtracts a DOUBLE from zero, so -0.0 is 0.0.
//
// Spec: number.md#-value
func negativeNumber(n *syntax.Number) Value {
	if x, ok := number(n).AsDouble(); ok {
		return value.Double(0 - x)
	}
	v, _ := value.ParseInteger("-"+n.Digits, n.Base)
	return v
}

// Spec: regex.md#literals
func (c *compiler) regex(n *syntax.Regex) Code {
	flags := null
	if n.Flags != "" {
		flags = value.Text(n.Flags)
	}
	regex, err := c.rt.NewRegex(n.Pattern, flags)
	if err != nil {
		panic(failure{c.at(n).Annotate(err)})
	}
	return constant(regex)
}
