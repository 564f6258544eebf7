// Package builtin holds the constants, functions and methods that a script
// starts with. Each is one row of a table, in the file of its chapter, under
// the section of the specification that defines it.
//
// table.go has the row type and its constructors, and arguments.go the helpers
// that unpack arguments. [New] turns the rows into the values of one run, and
// [Entries] describes them to tools.
package builtin

import (
	"errors"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

type (
	Value = value.Value
	Yield = value.Yield
)

var null Value

type (
	// A function gets its arguments evaluated, and as many as its row allows.
	// args is emptied when it returns, so a stream must not capture the slice.
	function func(e *env, args []Value) (Value, error)
	// A deferred function evaluates its arguments itself.
	deferred func(e *env, args []value.Formula) (Value, error)
	// A constant is made when a script first names it.
	constant func(e *env) Value
	// A computed constant is evaluated whenever a script reads it.
	computed func(e *env) (Value, error)
)

// A Kind says where a script finds a builtin.
type Kind uint8

const (
	Global    Kind = iota // by its name: SUM
	Static                // as a property of a class: BLOB.of
	MathEntry             // as a property of MATH: MATH.PI
	Method                // on an instance of a class: ARRAY::push
	Hook                  // as Method, but it stands behind an operator: ARRAY::_+=_
	Extension             // on an instance of a class, which does not hold it: ::UC
)

// A row is one builtin.
type row struct {
	kind    Kind
	class   value.Class // that holds it, or that it extends
	name    string
	aliases []string
	section string

	typeParameters string
	forms          string // the usage message from its first bracket on; " | " separates several
	min, max       int    // arguments, not counting a receiver
	body           any    // a function, deferred, constant or computed

	onlyAPI int  // the one API version that has it, or 0 for all
	effects bool // it is random, sleeps or reaches the host
	network bool // it cannot be used without a network
}

// many is the max of a builtin that takes any number of arguments.
const many = math.MaxInt

func callable(kind Kind, class value.Class, name, signature string, min, max int, body any) row {
	bracket := strings.IndexByte(signature, '(')
	return row{
		kind: kind, class: class, name: name,
		typeParameters: signature[:bracket], forms: signature[bracket:],
		min: min, max: max, body: body,
	}
}

func fn(name, signature string, min, max int, body function) row {
	return callable(Global, 0, name, signature, min, max, body)
}

func lazyFn(name, signature string, min, max int, body deferred) row {
	return callable(Global, 0, name, signature, min, max, body)
}

func static(class value.Class, name, signature string, min, max int, body function) row {
	return callable(Static, class, name, signature, min, max, body)
}

func method(class value.Class, name, signature string, min, max int, body function) row {
	return callable(Method, class, name, signature, min, max, onlyFor(class, body))
}

func hook(class value.Class, name, signature string, min, max int, body function) row {
	return callable(Hook, class, name, signature, min, max, onlyFor(class, body))
}

func extension(class value.Class, name, signature string, min, max int, body function) row {
	return callable(Extension, class, name, signature, min, max, body)
}

func lazyConst(name string, body constant) row     { return row{name: name, body: body} }
func computedConst(name string, body computed) row { return row{name: name, body: body} }

func constValue(name string, v Value) row {
	return lazyConst(name, func(*env) Value { return v })
}

func inMath(name string, v Value) row {
	r := constValue(name, v)
	r.kind = MathEntry
	return r
}

func (r row) alias(names ...string) row {
	r.aliases = names
	return r
}

func (r row) inAPI(version int) row {
	r.onlyAPI = version
	return r
}

func (r row) impure() row {
	r.effects = true
	return r
}

func (r row) overNetwork() row {
	r.network = true
	return r
}

// A section is the rows that one section of the specification defines.
type section []row

// spec gives rows the address of their section in spec/en, as page.md#anchor.
func spec(address string, rows ...row) section {
	for i := range rows {
		rows[i].section = address
	}
	return rows
}

func allSections() []section {
	return slices.Concat(
		classConstants(), classRows(), operatorHooks(),
		objectRows(), arrayRows(), stringRows(), textRows(), charCodeRows(), regexRows(), mathRows(),
		streamRows(), reduceRows(), sortRows(), filterRows(), groupRows(), functionRows(), coroutineRows(),
		blobRows(), encodingRows(), jsonRows(), csvRows(),
		consoleRows(), fileRows(), environmentRows(), processRows(), moduleRows(), fetchRows(),
	)
}

// table yields each name of each row that an API version has.
func table(apiVersion int) iter.Seq2[string, *row] {
	return func(yield func(string, *row) bool) {
		for _, rows := range allSections() {
			for i := range rows {
				r := &rows[i]
				if r.onlyAPI != 0 && r.onlyAPI != apiVersion {
					continue
				}
				if !yield(r.name, r) {
					return
				}
				for _, alias := range r.aliases {
					if !yield(alias, r) {
						return
					}
				}
			}
		}
	}
}

// qualified returns one of the row's names with its class, such as BLOB.of.
func (r *row) qualified(name string) string {
	switch r.kind {
	case Static:
		return r.class.String() + "." + name
	case MathEntry:
		return "MATH." + name
	case Method, Hook:
		return r.class.String() + "::" + name
	case Extension:
		return "::" + name
	}
	return name
}

// receivers is the number of arguments that come before the signature's own.
func (r *row) receivers() int {
	if r.kind == Method || r.kind == Hook || r.kind == Extension {
		return 1
	}
	return 0
}

// signatures returns each form of a function under one of its names.
func (r *row) signatures(name string) []string {
	name = r.qualified(name)
	if r.kind == Extension {
		name = r.class.String() + name
	}
	var signatures []string
	for form := range strings.SplitSeq(r.forms[1:], " | (") {
		signatures = append(signatures, r.typeParameters+name+"("+form)
	}
	return signatures
}

// errUsage is returned by a builtin to throw its row's usage message.
var errUsage = errors.New("usage")

// usageError is the error for arguments that do not fit the signature. The methods
// of strings and arrays raise a native error; all else throws a string.
func (r *row) usageError(name string) error {
	signatures := r.signatures(name)
	usage := "Usage: " + signatures[0]
	if len(signatures) > 1 {
		usage = "Usage:\n  " + strings.Join(signatures, "\n  ")
	}
	isMember := r.kind == Method || r.kind == Hook
	if isMember && (r.class == value.StringClass || r.class == value.ArrayClass) {
		return value.Errorf("%s", usage)
	}
	return value.Throwf("%s", usage)
}

// instantiate makes the value that one of the row's names stands for.
func (r *row) instantiate(e *env, name string) value.Formula {
	switch body := r.body.(type) {
	case constant:
		return value.Formula{Value: body(e)}
	case computed:
		return value.Formula{Code: func(*value.Frame) (Value, error) { return body(e) }}
	case deferred:
		return value.Formula{Value: value.NewDeferred(checked(r, e, name, body))}
	}
	f := value.NewNative(checked(r, e, name, r.body.(function)))
	if r.kind == Extension {
		f = value.NewArray(value.NewArray(e.Classes[r.class].Value(), f))
	}
	return value.Formula{Value: f}
}

// checked wraps a body in the check of its argument count.
func checked[Arg any](r *row, e *env, name string, body func(*env, []Arg) (Value, error)) func([]Arg) (Value, error) {
	receivers := r.receivers()
	return func(args []Arg) (Value, error) {
		if n := len(args) - receivers; n < r.min || n > r.max {
			if r.kind == Hook { // Spec: override.md#the-hooks-of-the-built-in-types
				e.Scheduler.Unspecified()
			}
			return null, r.usageError(name)
		}
		v, err := body(e, args)
		if err == errUsage {
			return null, r.usageError(name)
		}
		return v, err
	}
}

// onlyFor guards a method of a class, which any object can inherit.
func onlyFor(class value.Class, body function) function {
	return func(e *env, args []Value) (Value, error) {
		if args[0].Class() != class && class != value.ValueClass {
			return null, notItsClass(args[0])
		}
		return body(e, args)
	}
}

func notItsClass(receiver Value) error {
	return value.Errorf("this built-in method does not work on %s", receiver.TypeName())
}
