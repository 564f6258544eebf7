package value

import "math/big"

// A Class is one of the built-in classes.
type Class uint8

const (
	ValueClass Class = iota
	NullClass
	IntClass
	DoubleClass
	BigClass
	BooleanClass
	StringClass
	RegexClass
	ArrayClass
	ObjectClass
	FunctionClass
	StreamClass
	PromiseClass
	BlobClass
	ErrorClass
	NumClasses
)

func (c Class) String() string {
	return [...]string{
		"VALUE", "NULL_CLASS", "INT", "DOUBLE", "BIG", "BOOLEAN", "STRING", "REGEX",
		"ARRAY", "OBJECT", "FUNCTION", "STREAM", "PROMISE", "BLOB", "ERROR",
	}[c]
}

// Class returns the built-in class of v; it is ObjectClass for every object.
func (v Value) Class() Class {
	switch v.ref.(type) {
	case intTag:
		return IntClass
	case doubleTag:
		return DoubleClass
	case *big.Int:
		return BigClass
	case boolTag:
		return BooleanClass
	case *String:
		return StringClass
	case *Regex:
		return RegexClass
	case *Array:
		return ArrayClass
	case *Object:
		return ObjectClass
	case *Function:
		return FunctionClass
	case *Stream:
		return StreamClass
	case *Promise:
		return PromiseClass
	case *Blob:
		return BlobClass
	case *Error:
		return ErrorClass
	}
	return NullClass
}

// TypeName names v's type in messages.
func (v Value) TypeName() string {
	if v.IsNull() {
		return "NULL"
	}
	return v.Class().String()
}

// Parent returns the next link of v's inheritance chain, nil for VALUE.
func (rt *Runtime) Parent(v Value) *Object {
	if o, ok := v.ref.(*Object); ok {
		return o.parent
	}
	return rt.Classes[v.Class()]
}

// InstanceOf is ?=.
func (rt *Runtime) InstanceOf(v, class Value) bool {
	if ancestor, ok := class.ref.(*Object); ok {
		for o := rt.Parent(v); o != nil; o = o.parent {
			if o == ancestor {
				return true
			}
		}
	}
	return v == class
}

// inherited finds a method among v's ancestors.
func (rt *Runtime) inherited(v Value, name string) (Value, bool) {
	for o := rt.Parent(v); o != nil; o = o.parent {
		if method, ok := o.Get(name); ok {
			return method, true
		}
	}
	return Null, false
}

// keeps reports whether o has OBJECT's own version of a hook, so that an
// operator can skip the method call.
func (rt *Runtime) keeps(o *Object, hook string) bool {
	for o = o.parent; o != rt.Classes[ObjectClass]; o = o.parent {
		if o == nil || o.find(hook) >= 0 {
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
func (rt *Runtime) FindMethod(v Value, name string) (m Method, found bool, err error) {
	if m.Function, found = rt.inherited(v, name); found {
		return m, true, nil
	}
	fallback, found := rt.inherited(v, "_::_")
	if !found {
		return m, false, nil
	}
	m.Function, err = rt.Call(fallback, v, Text(name))
	m.Bound = true
	return m, err == nil && !m.Function.IsNull(), err
}

// MethodNotFound is what calling a missing method throws.
func (rt *Runtime) MethodNotFound(v Value, name string) error {
	return Throwf("Method not found: %s::%s", rt.Describe(v), name)
}

// CallMethod calls a method that FindMethod found for v.
func (rt *Runtime) CallMethod(m Method, v Value, args ...Value) (Value, error) {
	if m.Bound {
		return rt.Call(m.Function, args...)
	}
	all := append(append(make([]Value, 0, 4), v), args...)
	return rt.Call(m.Function, all...)
}

// Send finds and calls a method. Operators use it for their hooks.
func (rt *Runtime) Send(v Value, name string, args ...Value) (Value, error) {
	m, err := rt.mustFind(v, name)
	if err != nil {
		return Null, err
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

// maxForwarding bounds a chain of objects that are each other's call hook. Every
// link adds an argument, so a circle would crawl to the limit on recursion.
const maxForwarding = 1000

// sendFormulas is Send for the hooks that may take arguments by formula.
func (rt *Runtime) sendFormulas(v Value, name string, args []Formula) (Value, error) {
	for range maxForwarding {
		m, err := rt.mustFind(v, name)
		if err != nil {
			return Null, err
		}
		if !m.Bound {
			args = append([]Formula{{Value: v}}, args...)
		}
		if o, ok := m.Function.ref.(*Object); !ok || rt.keeps(o, "_(__)") {
			return rt.Nested(func() (Value, error) { return rt.CallFormulas(m.Function, args) })
		}
		v, name = m.Function, "_(__)"
	}
	return Null, Errorf("a call is passed on through more than %d objects", maxForwarding)
}
