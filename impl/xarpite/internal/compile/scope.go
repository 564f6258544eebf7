package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A scope describes a frame at compile time.
type scope struct {
	parent    *scope
	variables map[string]*variable
	mounts    *mount // those in force, this scope's and the outer ones'
	depth     int
	size      int

	lambda *value.Definition // if this is a function's scope
	label  *syntax.Ident     // if this is a label's scope
}

type variable struct {
	slot         int
	delegated    bool           // the slot holds a function that gets and sets it
	initialising bool           // its own initialiser is being compiled
	entry        *declaredEntry // it stands for an entry of an object literal
}

// isPlain reports whether reading v is no more than reading its slot.
func (v *variable) isPlain() bool { return *v == variable{slot: v.slot} }

// A slot is a variable's place, seen from the scope being compiled.
type slot struct{ up, index int }

func (s slot) frame(f *Frame) *Frame {
	for range s.up {
		f = f.Parent
	}
	return f
}

func (s slot) in(f *Frame) *Value { return &s.frame(f).Vars[s.index] }

func (c *compiler) push() *scope {
	c.scope = &scope{parent: c.scope, mounts: c.scope.mounts, depth: c.scope.depth + 1}
	return c.scope
}

func (c *compiler) pop() { c.scope = c.scope.parent }

func (s *scope) reserve() int {
	s.size++
	return s.size - 1
}

// declare always takes a new slot: closures made earlier keep the old variable.
func (s *scope) declare(name string) *variable {
	if s.variables == nil {
		s.variables = map[string]*variable{}
	}
	v := &variable{slot: s.reserve()}
	s.variables[name] = v
	return v
}

// resolve finds a variable. A function's __ is declared on first use.
func (c *compiler) resolve(name string) (*variable, slot) {
	for s, up := c.scope, 0; s != nil; s, up = s.parent, up+1 {
		v := s.variables[name]
		if v == nil && name == "__" && s.lambda != nil {
			v = s.declare(name)
			s.lambda.NamesArgs, s.lambda.ArgsSlot = true, v.slot
		}
		if v != nil {
			return v, slot{up, v.slot}
		}
	}
	return nil, slot{}
}

// A mount is the slot of a mounted object, and leads to the mounts before it.
type mount struct {
	depth, index int
	earlier      *mount
}

// A mountList is the mounts in force at one place.
type mountList struct {
	latest *mount
	depth  int
}

func (c *compiler) mounts() mountList { return mountList{c.scope.mounts, c.scope.depth} }

// object returns what one of the list's mounts has mounted.
func (l mountList) object(m *mount, f *Frame) *value.Object {
	return slot{l.depth - m.depth, m.index}.in(f).Object()
}

// name compiles the reading of a variable, a mounted entry or a builtin.
//
// Spec: variable.md#which-name-wins
func (c *compiler) name(n *syntax.Ident) Code {
	if v, s := c.resolve(n.Name); v != nil {
		return c.load(n, v, s)
	}
	global, mounts := c.global(n), c.mounts()
	if mounts.latest == nil {
		return global
	}
	return func(f *Frame) (Value, error) {
		for m := mounts.latest; m != nil; m = m.earlier {
			if v, ok := mounts.object(m, f).Get(n.Name); ok {
				return v, nil
			}
		}
		return global(f)
	}
}

// global fails only when it runs: a branch that is never taken may name anything.
//
// Spec: variable.md#unknown-names
func (c *compiler) global(n *syntax.Ident) Code {
	formula, found := c.globals.Lookup(n.Name)
	switch {
	case found && formula.Code == nil:
		return constant(formula.Value)
	case found:
		return annotated(formula.Code, *c.at(n))
	}
	scope, mounts, at := c.scope, c.mounts(), c.at(n)
	return func(f *Frame) (Value, error) {
		known := append(scope.names(), c.globals.Names()...)
		for m := mounts.latest; m != nil; m = m.earlier {
			for name := range mounts.object(m, f).All() {
				known = append(known, name)
			}
		}
		return null, at.Annotate(value.Errorf("unknown name %s%s", quoteName(n.Name), suggestion(n.Name, known)))
	}
}

func (c *compiler) load(n *syntax.Ident, v *variable, s slot) Code {
	rt, index := c.rt, s.index
	switch {
	case v.entry != nil:
		return annotated(c.loadEntry(v.entry, s), *c.at(n))
	case v.delegated: // Spec: variable.md#delegated-variables
		return annotated(func(f *Frame) (Value, error) { return rt.Call(*s.in(f)) }, *c.at(n))
	case v.initialising:
		at := c.at(n)
		return func(f *Frame) (Value, error) {
			if v := *s.in(f); !v.IsUnset() {
				return v, nil
			}
			return null, at.Annotate(tooEarly(n))
		}
	case s.up == 0:
		return func(f *Frame) (Value, error) { return f.Vars[index], nil }
	case s.up == 1:
		return func(f *Frame) (Value, error) { return f.Parent.Vars[index], nil }
	}
	return func(f *Frame) (Value, error) { return *s.in(f), nil }
}

func tooEarly(n *syntax.Ident) error {
	return value.Errorf("%s is read before its declaration has given it a value", quoteName(n.Name))
}
