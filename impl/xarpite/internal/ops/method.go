package ops

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Parent returns the next link of v's inheritance chain, nil for VALUE.
//
// Spec: object.md#inheritance
func (rt *Runtime) Parent(v Value) *value.Object {
	if o := v.Object(); o != nil {
		return o.Parent()
	}
	return rt.Classes[v.Class()]
}

// InstanceOf is v ?= class.
//
// Spec: comparison.md#instance-test
func (rt *Runtime) InstanceOf(v, class Value) bool {
	if class.Object() == nil {
		return rt.isSame(v, class)
	}
	for o := rt.Parent(v); o != nil; o = o.Parent() {
		if o == class.Object() {
			return true
		}
	}
	return v == class
}

// isSame reports whether a and b are one value. That is left open for equal
// numbers, strings and regular expressions, which may have been made separately.
func (rt *Runtime) isSame(a, b Value) bool {
	switch a.Class() {
	case value.IntClass, value.DoubleClass, value.BigClass, value.StringClass, value.RegexClass:
		if rt.Scheduler.Metered() && value.Equal(a, b) {
			rt.Scheduler.Unspecified()
		}
	}
	return a == b
}

// inherited finds a method among v's ancestors.
func (rt *Runtime) inherited(v Value, name string) (Value, bool) {
	for o := rt.Parent(v); o != nil; o = o.Parent() {
		if method, ok := o.Get(name); ok {
			return method, true
		}
	}
	return null, false
}

// inheritsPlain reports whether o has OBJECT's own version of a hook, so that
// an operator need not call it as a method.
func (rt *Runtime) inheritsPlain(o *value.Object, hook string) bool {
	for o = o.Parent(); o != rt.Classes[value.ObjectClass]; o = o.Parent() {
		if o == nil || o.Has(hook) {
			return false
		}
	}
	return true
}

// A Method is a function found for a receiver.
type Method struct {
	Function Value
	Bound    bool // it came from the fallback hook, and takes no receiver
}

// FindMethod looks among v's ancestors, then asks its fallback hook.
//
// Spec: method.md#lookup, method.md#the-fallback-method-__
func (rt *Runtime) FindMethod(v Value, name string) (m Method, found bool, err error) {
	if function, found := rt.inherited(v, name); found {
		return Method{Function: function}, true, nil
	}
	fallback, found := rt.inherited(v, "_::_")
	if !found {
		return Method{}, false, nil
	}
	function, err := rt.Call(fallback, v, value.Text(name))
	if err != nil {
		return Method{}, false, err
	}
	return Method{Function: function, Bound: true}, !function.IsNull(), nil
}

// MethodNotFound is what calling a missing method throws.
func (rt *Runtime) MethodNotFound(v Value, name string) error {
	return value.Throwf("Method not found: %s::%s", rt.TextForMessage(v), name)
}

// CallMethod calls a method that FindMethod found for v.
func (rt *Runtime) CallMethod(m Method, v Value, args ...Value) (Value, error) {
	if m.Bound {
		return rt.Call(m.Function, args...)
	}
	all := append(make([]Value, 0, 4), v)
	return rt.Call(m.Function, append(all, args...)...)
}

// Send finds and calls a method. Operators use it for their hooks.
//
// Spec: override.md#overriding-operators
func (rt *Runtime) Send(v Value, name string, args ...Value) (Value, error) {
	m, err := rt.mustFind(v, name)
	if err != nil {
		return null, err
	}
	return rt.CallMethod(m, v, args...)
}

func (rt *Runtime) mustFind(v Value, name string) (Method, error) {
	m, found, err := rt.FindMethod(v, name)
	if !found && err == nil {
		err = rt.MethodNotFound(v, name)
	}
	return m, err
}

// maxForwarding bounds a chain of objects that are each other's call hook. Each
// link adds an argument, so a cycle would take quadratic time to reach the limit
// on recursion.
const maxForwarding = 1000

// sendFormulas is Send for the hooks that may take arguments by formula.
func (rt *Runtime) sendFormulas(v Value, name string, args []value.Formula) (Value, error) {
	for range maxForwarding {
		m, err := rt.mustFind(v, name)
		if err != nil {
			return null, err
		}
		if !m.Bound {
			args = slices.Concat(value.Formulas(v), args)
		}
		if m.Function.Object() == nil || rt.IsEager(m.Function) {
			return rt.Scheduler.Nested(func() (Value, error) { return rt.CallFormulas(m.Function, args) })
		}
		v, name = m.Function, "_(__)"
	}
	return null, value.Unspecifiedf("a call is passed on through more than %d objects", maxForwarding)
}
